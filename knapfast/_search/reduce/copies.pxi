"""Splits the free copies into bundles of 1, 2, 4, ... and the rest, which make up every number.

Let g be the break solution. Some optimal x is near g in two ways, so the other copies are fixed.

**In profit.** Each copy in which x differs from g takes its reduced cost out of the LP bound.

**In number.** With W the greatest free weight, some optimal x differs from g in fewer than 2W
copies. Take the optimal x nearest to g. If it drops no copy of g, it adds fewer than W. Otherwise
both leave less than W spare, so the copies added and dropped can be ordered with their running
difference in weight always in (-W, W]. With 2W or more of them a difference repeats, and the copies
between weigh the same on both sides. Those dropped are at least as efficient as those added, so
undoing them gives an optimum nearer to g, which cannot be.
"""


cdef inline i64 free_copies(Search* search, Bar* bar, Item flip, i64 most) noexcept nogil:
    """At least as many of the copies as the gap pays for, but in no more bundles."""
    cdef i64 copies = 1
    while copies < most and not falls_short(
        search, bar, (copies + 1) * flip.weight, (copies + 1) * flip.profit
    ):
        copies = 2 * copies + 1
    return min(copies, most)


cdef int list_bundles(Search* search, bint by_profit, Flips* bundles) noexcept nogil:
    """The drops come first."""
    cdef Bar bar = set_bar(search, search.break_item, 0)
    cdef i64 i, sign, left, size, heaviest = 0, capacity = search.room
    cdef Item item
    for i in range(search.count):
        heaviest = max(heaviest, search.items[i].weight)
    for i in range(search.count):
        item, sign, size = search.items[i], -1 if i < search.split else 1, 1
        left = min(most_flips(search, item.index), 2 * heaviest)
        if by_profit:
            left = free_copies(search, &bar, Item(sign * item.weight, sign * item.profit, 0), left)
        if sign < 0:
            capacity += left * item.weight
        elif left * item.weight > capacity:
            left = capacity // item.weight
        while left:
            if append(search.run, bundles, item.index >> 1, sign * size) < 0:
                return -1
            left -= size
            size = min(2 * size, left)
        if tick(search.run, 2) < 0:
            return -1
    return 0


cdef int split_copies(Search* search, bint by_profit) noexcept nogil:
    """Make the bundles the free items; 1 if their profits add up to 2**62."""
    cdef Flips bundles = Flips(NULL, 0, 0)
    cdef i64 k, size, split = 0, total = 0
    if grow_flips(search.run, &bundles) < 0 or list_bundles(search, by_profit, &bundles) < 0:
        return -1
    cdef Item* items = <Item*>allocate(search.run, bundles.count, sizeof(Item))
    if items == NULL:
        return -1
    for k in range(bundles.count):
        size, items[k] = bundles.data[k].times, item_at(search.problem, bundles.data[k].index)
        split, size = split + (size < 0), max(size, -size)
        items[k] = Item(size * items[k].weight, size * items[k].profit, k)
        total += items[k].profit
        if total >= LIMIT:
            return 1
    search.whole_items, search.whole_count = search.items, search.count
    search.bundles, search.items, search.count, search.split = bundles, items, bundles.count, split
    return tick(search.run, bundles.count)
