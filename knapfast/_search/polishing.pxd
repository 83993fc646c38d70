"""Fills the room that the best set leaves, by swapping many of its items for heavier ones.

In a crowd of nearly equal items each swap gains very little, and the searches, which look at a
few moves at a time, do not get far. This proves nothing.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport allocate, tick
from knapfast._runtime.sorting cimport Keyed, order_by_weight, sort_keyed
from knapfast._search.search cimport Search, accept_marked

cdef enum:
    CANDIDATES = 8  # the heaviest that fit, for each swap

cdef struct Polish:
    Keyed* order  # the free items by weight
    i64* spare  # spare[k] is k if rank k - 1 may be taken, or else leads to a lower such k
    u8* taken  # by position
    i64 room
    i64 gain


cdef inline i64 count_keys(const Keyed* order, i64 count, i64 most) noexcept nogil:
    """How many of the sorted keys are at most this."""
    cdef i64 middle, low = 0
    while low < count:
        middle = (low + count) // 2
        if <i64>order[middle].key <= most:
            low = middle + 1
        else:
            count = middle
    return low


cdef inline int mark_best(const Search* search, Polish* polish) noexcept nogil:
    """Mark the best set's items; 1 if it flips one that has been fixed since."""
    cdef Item item
    cdef i64 i, k, flips = search.flips.count, found = 0
    cdef Keyed* flipped = <Keyed*>allocate(search.run, flips, sizeof(Keyed))
    if flipped == NULL:
        return -1
    for k in range(flips):
        flipped[k] = Keyed(search.flips.data[k], 0)
    if sort_keyed(search.run, flipped, flips) < 0:
        return -1
    for i in range(search.count):
        item = search.items[i]
        k = count_keys(flipped, flips, item.index) - count_keys(flipped, flips, item.index - 1)
        polish.taken[i], found = (i < search.split) != k % 2, found + k  # two flips cancel
        if k % 2:
            polish.room += item.weight if i < search.split else -item.weight
        if tick(search.run, 1) < 0:
            return -1
    return found < flips


cdef inline i64 last_spare(i64* spare, i64 ranks) noexcept nogil:
    """One more than the last of these ranks that is not taken, or 0."""
    while spare[ranks] != ranks:
        spare[ranks] = spare[spare[ranks]]
        ranks = spare[ranks]
    return ranks


cdef inline void swap_up(const Search* search, Polish* polish, i64 position) noexcept nogil:
    """Replace a taken item by the most profitable of the heaviest that fit in its place."""
    cdef Item old = search.items[position], new = old
    cdef i64 best = 0, ranks = count_keys(polish.order, search.count, old.weight + polish.room)
    for _ in range(CANDIDATES):
        ranks = last_spare(polish.spare, ranks)
        if ranks == 0:
            break
        if search.items[polish.order[ranks - 1].index].profit > new.profit:
            new, best = search.items[polish.order[ranks - 1].index], ranks
        ranks -= 1
    if best:
        polish.taken[position], polish.taken[polish.order[best - 1].index] = False, True
        polish.spare[best] = best - 1
        polish.room -= new.weight - old.weight
        polish.gain += new.profit - old.profit


cdef inline int polish_best(Search* search) noexcept nogil:
    """Not for groups."""
    cdef i64 k, count = search.count
    cdef Polish polish = Polish(NULL, NULL, NULL, search.room, search.gain)
    polish.order = <Keyed*>allocate(search.run, count + 1, sizeof(Keyed) + sizeof(i64) + 1)
    if polish.order == NULL:
        return -1
    polish.spare = <i64*>(polish.order + count)
    polish.taken = <u8*>(polish.spare + count + 1)
    cdef int outcome = mark_best(search, &polish)
    if outcome or order_by_weight(search.run, search.items, count, polish.order) < 0:
        return 0 if outcome > 0 else -1
    polish.spare[0] = 0
    for k in range(count):
        polish.spare[k + 1] = k + 1 - polish.taken[polish.order[k].index]
    for k in range(count - 1, -1, -1):
        if polish.taken[polish.order[k].index]:
            swap_up(search, &polish, polish.order[k].index)
        if tick(search.run, 2) < 0:
            return -1
    return accept_marked(search, polish.taken, polish.gain) if polish.gain > search.gain else 0
