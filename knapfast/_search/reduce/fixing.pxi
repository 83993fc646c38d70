"""Fixes the items that no better set flips, by their reduced costs (Dembo and Hammer, 1980)."""


cdef inline i64 keep_free(
    Search* search, i64 begin, i64 end, i64 sign, i64 heaviest, i64 kept
) noexcept nogil:
    """Move the items of one side that stay free to the positions from `kept` on; where they end."""
    cdef Item* items = search.items
    cdef Bar bar = set_bar(search, search.break_item, 0)
    cdef i64 i, stop
    while begin < end:
        stop = min(end, begin + STRIDE)
        for i in range(begin, stop):
            if not falls_short(search, &bar, sign * items[i].weight, sign * items[i].profit):
                items[kept] = items[i]
                kept += items[kept].weight <= heaviest
        if tick(search.run, stop - begin) < 0:
            break
        begin = stop
    return kept


cdef int fix_items(Search* search, i64 outside) noexcept nogil:
    """Keep as free only the items whose flip could pass the cutoff and could fit.

    Drops that are not yet among them may free so much weight.
    """
    cdef i64 i, capacity = search.room + outside, split = search.split
    search.split = keep_free(search, 0, split, -1, INT64_MAX, 0)
    for i in range(search.split):
        capacity = min(capacity + search.items[i].weight, (<i64>1) << 62)
    search.count = keep_free(search, split, search.count, 1, capacity, search.split)
    return tick(search.run, 0)


cdef int sort_items(Search* search) noexcept nogil:
    """Sort the free items by efficiency, each side of the break for itself."""
    cdef i64 split = search.split
    if sort_by_efficiency(search.run, search.items, split) < 0:
        return -1
    return sort_by_efficiency(search.run, search.items + split, search.count - split)
