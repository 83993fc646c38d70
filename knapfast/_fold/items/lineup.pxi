# Puts the items in the order in which a curve takes them.
#
# Among very many items, profits and efficiencies matter only to a few bits. Then a counting sort
# does, and many items share a profit, of which only the lightest are needed.

cdef struct Lineup:
    const i64* profits
    const i64* weights
    i64 count
    i64 capacity
    Item* items  # by efficiency, best first
    double disorder  # no item is more efficient than an earlier one by a greater share

cdef enum:
    FULL_PRECISION = 62

cdef enum:
    VERY_MANY = 64  # items, over eps
    PARTS = 8  # rounding costs at most one of so many parts of eps
    FEW_CLASSES = 1 << 16  # of efficiency; they are worth counting however few the items
    FINE_CLASSES = 1 << 9  # if fewer would do, they are split into about so many
    MANTISSA = 52
    MAGNITUDES = 63  # a profit just under 2**62 may be rounded up to it


cdef inline double rounding_share(int precision) noexcept nogil:
    return 0 if precision == FULL_PRECISION else 1 / <double>((<i64>1) << precision)


cdef int precision_for(i64 count, double eps) noexcept nogil:
    """The bits after the first that profits and efficiencies keep."""
    cdef int precision = 0
    if <double>count * eps <= VERY_MANY:
        return FULL_PRECISION
    while rounding_share(precision) > eps / PARTS:
        precision += 1
    return precision


cdef inline i64 cost_of(i64 weight, i64 profit) noexcept nogil:
    """The bits of weight / profit as a double, which order as it does."""
    cdef double cost = <double>weight / <double>profit
    cdef i64 bits
    memcpy(&bits, &cost, sizeof(i64))
    return bits


cdef inline double class_width(int shift) noexcept nogil:
    """The share by which efficiencies can differ if their costs agree but for `shift` bits."""
    return rounding_share(MANTISSA - shift) + rounding_share(48)


cdef int sort_by_class(
    Run* run, Lineup* lineup, int shift, i64 lowest, i64 classes
) noexcept nogil:
    """A counting sort on the costs without their last `shift` bits."""
    cdef i64* starts = <i64*>allocate(run, classes + 1, sizeof(i64))
    cdef i64 k, place
    if starts == NULL:
        return -1
    memset(starts, 0, (classes + 1) * sizeof(i64))
    for k in range(lineup.count):
        starts[(cost_of(lineup.weights[k], lineup.profits[k]) >> shift) - lowest + 1] += 1
        if pace(run, k) < 0:
            return -1
    for k in range(classes):
        starts[k + 1] += starts[k]
    for k in range(lineup.count):
        place = (cost_of(lineup.weights[k], lineup.profits[k]) >> shift) - lowest
        lineup.items[starts[place]] = Item(lineup.weights[k], lineup.profits[k], k)
        starts[place] += 1
        if pace(run, k) < 0:
            return -1
    release(run, starts)
    lineup.disorder = class_width(shift)
    return 0


cdef int sort_exactly(Run* run, Lineup* lineup) noexcept nogil:
    cdef i64 k
    for k in range(lineup.count):
        lineup.items[k] = Item(lineup.weights[k], lineup.profits[k], k)
        if pace(run, k) < 0:
            return -1
    lineup.disorder = 0
    return sort_by_efficiency(run, lineup.items, lineup.count)


cdef int sort_roughly(Run* run, Lineup* lineup, int precision) noexcept nogil:
    cdef i64 k, cost, lowest = INT64_MAX, highest = 0
    cdef int shift = 0
    for k in range(lineup.count):
        cost = cost_of(lineup.weights[k], lineup.profits[k])
        lowest, highest = min(lowest, cost), max(highest, cost)
        if pace(run, k) < 0:
            return -1
    while shift < MANTISSA - precision and (highest - lowest) >> shift > FINE_CLASSES:
        shift += 1
    cdef i64 classes = (highest >> shift) - (lowest >> shift) + 1
    if classes > max(lineup.count // 4, FEW_CLASSES):
        return sort_exactly(run, lineup)
    return sort_by_class(run, lineup, shift, lowest >> shift, classes)


cdef inline i64 magnitude_of(Item item) noexcept nogil:
    """The profit's binary exponent."""
    return (cost_of(item.profit, 1) >> MANTISSA) - (cost_of(1, 1) >> MANTISSA)


cdef int sort_by_magnitude(Run* run, Item* items, i64 count) noexcept nogil:
    """A counting sort in place."""
    cdef i64 heads[MAGNITUDES]
    cdef i64 ends[MAGNITUDES]
    cdef i64 k, own, magnitude, placed = 0
    memset(ends, 0, sizeof(ends))
    for k in range(count):
        ends[magnitude_of(items[k])] += 1
        if pace(run, k) < 0:
            return -1
    for magnitude in range(MAGNITUDES):
        heads[magnitude] = ends[magnitude - 1] if magnitude else 0
        ends[magnitude] += heads[magnitude]
    for magnitude in range(MAGNITUDES):
        while heads[magnitude] < ends[magnitude]:
            k = heads[magnitude]
            own = magnitude_of(items[k])
            items[k], items[heads[own]] = items[heads[own]], items[k]
            heads[own] += 1
            placed += 1
            if pace(run, placed) < 0:
                return -1
    return 0


cdef int put_small_first(Run* run, Lineup* lineup, int shift, double share) noexcept nogil:
    """Reorder each class in which an item is worth more than this share of all before it.

    Greedy prefixes serve only past the last such item, so that should come as late as it can.
    """
    cdef Item* items = lineup.items
    cdef i64 cost, first, end = 0, total = 0
    cdef bint too_large
    while end < lineup.count:
        first, too_large = end, False
        cost = cost_of(items[end].weight, items[end].profit) >> shift
        while end < lineup.count and cost_of(items[end].weight, items[end].profit) >> shift == cost:
            too_large |= <double>items[end].profit > share * <double>total
            total += items[end].profit
            end += 1
            if pace(run, end) < 0:
                return -1
        if too_large and end - first > 1:
            lineup.disorder = class_width(shift)
            if sort_by_magnitude(run, items + first, end - first) < 0:
                return -1
    return 0


cdef int line_up(Run* run, Lineup* lineup, int precision, double eps) noexcept nogil:
    """Fill in `items` and `disorder`."""
    if precision == FULL_PRECISION:
        return sort_exactly(run, lineup)
    return sort_roughly(run, lineup, precision) or put_small_first(
        run, lineup, MANTISSA - precision, eps / 2
    )


cdef int sort_batch(Run* run, Item* items, i64 count) noexcept nogil:
    """Sort some thousands of items by exact efficiency, and equally efficient ones by weight."""
    cdef Item* copy = <Item*>allocate(run, count, sizeof(Item))
    if copy == NULL or copy_by_weight(run, items, count, copy) < 0:
        return -1
    memcpy(items, copy, count * sizeof(Item))
    release(run, copy)
    return sort_by_efficiency(run, items, count)
