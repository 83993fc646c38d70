"""The break item by weighted quickselect (Balas and Zemel, 1980)."""

cdef struct Break:
    i64 position  # of the first item that does not fit; the count if all do
    i64 room  # capacity left by the items before it
    i64 profit  # of the items before it

cdef enum:
    SORTED_UP_TO = 4
    BLOCK = 64  # bits in a word
    PIVOT_SAMPLE = 24
    SAMPLED_FROM = 256


cdef inline Item median(Item a, Item b, Item c) noexcept nogil:
    if more_efficient(b, a):
        a, b = b, a
    if more_efficient(b, c):
        return b
    return a if more_efficient(c, a) else c


cdef Item choose_pivot(Run* run, const Item* items, i64 count, i64 room) noexcept nogil:
    """An item that a sample puts a little to the middle of the break, so most items drop out."""
    cdef Item sample[PIVOT_SAMPLE]
    cdef i64 k, step = count // PIVOT_SAMPLE
    cdef double left = <double>room / step
    if count < SAMPLED_FROM:
        return median(items[0], items[count // 2], items[count - 1])
    for k in range(PIVOT_SAMPLE):
        sample[k] = items[k * step + step // 2]
    sort_by_efficiency(run, sample, PIVOT_SAMPLE)
    k = 0
    while k < PIVOT_SAMPLE - 1 and sample[k].weight <= left:
        left -= sample[k].weight
        k += 1
    return sample[k + 2 if k < PIVOT_SAMPLE // 2 else k - 2]


cdef inline i64 partition(
    Run* run, Item* items, i64 count, Item pivot, bint with_ties, Item* total
) noexcept nogil:
    """Move the items more efficient than the pivot to the front; their number, or -1.

    Their total weight, which stops at 2**62, and their total profit go into `total`. A block's
    items are compared first and moved afterwards, so that no branch is unpredictable.
    """
    cdef i64 k, end, begin = 0, front = 0, weight = 0
    cdef u64 ahead, profit = 0
    cdef Item item
    while begin < count:
        ahead, end = 0, min(count, begin + BLOCK)
        for k in range(end - 1, begin - 1, -1):
            item = items[k]
            ahead += ahead + (
                not more_efficient(pivot, item) if with_ties else more_efficient(item, pivot)
            )
        while ahead:
            k, ahead = begin + lowest_bit(ahead), ahead & (ahead - 1)
            item = items[k]
            items[k] = items[front]
            items[front] = item
            weight, profit = min(weight + item.weight, (<i64>1) << 62), profit + item.profit
            front += 1
        if tick(run, end - begin) < 0:
            return -1
        begin = end
    total[0] = Item(weight, <i64>profit, 0)
    return front


cdef inline void take_while_fitting(const Item* items, i64 end, Break* found) noexcept nogil:
    """Take items in order up to `end`, while they fit."""
    cdef i64 i = found.position, room = found.room, profit = found.profit
    while i < end and items[i].weight <= room:
        room -= items[i].weight
        profit += items[i].profit
        i += 1
    found[0] = Break(i, room, profit)


cdef int find_break(Run* run, Item* items, i64 count, i64 capacity, Break* found) noexcept nogil:
    """Permute the items so that none before the break is less efficient, none after it more.

    Items end up roughly in order near the break. Linear time, unless the pivots are so poor that
    a sort takes over.
    """
    cdef i64 end = count, allowance = 8 * count, length, front
    cdef Item* rest
    cdef Item pivot, total
    cdef bint tied
    found[0] = Break(0, capacity, 0)
    while end - found.position > SORTED_UP_TO and allowance > 0:
        rest, length = items + found.position, end - found.position
        allowance -= length
        pivot = choose_pivot(run, rest, length, found.room)
        front = partition(run, rest, length, pivot, False, &total)
        tied = front == 0
        if tied:
            front = partition(run, rest, length, pivot, True, &total)
        if front < 0:
            return -1
        if total.weight <= found.room:
            found[0] = Break(
                found.position + front, found.room - total.weight, found.profit + total.profit
            )
        elif tied:
            take_while_fitting(items, end, found)
            return 0
        else:
            end = found.position + front
    if sort_by_efficiency(run, items + found.position, end - found.position) < 0:
        return -1
    take_while_fitting(items, end, found)
    return 0
