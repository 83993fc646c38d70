"""A bound from the number of items taken (after Martello and Toth, 1997).

With b free items in the break solution, a set has at most b of them or at least b + 1, and the LP
optimum satisfies neither. For a set with at most k items and any toll t >= 0,

    profit <= t * k + (the LP bound for profits less t),

and the same holds for at least k items and t <= 0. This is convex in t. Floating point only
chooses the tolls to try; each bound is computed exactly.

Each half can then be searched for itself, ordering and pruning by *tolled gain*: a set's gain
plus t * (k - its size). Dominance may compare states across halves and still loses nothing. The
lightest optimal set can only be dominated by a state of the same weight and gain, and of two such
states the merge keeps the one of higher tolled gain, which survives every bound the other would.
"""

from knapfast._runtime.arithmetic cimport Item, i64, scale_down
from knapfast._runtime.run cimport STRIDE, allocate, tick
from knapfast._search.search cimport free_part, tighten
from knapfast._search.selection cimport Break, find_break

cdef enum:
    MOST_TRIALS = 24

cdef struct Half:
    Search* search
    Item* scratch
    i64 capacity  # for the free items
    i64 base_profit  # of the free items in the break solution
    i64 size  # k
    i64 sign  # of the tolls

cdef struct Trial:
    i64 toll  # its magnitude
    i64 bound
    double value  # the bound before rounding
    double slope


cdef int try_toll(const Half* half, i64 toll, Trial* trial) noexcept nogil:
    cdef const Item* items = half.search.items
    cdef i64 i, count = 0, signed_toll = half.sign * toll, extra = 0
    cdef double part = 0, rounded_off = 0
    cdef Item pivot
    cdef Break found
    for i in range(half.search.count):
        half.scratch[count] = Item(items[i].weight, items[i].profit - signed_toll, 0)
        count += items[i].profit > signed_toll
        if i % STRIDE == STRIDE - 1 and tick(half.search.run, STRIDE) < 0:
            return -1
    if find_break(half.search.run, half.scratch, count, half.capacity, &found) < 0:
        return -1
    if found.position < count:
        pivot = half.scratch[found.position]
        part = <double>found.room / <double>pivot.weight
        extra = scale_down(found.room, pivot.profit, pivot.weight)
        rounded_off = part * pivot.profit - extra
    trial.toll = toll
    trial.bound = found.profit - half.base_profit + signed_toll * half.size + extra
    trial.value = trial.bound + rounded_off
    trial.slope = half.sign * (half.size - found.position - part)
    return 0


cdef inline i64 crossing(Trial low, Trial high) noexcept nogil:
    """The toll nearest to where the two tangents meet, strictly between the two trials."""
    cdef double width = high.toll - low.toll
    cdef double step = (low.value - high.value + high.slope * width) / (high.slope - low.slope)
    cdef i64 whole = <i64>(max(0.0, min(step, width)) + 0.5)
    return low.toll + max(1, min(whole, high.toll - low.toll - 1))


cdef int minimise(const Half* half, Trial* best) noexcept nogil:
    """Replace `best` by the trial of least bound that cutting planes find for this half."""
    cdef Search* search = half.search
    cdef i64 most = ((<i64>1) << 61) // (search.count + 1)  # keeps every sum under 2**63
    cdef i64 toll = min(search.pivot.profit, most)
    cdef double part = <double>search.room / <double>search.pivot.weight
    cdef Trial trial, high = Trial(0, 0, 0, 0)
    cdef Trial low = Trial(
        0, 0, part * search.pivot.profit, half.sign * (half.size - search.split - part)
    )
    for _ in range(MOST_TRIALS):
        if try_toll(half, toll, &trial) < 0:
            return -1
        if trial.bound < best.bound:
            best[0] = trial
        if trial.slope < 0:
            low = trial
        else:
            high = trial
        if best.bound <= search.gain or low.slope >= 0 or low.toll == most:
            break
        if high.toll == 0:
            toll = most if low.toll > most // 8 else 8 * low.toll
        elif high.toll - low.toll > 1:
            toll = crossing(low, high)
            if low.value + low.slope * (toll - low.toll) >= best.bound + 1:
                break
        else:
            break
    return 0


cdef int bound_by_cardinality(Search* search, Halves* halves) noexcept nogil:
    """Tighten the bound to the larger of the halves' bounds. If that helps, give their tolls."""
    cdef Item base = free_part(search)
    cdef i64 capacity = search.room + base.weight
    cdef Half half = Half(search, NULL, capacity, base.profit, search.split + 1, -1)
    cdef Trial higher = Trial(0, search.bound, 0, 0), lower = higher
    half.scratch = <Item*>allocate(search.run, search.count, sizeof(Item))
    if half.scratch == NULL or minimise(&half, &higher) < 0:
        return -1
    half.size, half.sign, higher.toll = search.split, 1, -higher.toll
    if higher.bound < search.bound and minimise(&half, &lower) < 0:
        return -1
    if higher.bound < lower.bound:
        higher, lower = lower, higher
    # A tolled search's weights reach twice the capacity.
    if higher.bound < search.bound and half.capacity < (<i64>1) << 61:
        halves[0] = Halves(higher.toll, lower.toll, lower.bound)
    tighten(search, higher.bound)
    return 0
