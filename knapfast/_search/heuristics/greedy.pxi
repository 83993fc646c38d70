"""A first good set: the room is filled, and simple swaps at the break are tried."""

cdef enum:
    SWAPS = 8192  # the most that are tried on each side


cdef int take_next(Search* search) noexcept nogil:
    """Add the next item and drop the last ones until it fits.

    With all items free that is the break item, and this or the break solution is worth half the
    optimum, since the two together reach the LP bound.
    """
    cdef i64 first, i = search.split
    cdef i64 gain = search.items[i].profit, room = search.room - search.items[i].weight
    while room < 0 and gain > search.gain and i > 0:
        i -= 1
        room += search.items[i].weight
        gain -= search.items[i].profit
    if gain <= search.gain or room < 0:
        return 0
    first = i
    for i in range(first, search.split + 1):
        if propose(search, search.items[i].index) < 0:
            return -1
    accept_candidate(search, gain)
    return 0


cdef int swap(Search* search, i64 dropped, i64 added) noexcept nogil:
    """Take the set that swaps the free items at two positions, if it is better. -1 drops none."""
    cdef const Item* items = search.items
    cdef i64 gain = items[added].profit - (items[dropped].profit if dropped >= 0 else 0)
    if gain <= search.gain:
        return 0
    if dropped >= 0 and propose(search, search.items[dropped].index) < 0:
        return -1
    if propose(search, search.items[added].index) < 0:
        return -1
    accept_candidate(search, gain)
    return 0


cdef int swap_in_next(Search* search) noexcept nogil:
    """Try the cheapest item that makes room for the next, of an even sample."""
    cdef const Item* items = search.items
    cdef i64 profit, i = 0, split = search.split, dropped = -1, least = INT64_MAX
    cdef i64 step = 1 + split // SWAPS, excess = items[split].weight - search.room
    while i < split:
        profit = items[i].profit | (INT64_MAX & -<i64>(items[i].weight < excess))
        if profit < least:
            dropped, least = i, profit
        i += step
    return swap(search, dropped, split) if dropped >= 0 else 0


cdef int add_best(Search* search, i64 dropped) noexcept nogil:
    """Try the best item that fits after this drop, of an even sample."""
    cdef const Item* items = search.items
    cdef i64 profit, i = search.split, count = search.count, added = -1, most = 0
    cdef i64 step = 1 + (count - i) // SWAPS
    cdef i64 space = search.room + (items[dropped].weight if dropped >= 0 else 0)
    while i < count:
        profit = items[i].profit & -<i64>(items[i].weight <= space)
        if profit > most:
            added, most = i, profit
        i += step
    return swap(search, dropped, added) if added >= 0 else 0


cdef int add_in_order(Search* search) noexcept nogil:
    """Try adding every later item that still fits; 1 if any does."""
    cdef const Item* items = search.items
    cdef i64 i, end, times, begin = search.split, room = search.room, gain = 0
    while begin < search.count:
        end = min(search.count, begin + STRIDE)
        for i in range(begin, end):
            if items[i].weight <= room:
                times = most_flips(search, items[i].index)
                if times > 1:
                    times = min(times, room // items[i].weight)
                if propose(search, items[i].index, times) < 0:
                    return -1
                room -= times * items[i].weight
                gain += times * items[i].profit
        if tick(search.run, end - begin) < 0:
            return -1
        begin = end
    if gain > search.gain:
        accept_candidate(search, gain)
    search.candidate.count = 0
    return gain > 0


cdef int fill_greedily(Search* search) noexcept nogil:
    """Fill the room, and while that proves too little, try simple swaps at the break."""
    cdef int added = add_in_order(search)
    if added < 0 or search.split == search.count or take_next(search) < 0:
        return -(search.run.halt != RUNNING)
    if added and not proven(search) and add_best(search, -1) < 0:
        return -1
    if search.split and not proven(search) and add_best(search, search.split - 1) < 0:
        return -1
    return 0 if proven(search) else swap_in_next(search)
