"""Culls the items of a crowd that too many others dominate (after Lawler, 1979).

Order the items by falling profit and then by rising weight. An item is *dominated* by the earlier
ones that are no heavier. If it does not fit together with them all, a set that takes it lacks one
of them, and may as well take that one. Such swaps lead to ever earlier items, so they end.

Profits may first be rounded down to `precision` bits after the leading one. The swaps then lose
less than 2**-precision of the set's profit.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, rounded_down, u8
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._runtime.sorting cimport Keyed, order_by_weight, sort_keyed
from knapfast._search.heap cimport Heap, pop, push
from knapfast._search.search cimport free_part

cdef enum:
    EXACT = 62  # bits


cdef int order_by_profit(
    Run* run, const Item* items, i64 count, int precision, Keyed* order
) noexcept nogil:
    """Equal items keep their order."""
    cdef i64 i
    if order_by_weight(run, items, count, order) < 0:
        return -1
    for i in range(count):
        order[i].key = INT64_MAX - rounded_down(items[order[i].index].profit, precision)
        if tick(run, 1) < 0:
            return -1
    return sort_keyed(run, order, count)


cdef i64 cull(
    Run* run, const Item* items, i64 count, i64 capacity, int precision, Item* kept
) noexcept nogil:
    """Copy the items that stay, in order and indexed by position; their number, or -1."""
    cdef Keyed* order = <Keyed*>allocate(run, count, sizeof(Keyed))
    cdef u8* stays = <u8*>allocate(run, count, 1)
    cdef Heap lightest = Heap(kept, 0, 0)  # of the items so far, as many as fit together
    cdef i64 i, written = 0, misfit = capacity + 1  # the weight of the next lightest
    cdef Item item
    if order == NULL or stays == NULL or order_by_profit(run, items, count, precision, order) < 0:
        return -1
    memset(stays, 0, count)
    for i in range(count):
        item = items[order[i].index]
        if item.weight < misfit:
            push(&lightest, item)
            if lightest.weight > capacity:
                misfit = pop(&lightest).weight
            stays[order[i].index] = item.weight < misfit
        if tick(run, 2) < 0:
            return -1
    for i in range(count):
        kept[written] = Item(items[i].weight, items[i].profit, i)
        written += stays[i]
    release(run, stays)
    release(run, order)
    return written


cdef int cull_free(Search* search) noexcept nogil:
    """Fix the free items that no optimum needs.

    Those of the break solution stay: they come first, and only others of it dominate them.
    """
    cdef Item* kept = <Item*>allocate(search.run, search.count, sizeof(Item))
    cdef i64 i, count, capacity = search.room + free_part(search).weight
    if kept == NULL:
        return -1
    count = cull(search.run, search.items, search.count, capacity, EXACT, kept)
    if count < 0:
        return -1
    for i in range(count):
        search.items[i] = search.items[kept[i].index]
    search.count = count
    return 0
