"""A bound from divisibility.

Any flips add up to a point of the lattice that the free items (weight, profit) generate. That point
has x <= room and lies on or under the break item's line through the origin, so the highest such
lattice point bounds the gain: Gomory's corner relaxation, in two dimensions. It covers a common
divisor of the weights or of the profits, and items on evenly spaced parallel lines, such as profit
= weight + constant.
"""

cdef enum:
    LONG_LIST = 256  # free items, which take longer to check than a bound takes to compute

# In coordinates (x, depth), with depth = -height(slope, x, y). Its points lie on lines parallel to
# the slope's: line j has depth j * spacing and the points with x = j * shift modulo the period.
cdef struct Lattice:
    i64 period
    i64 shift
    i64 spacing  # 0 while there is only the break item's line

# Exact division by a multiplication modulo 2**64 (Granlund and Montgomery, 1994).
cdef struct Divisor:
    u64 inverse  # of its odd part
    int zeros
    u64 most  # of the quotients

cdef enum Generated:
    SOME_POINTS
    TOO_MANY_POINTS
    UNKNOWN  # a depth overflows, or the run has halted


cdef inline i64 residue(i64 a, i64 modulus) noexcept nogil:
    a %= modulus
    return a + modulus if a < 0 else a


cdef inline i64 times_modulo(i64 a, i64 b, i64 modulus) noexcept nogil:
    """a * b mod modulus, for a >= 0 and 0 <= b < modulus."""
    return <i64>(<u64>a * <u64>b - <u64>scale_down(a, b, modulus) * <u64>modulus)


cdef void absorb(Lattice* lattice, i64 x, i64 depth) noexcept nogil:
    """Add a generator of depth >= 0, by Euclid's algorithm on the depths."""
    cdef i64 steps
    while depth:
        if lattice.spacing:
            steps = depth // lattice.spacing
            depth -= steps * lattice.spacing
            x -= times_modulo(steps, lattice.shift, lattice.period)
        if depth:
            x, lattice.shift = lattice.shift, residue(x, lattice.period)
            depth, lattice.spacing = lattice.spacing, depth
    x = residue(x, lattice.period)
    if x:
        lattice.period = gcd(lattice.period, x)
        lattice.shift %= lattice.period


cdef Divisor divisor_of(i64 number, double largest) noexcept nogil:
    """For the multiples of a number up to about `largest`, which is at most 2**63."""
    if number == 0:
        return Divisor(1, 0, 0)
    cdef int zeros = lowest_bit(number)
    cdef u64 odd = number >> zeros, inverse = odd  # right in 3 bits; each round doubles them
    for _ in range(5):
        inverse *= 2 - odd * inverse
    return Divisor(inverse, zeros, <u64>(largest / number))


cdef inline u64 divided(u64 multiple, Divisor divisor) noexcept nogil:
    """The quotient. For what is no multiple it is over `most`, as it would multiply back."""
    multiple *= divisor.inverse
    return multiple >> divisor.zeros | multiple << (-divisor.zeros & 63)


cdef i64 first_off(const Search* search, Lattice lattice, i64 begin, i64 end) noexcept nogil:
    """The first of these free items, all on one side, that may not be a point of the lattice."""
    cdef const Item* items = search.items
    cdef i64 i, along, sign = -1 if begin < search.split else 1
    cdef Item slope = Item(-sign * search.break_item.weight, -sign * search.break_item.profit, 0)
    cdef Divisor spacing = divisor_of(lattice.spacing, ldexp(1, 61))
    cdef Divisor period = divisor_of(lattice.period, ldexp(1, 63))
    cdef u64 line, lines = min(spacing.most, <u64>(ldexp(1, 61) / max(lattice.shift, 1)))
    cdef Wide depth, deepest = product(1, (<i64>1) << 62)
    for i in range(begin, end):
        depth = height(slope, items[i].weight, items[i].profit)
        line = divided(low_half(depth), spacing)
        if line > lines or not wide_less(depth, deepest):
            return i
        along = sign * items[i].weight - <i64>line * lattice.shift
        if divided(max(along, -along), period) > period.most:
            return i
    return end


cdef Wide least_shortfall(Lattice lattice, Item slope, i64 room) noexcept nogil:
    """How far the best lattice point falls short of the LP bound, times the slope's weight.

    The last point of a line is `spare` short of the room. A line can be best only if its spare is
    less than that of every line above it. Such lines come in logarithmically many arithmetic
    progressions, along which the loss is linear. Euclid's algorithm lists them: going down
    `right_lines` lines moves a point by `right`, and going down `left_lines` by `-left`.
    """
    cdef i64 steps, line = 0, spare = room % lattice.period
    cdef i64 right_lines = 1, right = lattice.shift, left_lines = 0, left = lattice.period
    cdef Wide loss, least = product(spare, slope.profit)
    while right and spare:
        steps = spare // right
        line, spare = line + steps * right_lines, spare - steps * right
        loss = wide_add(product(spare, slope.profit), product(line, lattice.spacing))
        if wide_less(loss, least):
            least = loss
        steps = (left - 1) // right
        left_lines, left = left_lines + steps * right_lines, left - steps * right
        if left == right:
            break
        steps = min((right - spare - 1) // left + 1, (right - 1) // left)
        right_lines, right = right_lines + steps * left_lines, right - steps * left
    return least


cdef i64 profit_divisor(Lattice lattice, Item slope) noexcept nogil:
    """The greatest common divisor of the profits of two points that generate the lattice."""
    cdef Wide rise = product(lattice.period - lattice.shift, slope.profit)
    return gcd(
        scale_down(lattice.period, slope.profit, slope.weight),
        quotient(wide_add(rise, product(lattice.spacing, 1)), slope.weight),
    )


cdef i64 highest_gain(const Search* search, Lattice lattice) noexcept nogil:
    cdef Item slope = search.break_item
    cdef Wide loss = least_shortfall(lattice, slope, search.room)
    return quotient(wide_subtract(product(search.room, slope.profit), loss), slope.weight)


cdef bint is_too_fine(const Search* search, Lattice lattice) noexcept nogil:
    """Whether it has all points, or in a long list, enough to be of no use. More only add some."""
    cdef Item slope = search.break_item
    if lattice.spacing and not product_less(slope.weight, 1, lattice.period, lattice.spacing):
        return True
    return (
        search.count >= LONG_LIST
        and profit_divisor(lattice, slope) == 1 and highest_gain(search, lattice) >= search.bound
    )


cdef Generated generate(Search* search, Lattice* lattice) noexcept nogil:
    """The lattice of the slope and the free items."""
    cdef Item item, slope = search.break_item
    cdef i64 sign, depth, begin, end, i = 0
    lattice[0] = Lattice(slope.weight, 0, 0)
    while i < search.count:
        item, sign = search.items[i], -1 if i < search.split else 1
        depth = quotient(height(slope, -sign * item.weight, -sign * item.profit), 1)
        if depth >> 62:
            return UNKNOWN
        absorb(lattice, sign * item.weight, depth)
        if is_too_fine(search, lattice[0]):
            return TOO_MANY_POINTS
        begin, end = i + 1, search.split if i + 1 < search.split else search.count
        i = first_off(search, lattice[0], begin, min(end, begin + STRIDE))
        if tick(search.run, 1 + (i - begin) // 2) < 0:
            return UNKNOWN
    return SOME_POINTS


cdef int bound_by_divisors(Search* search) noexcept nogil:
    """What is left of the bound where the lattice is unknown."""
    cdef i64 i, weights = 0, profits = 0
    for i in range(search.count):
        if weights == 1 and profits == 1:
            break
        weights = gcd(search.items[i].weight, weights)
        profits = gcd(max(search.items[i].profit, -search.items[i].profit), profits)
        if tick(search.run, 4) < 0:
            return -1
    search.divisor = profits
    tighten(search, project(search.break_item, 0, 0, search.room - search.room % weights))
    return 0


cdef int bound_by_lattice(Search* search) noexcept nogil:
    """Tighten the bound, and find a divisor of the free profits."""
    cdef Item slope = search.break_item
    cdef Lattice lattice
    cdef Generated generated = generate(search, &lattice)
    search.regular = generated == SOME_POINTS
    if search.count == 0:
        tighten(search, 0)
    elif generated == SOME_POINTS:
        search.divisor = max(search.divisor, profit_divisor(lattice, slope))
        tighten(search, highest_gain(search, lattice))
    elif generated == UNKNOWN and bound_by_divisors(search) < 0:
        return -1
    if search.divisor > 1:
        refresh(search)
    return tick(search.run, 0)


cdef int bound_by_swaps(Search* search) noexcept nogil:
    """The same for columns in groups, whose sets are sums of swaps within a group.

    Their weights' divisor lowers the capacity, and their profits' divisor the bound.
    """
    cdef Columns* columns = search.columns
    cdef const Variable* data = columns.data
    cdef i64 j, rise, weights = 0, profits = 0, bound = search.bound, room = columns.rows[0].high
    for j in range(1, columns.count):
        if data[j].group == data[j - 1].group and (weights != 1 or profits != 1):
            weights = gcd(data[j].weight - data[j - 1].weight, weights)
            rise = data[j].profit - data[j - 1].profit
            profits = gcd(max(rise, -rise), profits)
    search.divisor = max(profits, search.divisor)
    refresh(search)
    if weights and room % weights and not proven(search):
        columns.rows[0].high -= room % weights
        if bound_columns(search, columns, &bound) < 0:
            return -1
    tighten(search, bound)
    return tick(search.run, columns.count)
