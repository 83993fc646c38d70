"""Puts the items in the order in which a curve takes them.

In a crowd of items, profits and efficiencies matter only to a few bits. Then a counting sort
does, and many items share a profit, of which only the lightest are needed.
"""

from libc.string cimport memcpy, memset

from knapfast._runtime.arithmetic cimport INT64_MAX, rounded_down
from knapfast._runtime.run cimport allocate, release
from knapfast._runtime.sorting cimport copy_by_weight, sort_by_efficiency
from knapfast._fold.envelope cimport pace

cdef enum:
    CROWD = 64  # over eps
    PARTS = 8  # rounding costs at most one of so many parts of eps
    FEW_CLASSES = 1 << 16  # of efficiency; they are worth counting however few the items
    FINE_CLASSES = 1 << 9  # if fewer would do, they are split into about so many
    MANTISSA = 52


cdef int precision_for(i64 count, double eps) noexcept nogil:
    """The bits after the first that profits and efficiencies keep."""
    cdef int precision = 0
    if <double>count * eps <= CROWD:
        return FULL_PRECISION
    while rounding_share(precision) > eps / PARTS:
        precision += 1
    return precision


cdef inline i64 cost_of(const Lineup* lineup, i64 index, int precision) noexcept nogil:
    """The bits of weight / rounded profit as a double, which order as it does."""
    cdef double cost = (
        <double>lineup.weights[index] / <double>rounded_down(lineup.profits[index], precision)
    )
    cdef i64 bits
    memcpy(&bits, &cost, sizeof(i64))
    return bits


cdef int sort_by_class(
    Run* run, Lineup* lineup, int precision, int shift, i64 lowest, i64 classes
) noexcept nogil:
    """A counting sort on the costs without their last `shift` bits."""
    cdef i64* starts = <i64*>allocate(run, classes + 1, sizeof(i64))
    cdef i64 k, place
    if starts == NULL:
        return -1
    memset(starts, 0, (classes + 1) * sizeof(i64))
    for k in range(lineup.count):
        starts[(cost_of(lineup, k, precision) >> shift) - lowest + 1] += 1
        if pace(run, k) < 0:
            return -1
    for k in range(classes):
        starts[k + 1] += starts[k]
    for k in range(lineup.count):
        place = (cost_of(lineup, k, precision) >> shift) - lowest
        lineup.items[starts[place]] = Item(lineup.weights[k], lineup.profits[k], k)
        starts[place] += 1
        if pace(run, k) < 0:
            return -1
    release(run, starts)
    # The profits' rounding, times a class's width, and the doubles' rounding.
    lineup.disorder = rounding_share(precision) + rounding_share(48) + (
        (1 + rounding_share(precision)) * rounding_share(MANTISSA - shift)
    )
    return 0


cdef int sort_exactly(Run* run, Lineup* lineup) noexcept nogil:
    cdef i64 k
    for k in range(lineup.count):
        lineup.items[k] = Item(lineup.weights[k], lineup.profits[k], k)
        if pace(run, k) < 0:
            return -1
    lineup.disorder = 0
    return sort_by_efficiency(run, lineup.items, lineup.count)


cdef int line_up(Run* run, Lineup* lineup, int precision) noexcept nogil:
    """Fill in `items` and `disorder`."""
    cdef i64 k, cost, lowest = INT64_MAX, highest = 0
    cdef int shift = 0
    if precision == FULL_PRECISION:
        return sort_exactly(run, lineup)
    for k in range(lineup.count):
        cost = cost_of(lineup, k, precision)
        lowest, highest = min(lowest, cost), max(highest, cost)
        if pace(run, k) < 0:
            return -1
    while shift < MANTISSA - precision and (highest - lowest) >> shift > FINE_CLASSES:
        shift += 1
    cdef i64 classes = (highest >> shift) - (lowest >> shift) + 1
    if classes > max(lineup.count // 4, FEW_CLASSES):
        return sort_exactly(run, lineup)
    return sort_by_class(run, lineup, precision, shift, lowest >> shift, classes)


cdef int sort_batch(Run* run, Item* items, i64 count) noexcept nogil:
    """Sort some thousands of items by exact efficiency, and equally efficient ones by weight."""
    cdef Item* copy = <Item*>allocate(run, count, sizeof(Item))
    if copy == NULL or copy_by_weight(run, items, count, copy) < 0:
        return -1
    memcpy(items, copy, count * sizeof(Item))
    release(run, copy)
    return sort_by_efficiency(run, items, count)
