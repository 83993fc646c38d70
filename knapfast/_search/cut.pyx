"""A bound from a cut between two whole numbers of units (after Martello and Toth, 1997).

Let each item count for a whole number of units: one, or its weight rounded to the multiples of a
spacing. If the LP optimum has between k and k + 1 units, it is in neither *half* of the sets:
those with at most k, and those with at least k + 1. For a set with at most k and any toll t >= 0,

    profit <= t * k + (the LP bound for profits less t for each unit),

and the same holds for at least k units and t <= 0. This is convex in t. Floating point only
chooses the tolls to try; each bound is computed exactly.

Each half can then be searched for itself, ordering and pruning by *tolled gain*: a set's gain
plus t * (k - its units). Dominance may compare states across halves and still loses nothing. The
lightest optimal set can only be dominated by a state of the same weight and gain, and of two such
states the merge keeps the one of higher tolled gain, which survives every bound the other would.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, scale_down
from knapfast._runtime.run cimport STRIDE, allocate, tick
from knapfast._search.search cimport tighten
from knapfast._search.selection cimport Break, find_break
from knapfast._search.toll cimport no_toll, units_of

cdef enum:
    MOST_TRIALS = 24
    COARSE_BITS = 16

cdef struct Half:
    Search* search
    Item* scratch
    double density
    int shift  # as in a Toll; if negative, profits are rounded up
    i64 most  # the greatest toll, which keeps every sum under 2**63
    i64 capacity  # for the free items
    i64 base_profit  # of the free items in the break solution
    i64 base_units
    i64 extra_units  # k, less the break solution's
    i64 sign  # of the tolls

cdef struct Trial:
    i64 toll  # its magnitude
    i64 bound
    double value  # the bound before rounding, in 2**-shift
    double slope


cdef int measure(Half* half) noexcept nogil:
    """Add up the free items, and make tolls fine enough that rounding one costs under a profit.

    Returns 1 if there are too many units.
    """
    cdef const Search* search = half.search
    cdef i64 i, profit = 0, units = 1
    half.capacity, half.base_profit, half.base_units, half.shift = search.room, 0, 0, 0
    for i in range(search.count):
        profit += search.items[i].profit
        units += units_of(half.density, search.items[i].weight)
        if units >> 56:
            return 1
        if i < search.split:
            half.capacity += search.items[i].weight
            half.base_profit, half.base_units = profit, units - 1
        if i % STRIDE == STRIDE - 1 and tick(search.run, STRIDE) < 0:
            return -1
    half.most = ((<i64>1) << 61) // (units + units_of(half.density, search.pivot.weight))
    profit += search.pivot.profit
    while half.density and units >> half.shift and profit >> (56 - half.shift) == 0:
        half.shift += 1
    return 0


cdef inline i64 shifted(i64 value, int shift) noexcept nogil:
    """value * 2**shift rounded down, for value >= 0."""
    return value << shift if shift >= 0 else value >> -shift


cdef inline Toll toll_of(const Half* half, i64 magnitude) noexcept nogil:
    cdef i64 rate = half.sign * magnitude
    return Toll(half.density, half.shift, rate, rate * half.extra_units) if rate else no_toll()


cdef int try_toll(const Half* half, i64 magnitude, Trial* trial) noexcept nogil:
    cdef const Item* items = half.search.items
    cdef Item* scratch = half.scratch  # indexed by their units
    cdef i64 profit, rate = half.sign * magnitude
    cdef int shift = half.shift
    cdef i64 i, units, count = 0, spare = half.base_units + half.extra_units, extra = 0
    cdef double part = 0, rounded_off = 0
    cdef Item pivot = Item(1, 0, 0)
    cdef Break found
    for i in range(half.search.count):
        units = units_of(half.density, items[i].weight)
        profit = shifted(items[i].profit, shift) + (shift < 0)
        scratch[count] = Item(items[i].weight, profit - rate * units, units)
        count += scratch[count].profit > 0
        if i % STRIDE == STRIDE - 1 and tick(half.search.run, STRIDE) < 0:
            return -1
    if find_break(half.search.run, scratch, count, half.capacity, &found) < 0:
        return -1
    if found.position < count:
        pivot = scratch[found.position]
        part = <double>found.room / <double>pivot.weight
        extra = scale_down(found.room, pivot.profit, pivot.weight)
        rounded_off = part * pivot.profit - extra
    cdef i64 gain = found.profit - shifted(half.base_profit, shift) + rate * spare + extra
    for i in range(found.position):
        spare -= scratch[i].index
    trial[0] = Trial(
        magnitude, shifted(min(max(gain, 0), INT64_MAX >> max(-shift, 0)), -shift),
        gain + rounded_off, half.sign * (spare - part * pivot.index),
    )
    return tick(half.search.run, half.search.count % STRIDE)


cdef inline i64 crossing(Trial low, Trial high) noexcept nogil:
    """The toll nearest to where the two tangents meet, strictly between the two trials."""
    cdef double width = high.toll - low.toll
    cdef double step = (low.value - high.value + high.slope * width) / (high.slope - low.slope)
    cdef i64 whole = <i64>(max(0.0, min(step, width)) + 0.5)
    return low.toll + max(1, min(whole, high.toll - low.toll - 1))


cdef inline i64 overshoot(const Half* half, Trial low) noexcept nogil:
    """A toll a little past where the tangent falls to the best gain, and well past the last."""
    cdef double step = (low.value - shifted(half.search.gain, half.shift)) / -low.slope
    if not low.toll + 1.25 * step < half.most:
        return half.most
    return min(low.toll + max(<i64>(1.25 * step), low.toll // 8) + 1, half.most)


cdef int minimise(const Half* half, Trial* best) noexcept nogil:
    """Replace `best` by the trial of least bound that cutting planes find for this half.

    Unless it settles the half, the toll must be close even where the bound hardly falls any more:
    the sets around a rough toll's break all have too few units or too many.
    """
    cdef Search* search = half.search
    cdef double part = <double>search.room / search.pivot.weight
    cdef double units = part * units_of(half.density, search.pivot.weight)
    cdef i64 toll
    cdef Trial trial, high = Trial(0, 0, 0, 0)
    cdef double least, value = part * shifted(search.pivot.profit, half.shift)
    cdef Trial low = Trial(0, 0, value, half.sign * (half.extra_units - units))
    for _ in range(MOST_TRIALS if low.slope < 0 else 0):
        if best.bound <= search.cutoff or low.toll == half.most or high.toll - low.toll == 1:
            break
        toll = crossing(low, high) if high.toll else overshoot(half, low)
        least = low.value + low.slope * (toll - low.toll)
        if high.toll and least >= shifted(best.bound, half.shift):
            break
        if try_toll(half, toll, &trial) < 0:
            return -1
        if trial.bound < best.bound:
            best[0] = trial
        if trial.slope < 0:
            low = trial
        else:
            high = trial
    return 0


cdef int bound_half(Half half, Trial* best, Toll* toll) noexcept nogil:
    """A half that is barely infeasible needs a vast toll, for which coarser profits make room."""
    if minimise(&half, best) < 0:
        return -1
    toll[0] = toll_of(&half, best.toll)
    if best.toll < half.most or best.slope >= 0:
        return 0
    half.shift -= COARSE_BITS
    return minimise(&half, best)


cdef int bound_by_cut(Search* search, double density, Halves* halves) noexcept nogil:
    """Tighten the bound to the larger of the halves' bounds. If that helps, give tolls and 1."""
    cdef i64 units = units_of(density, search.pivot.weight)
    cdef Trial upper = Trial(0, search.bound, 0, 0), lower = upper
    cdef Half half
    half.search, half.density = search, density
    half.scratch = <Item*>allocate(search.run, search.count, sizeof(Item))
    cdef int outcome = -1 if half.scratch == NULL else measure(&half)
    if outcome:
        return min(outcome, 0)
    half.extra_units, half.sign = scale_down(search.room, units, search.pivot.weight) + 1, -1
    cdef Toll above = no_toll(), below = above
    if units and bound_half(half, &upper, &above) < 0:
        return -1
    half.extra_units, half.sign = half.extra_units - 1, 1
    if upper.bound < search.bound and bound_half(half, &lower, &below) < 0:
        return -1
    cdef i64 bound = max(upper.bound, lower.bound)
    # A tolled search's weights reach twice the capacity.
    cdef bint helps = bound < search.bound and half.capacity < (<i64>1) << 61
    if helps and upper.bound < lower.bound:
        halves[0] = Halves(below, above, upper.bound)
    elif helps:
        halves[0] = Halves(above, below, lower.bound)
    tighten(search, bound)
    return helps
