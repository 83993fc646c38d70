"""Bundles equal moves.

Of three equal moves, two can be tied into one of twice the size: any number from 0 to 3 can
still be made. Bundles are bundled again, with each other and with items equal to them, so k
equal items leave O(log k) moves.
"""


cdef int tie_moves(Run* run, Moves* moves, Item a, Item b, Item* out) noexcept nogil:
    out[0] = Item(2 * a.weight, 2 * a.profit, -1 - moves.pairs.count // 2)
    return append(run, &moves.pairs, a.index, 1) or append(run, &moves.pairs, b.index, 1)


cdef i64 bundle(
    Run* run, Moves* moves, const Item* items, i64 count, i64 capacity, Item* out
) noexcept nogil:
    """Write moves for items of one efficiency to `out`, lightest first; their number, or -1."""
    # Items and new bundles are two queues in order of weight. At most count - 1 bundles arise.
    cdef Item* queue = <Item*>allocate(run, 2 * count, sizeof(Item))
    cdef i64 single = 0, first = count, last = count, written = 0
    cdef Item item
    if queue == NULL or copy_by_weight(run, items, count, queue) < 0:
        return -1
    while single < count or first < last:
        if first == last or (single < count and queue[single].weight <= queue[first].weight):
            item = queue[single]
            single += 1
        else:
            item = queue[first]
            first += 1
        if written < 2 or out[written - 2].weight < item.weight:
            out[written] = item
            written += 1
        else:
            written -= 1
            if 2 * item.weight <= capacity:
                if tie_moves(run, moves, out[written], item, queue + last) < 0:
                    return -1
                last += 1
        if tick(run, 1) < 0:
            return -1
    release(run, queue)
    return written


cdef inline bint as_efficient(Item a, Item b) noexcept nogil:
    return not more_efficient(a, b) and not more_efficient(b, a)


cdef int bundle_side(Run* run, Moves* moves, int side, i64 capacity) noexcept nogil:
    cdef Item* begin = moves.next[side]
    cdef Item* out = begin
    cdef Item* end
    cdef i64 written
    while begin != moves.end[side]:
        end = begin + 1
        while end != moves.end[side] and as_efficient(begin[0], end[0]):
            end += 1
        if end - begin < 3:
            out[0], written, end = begin[0], 1, begin + 1
        else:
            written = bundle(run, moves, begin, end - begin, capacity, out)
        if written < 0 or tick(run, 1) < 0:
            return -1
        out, begin = out + written, end
    moves.end[side] = out
    return 0


cdef int bundle_moves(Run* run, Moves* moves, i64 capacity) noexcept nogil:
    """Bundle each run of equally efficient moves in place. No set weighs over `capacity`."""
    if moves.changes != NULL:
        return 0
    return bundle_side(run, moves, DROP, capacity) or bundle_side(run, moves, ADD, capacity)
