"""Lists the changes that could be part of a better set (after Pisinger, 1995).

An option's *shortfall* is how far it lies under the line with the pivot's slope through its
group's base. Any set gains at most the LP bound less its options' shortfalls. Most options fall
short by more than the gap, so only the others are sorted.
"""

from knapfast._runtime.arithmetic cimport Item, Wide, height, product, u64, wide_less, wide_subtract
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport Run, allocate, reserve, tick
from knapfast._runtime.sorting cimport sort_keyed
from knapfast._groups.heap cimport Ranked, offer, ranked
from knapfast._search.search cimport Change, rule_out

cdef enum:
    FEW = 3  # narrow moves reach the most sets for their work


cdef inline Change change_to(const Source* source, i64 base, i64 option, i64 group) noexcept nogil:
    cdef const Problem* problem = source.problem
    return Change(
        problem.weights[option] - problem.weights[base],
        problem.profits[option] - problem.profits[base], option, group,
    )


cdef inline Wide notable_level(const Search* search, const Source* source, i64 base) noexcept nogil:
    """Under this height an option does not even raise the record of what is set aside."""
    return height(
        search.pivot, source.problem.weights[base] + search.room,
        source.problem.profits[base] + max(search.gain, search.set_aside) + 1,
    )


cdef i64 gather_all(const Search* search, const Source* source, i64 number) noexcept nogil:
    """Put a group's notable options into `order`; their number."""
    cdef const i64* weights = source.problem.weights
    cdef const i64* profits = source.problem.profits
    cdef Group group = source.problem.groups[number]
    cdef Item pivot = search.pivot
    cdef Wide notable = notable_level(search, source, source.bases[number])
    cdef i64 k, count = 0
    for k in range(group.begin, group.end):
        if not wide_less(height(pivot, weights[k], profits[k]), notable):
            source.order[count].index, count = k, count + 1
    return count


cdef i64 gather_best(const Search* search, const Source* source, i64 number) noexcept nogil:
    """The same for only the few of least shortfall, besides the base."""
    cdef const i64* weights = source.problem.weights
    cdef const i64* profits = source.problem.profits
    cdef Group group = source.problem.groups[number]
    cdef Item pivot = search.pivot
    cdef i64 k, count = 0, base = source.bases[number]
    cdef Wide level, floor = wide_subtract(notable_level(search, source, base), product(1, 1))
    cdef Ranked heap[FEW]
    for k in range(group.begin, group.end):
        level = height(pivot, weights[k], profits[k])
        if wide_less(floor, level) and weights[k] != weights[base]:
            offer(heap, count, FEW, ranked(level, k))
            count = min(count + 1, <i64>FEW)
            if count == FEW:
                floor = heap[0].height
    for k in range(count):
        source.order[k].index = heap[k].index
    return count


cdef i64 sift(Search* search, const Source* source, i64 base, i64 count) noexcept nogil:
    """Keep in `order` the options that are not hopeless or beaten by the base; their number."""
    cdef i64 k, kept = 0
    cdef Change change
    for k in range(count):
        change = change_to(source, base, source.order[k].index, 0)
        if (change.weight < 0 or change.profit > 0) and change.weight <= source.heaviest:
            if not rule_out(search, search.pivot, change.weight, change.profit):
                source.order[kept] = Keyed(<u64>(change.weight + ((<i64>1) << 62)), change.option)
                kept += 1
    return kept


cdef int list_group(
    Search* search, const Source* source, i64 group, bint few, Menu* menu
) noexcept nogil:
    """Add a group to the menu if any of its changes is free: all those, or only a few."""
    cdef Run* run = search.run
    cdef i64 k, count, first = menu.count, end = first
    cdef Change change
    count = gather_best(search, source, group) if few else gather_all(search, source, group)
    count = sift(search, source, source.bases[group], count)
    if count == 0:
        return tick(run, source.problem.groups[group].end - source.problem.groups[group].begin)
    if reserve(run, <void**>&menu.changes, &menu.room, first + count + 32, sizeof(Change)) < 0:
        return -1
    if sort_keyed(run, source.order, count) < 0:
        return -1
    for k in range(count):
        change = change_to(source, source.bases[group], source.order[k].index, menu.group_count)
        if end == first or change.profit > menu.changes[end - 1].profit:
            end -= end > first and change.weight == menu.changes[end - 1].weight
            menu.changes[end] = change
            end += 1
    menu.count, menu.widest = end, max(menu.widest, end - first)
    menu.group_count += 1
    return tick(run, source.problem.groups[group].end - source.problem.groups[group].begin)


cdef int offer_menu(Search* search, const Menu* menu) noexcept nogil:
    """Make the menu's changes the search's free items."""
    cdef Item* items = <Item*>allocate(search.run, menu.count, sizeof(Item))
    cdef i64 k, split = 0, end = menu.count
    cdef Change change
    if items == NULL:
        return -1
    for k in range(menu.count):
        change = menu.changes[k]
        if change.weight < 0:
            items[split] = Item(-change.weight, -change.profit, k)
            split += 1
        else:
            end -= 1
            items[end] = Item(change.weight, change.profit, k)
    search.menu, search.items, search.count, search.split = menu, items, menu.count, split
    return tick(search.run, menu.count)
