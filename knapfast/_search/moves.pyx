"""Lists a search's moves: see moves.pxd."""

from knapfast._runtime.run cimport allocate, tick
from knapfast._runtime.sorting cimport sort_by_efficiency
from knapfast._search.search cimport append


cdef i64 apply_toll(Search* search, Moves* moves, Item* items) noexcept nogil:
    """Sort a copy of the free items by tolled profit and find the origin; its size, or -1."""
    cdef i64 i, position, split = 0
    cdef State* origin = &moves.origin
    origin.z = min(moves.toll, 0)
    for i in range(search.count):
        items[i] = Item(search.items[i].weight, search.items[i].profit - moves.toll, i)
        if i < search.split:
            origin.x -= items[i].weight
            origin.y -= search.items[i].profit
            origin.z -= items[i].profit
        if tick(search.run, 1) < 0:
            return -1
    if sort_by_efficiency(search.run, items, search.count) < 0:
        return -1
    for i in range(search.count):
        position, items[i].index = items[i].index, search.items[items[i].index].index
        if split == i and items[i].profit > 0 and origin.x + items[i].weight <= search.room:
            split += 1
            origin.x += items[i].weight
            origin.y += items[i].profit + moves.toll
            origin.z += items[i].profit
        if (i < split) != (position < search.split):
            if append(search.run, &moves.origin_flips, items[i].index) < 0:
                return -1
        if tick(search.run, 1) < 0:
            return -1
    return split


cdef int list_moves(Search* search, Moves* moves) noexcept nogil:
    """Fill in moves, zeroed but for the toll, for the free items, which must be sorted."""
    cdef Item* copy = <Item*>allocate(search.run, search.count, sizeof(Item))
    cdef i64 i, split = search.split
    if copy == NULL:
        return -1
    if moves.toll:
        split = apply_toll(search, moves, copy)
        if split < 0:
            return -1
    for i in range(search.count):
        if not moves.toll:
            copy[i] = search.items[i]
        moves.droppable += copy[i].weight if i < split else 0
        if tick(search.run, 1) < 0:
            return -1
    for i in range(split // 2):
        copy[i], copy[split - 1 - i] = copy[split - 1 - i], copy[i]
    moves.next[DROP], moves.end[DROP] = copy, copy + split
    moves.next[ADD], moves.end[ADD] = copy + split, copy + search.count
    moves.pivot = next_slope(moves, ADD) if moves.toll else search.pivot
    return 0


cdef int draft_move(Search* search, const Moves* moves, i64 index) noexcept nogil:
    """Add a move's items to the draft."""
    if index >= 0:
        return append(search.run, &search.draft, index)
    cdef const i64* parts = moves.bundles.data + 3 * (-1 - index)
    if draft_move(search, moves, parts[0]) < 0:
        return -1
    return draft_move(search, moves, parts[1])
