"""Finds a set that fills the capacity, among the items that lie on or near the break item's line.

Where many items are as efficient as the break item, the bound is hardly in doubt and the work is to
find a set that meets it. Differencing (Karmarkar and Karp, 1982) ties the two heaviest *parts* so
that exactly one is taken, which leaves one part that weighs their difference. When a part is no
heavier than the capacity is off the middle of all sums, it is settled towards that middle
instead. The few light parts that remain are searched in full. This step proves nothing.
"""

cdef enum:
    FEWEST_PARTS = 12
    STAGGERED = 8

# A part is known by the rank of its first item, and is taken if that item is.
cdef struct Parts:
    Heap heap  # a part's weight and profit are what taking it adds
    i64 weight  # of all in the heap
    i64 capacity  # that is left if none is taken
    i64 gain  # if none is taken
    Item* ties  # in the order made: the rank `index` is taken unless the rank `weight` is
    i64 tie_count
    Item* equals  # room for parts of one weight
    u8* taken  # by rank


cdef inline i64 outward(const Search* search, i64 k) noexcept nogil:
    """The position of the k-th free item from the break, on each side in turn."""
    cdef i64 both = min(search.split, search.count - search.split)
    if k < 2 * both:
        return search.split - 1 - k // 2 if k % 2 else search.split + k // 2
    return k if both == search.split else search.count - 1 - k


cdef inline double spare_cost(const Search* search) noexcept nogil:
    """How far under the break item's line a set may lie and still be better."""
    return <double>search.break_item.profit / search.break_item.weight * search.room - search.gain


cdef i64 rank_by_cost(const Search* search, Keyed* ranked, i64 most) noexcept nogil:
    """Of so many items from the break, list those close to the break item's line; how many, or -1.

    The closest come first, and the bits of their distances are the keys.
    """
    cdef double cost, slope = <double>search.break_item.profit / search.break_item.weight
    cdef double close = spare_cost(search) / 2
    cdef i64 k, position, count = 0
    for k in range(most):
        position = outward(search, k)
        cost = fabs(search.items[position].profit - slope * search.items[position].weight)
        if cost <= close:
            ranked[count].index = position
            memcpy(&ranked[count].key, &cost, sizeof(u64))
            count += 1
        if tick(search.run, 1) < 0:
            return -1
    return count if count < FEWEST_PARTS or sort_keyed(search.run, ranked, count) == 0 else -1


cdef i64 count_level(const Search* search, const Keyed* ranked, i64 most) noexcept nogil:
    """How many of the ranked items can be flipped at random, and still leave a better set."""
    cdef double cost, allowance = 2 * spare_cost(search)
    cdef i64 k
    for k in range(most):
        memcpy(&cost, &ranked[k].key, sizeof(u64))
        allowance -= cost
        if allowance < 0:
            return k
    return most


cdef inline void push_part(Parts* parts, Item part) noexcept nogil:
    push(&parts.heap, part)
    parts.weight += part.weight


cdef inline Item pop_part(Parts* parts) noexcept nogil:
    parts.weight -= parts.heap.items[0].weight
    return pop(&parts.heap)


cdef inline void take_part(Parts* parts, Item part) noexcept nogil:
    parts.capacity -= part.weight
    parts.gain += part.profit


cdef inline void settle_part(Parts* parts, Item part, bint taken) noexcept nogil:
    parts.taken[part.index] = taken
    if taken:
        take_part(parts, part)


cdef void tie_parts(Parts* parts, Item first, Item second) noexcept nogil:
    take_part(parts, second)
    parts.ties[parts.tie_count] = Item(first.index, 0, second.index)
    parts.tie_count += 1
    cdef Item part = Item(first.weight - second.weight, first.profit - second.profit, first.index)
    if part.weight:
        push_part(parts, part)
    else:
        settle_part(parts, part, part.profit > 0)


cdef void tie_heaviest(Parts* parts, i64 left) noexcept nogil:
    """Tie the heaviest parts. Equal ones would cancel out, so they prefer slightly lighter ones."""
    cdef i64 count = 0, weight = parts.heap.items[0].weight
    while parts.heap.count > left and parts.heap.items[0].weight == weight:
        parts.equals[count] = pop_part(parts)
        count += 1
    while count:
        if count > 1 and not weight - weight // 8 <= parts.heap.items[0].weight < weight:
            tie_parts(parts, parts.equals[count - 1], parts.equals[count - 2])
            count -= 2
        else:
            tie_parts(parts, parts.equals[count - 1], pop_part(parts))
            count -= 1


cdef int reduce_parts(Run* run, Parts* parts, i64 left) noexcept nogil:
    """Settle or tie the heaviest part until so many are left, at least three."""
    cdef i64 surplus, count, second
    while parts.heap.count > left:
        surplus, count = parts.capacity - parts.weight // 2, parts.heap.count
        second = max(parts.heap.items[1].weight, parts.heap.items[2].weight)
        if max(surplus, -surplus) < second // 2:
            tie_heaviest(parts, left)
        else:
            settle_part(parts, pop_part(parts), surplus > 0)
        if tick(run, 8 * (count - parts.heap.count)) < 0:
            return -1
    return 0


cdef void stagger(Parts* parts) noexcept nogil:
    """Tie the heavier half of the first parts to the lighter half.

    Where all weights are of one magnitude, no other parts would be of the next smaller one.
    """
    cdef int k
    for k in range(2 * STAGGERED):
        parts.equals[k] = pop_part(parts)
    for k in range(STAGGERED):
        tie_parts(parts, parts.equals[k], parts.equals[2 * STAGGERED - 1 - k])


cdef i64 list_parts(
    const Search* search, const Keyed* ranked, i64 count, Parts* parts
) noexcept nogil:
    """Make a part of each of the first items, while they weigh under 2**62; how many, or -1."""
    cdef i64 rank, listed = 0, total = 0
    cdef Item item
    parts.heap.items = <Item*>allocate(search.run, count, 3 * sizeof(Item) + sizeof(u8))
    if parts.heap.items == NULL:
        return -1
    parts.ties, parts.equals = parts.heap.items + count, parts.heap.items + 2 * count
    parts.taken = <u8*>(parts.heap.items + 3 * count)
    for rank in range(count):
        item = search.items[ranked[rank].index]
        if (total + item.weight) >> 62:
            break
        if ranked[rank].index < search.split:
            take_part(parts, Item(-item.weight, -item.profit, 0))
        push_part(parts, Item(item.weight, item.profit, rank))
        listed, total = listed + 1, total + item.weight
        if listed == 2 * STAGGERED and count > 4 * listed:
            stagger(parts)
        if tick(search.run, 1) < 0:
            return -1
    return listed


cdef int accept_parts(
    Search* search, const Keyed* ranked, i64 count, Parts* parts, Subset best
) noexcept nogil:
    cdef i64 k
    for k in range(parts.heap.count):
        parts.taken[parts.heap.items[k].index] = best.members >> k & 1
    for k in range(parts.tie_count - 1, -1, -1):
        parts.taken[parts.ties[k].index] = not parts.taken[parts.ties[k].weight]
    for k in range(count):
        if parts.taken[k] != (ranked[k].index < search.split):
            if propose(search, search.items[ranked[k].index].index) < 0:
                return -1
    accept_candidate(search, parts.gain + best.profit)
    return 0


cdef int try_fill(Search* search, const Keyed* ranked, i64 count, int left) noexcept nogil:
    """Difference the first `count` ranked items down to `left` parts, and search those."""
    cdef Parts parts = Parts(Heap(NULL, 0), 0, search.room, 0, NULL, 0, NULL, NULL)
    cdef Subset best
    count = list_parts(search, ranked, count, &parts)
    if count < 0 or reduce_parts(search.run, &parts, left) < 0:
        return -1
    if parts.capacity < 0:
        return 0
    if best_subset(search.run, parts.heap.items, parts.heap.count, parts.capacity, &best) < 0:
        return -1
    if parts.gain + best.profit <= search.gain:
        return 0
    return accept_parts(search, ranked, count, &parts, best)


cdef int fill_by_differencing(Search* search, i64 budget) noexcept nogil:
    """Try ever more items and parts, within about `budget` operations."""
    cdef Run* run = search.run
    cdef i64 level, count = min(search.count, budget // 8)
    cdef Keyed* ranked = <Keyed*>allocate(run, count, sizeof(Keyed))
    cdef i64 since = mark(run)
    cdef int left = FEWEST_PARTS
    count = -1 if ranked == NULL else rank_by_cost(search, ranked, count)
    while left <= MOST_PARTS and (<i64>8) << (left // 2) <= budget and not proven(search):
        level = count_level(search, ranked, min(count, (<i64>1) << (left // 2)))
        if level < left:
            break
        if try_fill(search, ranked, level, left) < 0:
            return -1
        unwind(run, since)
        left += 2
    return min(count, 0)
