"""A bound from divisibility.

Any flips add up to a point of the lattice that the free items (weight, profit) generate. That
point has x <= room and lies on or under the pivot's line through the origin, so the highest such
lattice point bounds the gain: Gomory's corner relaxation, in two dimensions. It covers a common
divisor of the weights or of the profits, and items on evenly spaced parallel lines, such as
profit = weight + constant.
"""

from knapfast._runtime.arithmetic cimport (
    INT64_MAX, Item, Wide, gcd, height, i64, product, product_less, quotient, scale_down, u64,
    wide_add, wide_less, wide_subtract,
)
from knapfast._runtime.run cimport tick
from knapfast._search.search cimport project, refresh, tighten

# In coordinates (x, depth), with depth = -height(pivot, x, y). Its points lie on lines parallel to
# the pivot's: line j has depth j * spacing and the points with x = j * shift modulo the period.
cdef struct Lattice:
    i64 period
    i64 shift
    i64 spacing  # 0 while there is only the pivot's line


cdef inline i64 residue(i64 a, i64 modulus) noexcept nogil:
    a %= modulus
    return a + modulus if a < 0 else a


cdef inline i64 times(i64 a, i64 b, i64 modulus) noexcept nogil:
    """a * b mod modulus, for a >= 0 and 0 <= b < modulus."""
    return <i64>(<u64>a * <u64>b - <u64>scale_down(a, b, modulus) * <u64>modulus)


cdef void absorb(Lattice* lattice, i64 x, i64 depth) noexcept nogil:
    """Add a generator of depth >= 0, by Euclid's algorithm on the depths."""
    cdef i64 steps
    while depth:
        if lattice.spacing:
            steps = depth // lattice.spacing
            depth -= steps * lattice.spacing
            x -= times(steps, lattice.shift, lattice.period)
        if depth:
            x, lattice.shift = lattice.shift, residue(x, lattice.period)
            depth, lattice.spacing = lattice.spacing, depth
    x = residue(x, lattice.period)
    if x:
        lattice.period = gcd(lattice.period, x)
        lattice.shift %= lattice.period


cdef bint generate(Search* search, Lattice* lattice) noexcept nogil:
    """The lattice of the pivot and the free items.

    False if it holds every integer point, if a depth overflows, or if the run halts.
    """
    cdef Item item, pivot = search.pivot
    cdef i64 i, sign, depth
    lattice[0] = Lattice(pivot.weight, 0, 0)
    for i in range(search.count):
        item, sign = search.items[i], -1 if i < search.split else 1
        depth = quotient(height(pivot, -sign * item.weight, -sign * item.profit), 1)
        if depth == INT64_MAX or tick(search.run, 4) < 0:
            return False
        absorb(lattice, sign * item.weight, depth)
        if lattice.spacing and not product_less(pivot.weight, 1, lattice.period, lattice.spacing):
            return False
    return True


cdef Wide least_loss(Lattice lattice, Item pivot, i64 room) noexcept nogil:
    """How far the best lattice point falls short of the LP bound, times the pivot's weight.

    The last point of a line is `spare` short of the room. A line can be best only if its spare is
    less than that of every line above it. Such lines come in logarithmically many arithmetic
    progressions, along which the loss is linear. Euclid's algorithm lists them: going down
    `right_lines` lines moves a point by `right`, and going down `left_lines` by `-left`.
    """
    cdef i64 steps, line = 0, spare = room % lattice.period
    cdef i64 right_lines = 1, right = lattice.shift, left_lines = 0, left = lattice.period
    cdef Wide loss, least = product(spare, pivot.profit)
    while right and spare:
        steps = spare // right
        line, spare = line + steps * right_lines, spare - steps * right
        loss = wide_add(product(spare, pivot.profit), product(line, lattice.spacing))
        if wide_less(loss, least):
            least = loss
        steps = (left - 1) // right
        left_lines, left = left_lines + steps * right_lines, left - steps * right
        if left == right:
            break
        steps = min((right - spare - 1) // left + 1, (right - 1) // left)
        right_lines, right = right_lines + steps * left_lines, right - steps * left
    return least


cdef int bound_by_lattice(Search* search) noexcept nogil:
    """Tighten the bound, and find the divisor of the free profits."""
    cdef Item pivot = search.pivot
    cdef i64 i, weights = 0, profits = 0
    cdef Lattice lattice
    cdef Wide loss, scaled
    for i in range(search.count):
        if weights == 1 and profits == 1:
            break
        weights = gcd(search.items[i].weight, weights)
        profits = gcd(search.items[i].profit, profits)
        if tick(search.run, 4) < 0:
            return -1
    if generate(search, &lattice):
        loss = least_loss(lattice, pivot, search.room)
        scaled = wide_subtract(product(search.room, pivot.profit), loss)
        tighten(search, quotient(scaled, pivot.weight))
    if weights == 0:
        tighten(search, 0)
    elif weights > 1 or profits > 1:
        search.divisor = profits
        tighten(search, project(pivot, 0, 0, search.room - search.room % weights))
        refresh(search)
    return tick(search.run, 0)
