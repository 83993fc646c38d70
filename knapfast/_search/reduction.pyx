"""The linear passes: a first good set, and fixing the items that no better set flips."""

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64
from knapfast._runtime.run cimport STRIDE, tick
from knapfast._runtime.sorting cimport sort_by_efficiency
from knapfast._search.search cimport Bar, accept_draft, append, falls_short, proven, set_bar

cdef enum:
    SWAPS = 1024  # the most that are tried on each side


cdef int take_pivot(Search* search) noexcept nogil:
    """Add the pivot and drop the last items until it fits. This or the break solution is worth
    half the optimum, since the two together reach the LP bound."""
    cdef i64 i = search.split, room = search.room - search.pivot.weight
    cdef i64 first, gain = search.pivot.profit
    while room < 0 and gain > search.gain:
        i -= 1
        room += search.items[i].weight
        gain -= search.items[i].profit
    if gain <= search.gain:
        return 0
    first = i
    for i in range(first, search.split + 1):
        if append(search.run, &search.draft, search.items[i].index) < 0:
            return -1
    accept_draft(search, gain)
    return 0


cdef int fill_greedily(Search* search) noexcept nogil:
    """Add every later item that still fits; if that proves too little, try simple swaps."""
    cdef const Item* items = search.items
    cdef i64 i, end, begin = search.split + 1, room = search.room, gain = 0
    while begin < search.count:
        end = min(search.count, begin + STRIDE)
        for i in range(begin, end):
            if items[i].weight <= room:
                if append(search.run, &search.draft, items[i].index) < 0:
                    return -1
                room -= items[i].weight
                gain += items[i].profit
        if tick(search.run, end - begin) < 0:
            return -1
        begin = end
    accept_draft(search, gain)
    if take_pivot(search) < 0:
        return -1
    return 0 if proven(search) else swap_at_break(search)


cdef int swap(Search* search, i64 dropped, i64 added) noexcept nogil:
    """Take the set that swaps the free items at two positions, if it is better."""
    cdef i64 gain = search.items[added].profit - search.items[dropped].profit
    if gain <= search.gain:
        return 0
    if append(search.run, &search.draft, search.items[dropped].index) < 0:
        return -1
    if append(search.run, &search.draft, search.items[added].index) < 0:
        return -1
    accept_draft(search, gain)
    return 0


cdef int swap_at_break(Search* search) noexcept nogil:
    """Try the best swap for each of the two items at the break, with an even sample of others.

    Call it before any fixing.
    """
    cdef const Item* items = search.items
    cdef i64 i, step, split = search.split, added = -1, dropped = -1, most = 0, least = INT64_MAX
    cdef i64 profit, space = search.room + items[split - 1].weight
    cdef i64 excess = items[split].weight - search.room
    i, step = 0, 1 + split // SWAPS
    while i < split:
        profit = items[i].profit | (INT64_MAX & -<i64>(items[i].weight < excess))
        if profit < least:
            dropped, least = i, profit
        i += step
    i, step = split, 1 + (search.count - split) // SWAPS
    while i < search.count:
        profit = items[i].profit & -<i64>(items[i].weight <= space)
        if profit > most:
            added, most = i, profit
        i += step
    if dropped >= 0 and swap(search, dropped, split) < 0:
        return -1
    return swap(search, split - 1, added) if added >= 0 else 0


cdef inline i64 keep_free(
    Search* search, i64 begin, i64 end, i64 sign, i64 heaviest, i64 kept
) noexcept nogil:
    """Move the items of one side that stay free to the positions from `kept` on; where they end."""
    cdef Item* items = search.items
    cdef Bar bar = set_bar(search, search.pivot, 0)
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


cdef int fix_items(Search* search) noexcept nogil:
    """Keep as free only the items whose flip could pass the cutoff and could fit."""
    cdef i64 i, capacity = search.room, split = search.split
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
