"""Lists a search's moves: see moves.pxd."""

from libc.string cimport memset

from knapfast._runtime.run cimport allocate, tick
from knapfast._runtime.sorting cimport sort_by_efficiency
from knapfast._search.search cimport append
from knapfast._search.toll cimport tolled


cdef i64 apply_toll(Search* search, Moves* moves, Item* items) noexcept nogil:
    """Sort a copy of the free items by tolled profit and find the origin; its size, or -1."""
    cdef i64 i, position, units, split = 0
    cdef State* origin = &moves.origin
    cdef Item item
    origin.z = moves.toll.credit
    for i in range(search.count):
        item = search.items[i]
        units = units_of(moves.toll.density, item.weight)
        items[i] = Item(item.weight, tolled(moves.toll, item.profit, units), i)
        if i < search.split:
            origin.x -= items[i].weight
            origin.y -= item.profit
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
            origin.y += search.items[position].profit
            origin.z += items[i].profit
        if (i < split) != (position < search.split):
            if append(search.run, &moves.origin_flips, items[i].index) < 0:
                return -1
        if tick(search.run, 1) < 0:
            return -1
    return split


cdef int place_leads(Search* search, Moves* moves, GroupMove* groups, Item* leads) noexcept nogil:
    """Put in line each group's first free item on each side, going outwards from the break."""
    cdef i64 k, number
    cdef Item item
    cdef int side
    for side in range(2):
        moves.next[side] = leads
        for k in range(search.count - search.split if side == ADD else search.split):
            item = search.items[search.split + k if side == ADD else search.split - 1 - k]
            number = search.menu.changes[item.index].group
            if side == DROP and item.weight > groups[number].droppable:
                moves.droppable += item.weight - groups[number].droppable
                groups[number].droppable = item.weight
            if groups[number].leads[side] == NULL:
                groups[number].leads[side] = leads
                leads[0] = Item(item.weight, item.profit, number)
                leads += 1
            if tick(search.run, 1) < 0:
                return -1
        moves.end[side] = leads
    return 0


cdef int list_groups(Search* search, Moves* moves) noexcept nogil:
    cdef const Menu* menu = search.menu
    cdef i64 k, count = menu.group_count
    cdef GroupMove* groups = <GroupMove*>allocate(
        search.run, count * (sizeof(GroupMove) + 2 * sizeof(Item)) + menu.widest * sizeof(State), 1
    )
    if groups == NULL:
        return -1
    memset(groups, 0, count * sizeof(GroupMove))
    for k in range(menu.count):
        groups[menu.changes[k].group].end = k + 1
    for k in range(1, count):
        groups[k].begin = groups[k - 1].end
    moves.menu, moves.groups, moves.pivot = menu, groups, search.pivot
    moves.choices = <State*>(groups + count)
    return place_leads(search, moves, groups, <Item*>(moves.choices + menu.widest))


cdef bint has_hope(Search* search, const Moves* moves, const GroupMove* group) noexcept nogil:
    cdef i64 k
    for k in range(group.begin, group.end):
        if not hopeless(search, moves, listed_change(moves.menu, k)):
            return True
    return False


cdef void skip_groups(Search* search, Moves* moves, int side) noexcept nogil:
    """Pass the leads of the groups that have been tried, or whose changes are all hopeless."""
    cdef const GroupMove* group
    while moves.next[side] != moves.end[side]:
        group = moves.groups + moves.next[side].index
        if is_left(moves, group):
            if has_hope(search, moves, group):
                return
            moves.droppable -= group.droppable
        moves.next[side] += 1


cdef i64 list_choices(Search* search, Moves* moves, i64 group) noexcept nogil:
    """Take a group's changes that are not hopeless, or else its first; their number."""
    cdef i64 k, count = 0, begin = moves.groups[group].begin
    for k in range(begin, moves.groups[group].end):
        moves.choices[count] = listed_change(moves.menu, k)
        count += not hopeless(search, moves, moves.choices[count])
    if count == 0:
        moves.choices[0] = listed_change(moves.menu, begin)
    moves.droppable -= moves.groups[group].droppable
    return max(count, 1)


cdef int list_moves(Search* search, Moves* moves) noexcept nogil:
    """Fill in moves, zeroed but for the toll, for the free items, which must be sorted."""
    if search.menu != NULL:
        return list_groups(search, moves)
    cdef Item* copy = <Item*>allocate(search.run, search.count * sizeof(Item) + sizeof(State), 1)
    cdef i64 i, split = search.split
    if copy == NULL:
        return -1
    moves.choices = <State*>(copy + search.count)
    if moves.toll.rate:
        split = apply_toll(search, moves, copy)
        if split < 0:
            return -1
    for i in range(search.count):
        if not moves.toll.rate:
            copy[i] = search.items[i]
        moves.droppable += copy[i].weight if i < split else 0
        if tick(search.run, 1) < 0:
            return -1
    for i in range(split // 2):
        copy[i], copy[split - 1 - i] = copy[split - 1 - i], copy[i]
    moves.next[DROP], moves.end[DROP] = copy, copy + split
    moves.next[ADD], moves.end[ADD] = copy + split, copy + search.count
    moves.pivot = next_slope(moves, ADD) if moves.toll.rate else search.pivot
    return 0


cdef int draft_move(Search* search, const Moves* moves, i64 index) noexcept nogil:
    """Add a choice's items to the draft."""
    if moves.menu != NULL:
        return append(search.run, &search.draft, moves.menu.changes[index].option)
    if index >= 0:
        return append(search.run, &search.draft, index)
    cdef const i64* parts = moves.bundles.data + 3 * (-1 - index)
    if draft_move(search, moves, parts[0]) < 0:
        return -1
    return draft_move(search, moves, parts[1])
