"""A table of least weight by profit, to which the items of one profit are added all at once.

Entry i is the lightest set found whose nominal profit is at least i pitches. Items of one profit
are taken lightest first, so their weight is convex in their number. Among entries a whole number
of those profits apart, the best entry to extend therefore never moves back as the target moves
forward, and a search by halving finds all of them in O(log copies) steps each.
"""

from knapfast._runtime.arithmetic cimport Item, i64, scale_down, scale_up
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport Run, allocate, mark, tick, unwind
from knapfast.geometry._staircase cimport add_step, copy_points, rows_of
from knapfast.geometry._unions cimport NOTHING, Links, Unions, make_links, prune, unite

cdef enum:
    FEW_COPIES = 7  # up to here, trying every number of copies beats the search

cdef struct Class:  # items of one nominal profit
    i64 begin
    i64 count
    i64 pitch
    i64 multiple  # their nominal profit, in pitches

cdef struct Table:
    Run* run
    Links* unions
    i64 capacity
    i64 cap  # the greatest nominal profit of interest
    i64 pitch
    i64 length
    Item* sets  # with their true profits
    Item* spare
    i64* weights  # of `sets`, side by side for the search
    i64* taken  # for each entry, how many copies of the class being added it takes
    Item* bundles  # the lightest 0, 1, 2, ... items of that class
    i64* bundle_weights


cdef int change_pitch(Table* table, i64 pitch) noexcept nogil:
    """Round every nominal profit down to a multiple of the new pitch."""
    cdef i64 i
    table.length = scale_down(table.length - 1, table.pitch, pitch) + 1
    for i in range(table.length):
        table.spare[i] = table.sets[scale_up(i, pitch, table.pitch)]
        table.weights[i] = table.spare[i].weight
        if tick(table.run, 4) < 0:
            return -1
    table.sets, table.spare, table.pitch = table.spare, table.sets, pitch
    return 0


cdef i64 bundle(Table* table, const Item* items, i64 count) noexcept nogil:
    """Fill in the bundles that fit; return the number of items in the largest, or -1."""
    cdef Item total = Item(0, 0, NOTHING)
    cdef i64 k = 0
    if make_links(table.run, table.unions, count) < 0:
        return -1
    while True:
        table.bundles[k], table.bundle_weights[k] = total, total.weight
        if k == count or total.weight + items[k].weight > table.capacity:
            return k
        total.weight += items[k].weight
        total.profit += items[k].profit
        total.index = unite(table.unions, total.index, items[k].index)
        k += 1
        if tick(table.run, 2) < 0:
            return -1


cdef inline i64 best_copies(
    const Table* table, i64 entry, i64 multiple, i64 fewest, i64 most
) noexcept nogil:
    """The least number of copies in a range that reaches the entry most lightly."""
    cdef const i64* weights = table.weights
    cdef const i64* bundle_weights = table.bundle_weights
    cdef i64 k, weight, best = fewest, source = entry - fewest * multiple
    cdef i64 lightest = weights[max(source, 0)] + bundle_weights[fewest]
    for k in range(fewest + 1, most + 1):
        source -= multiple
        weight = weights[max(source, 0)] + bundle_weights[k]
        best = k if weight < lightest else best
        lightest = min(lightest, weight)
    return best


cdef int search_rows(
    Table* table, i64 length, i64 multiple, i64 copies, i64 first, i64 period, i64 gap
) noexcept nogil:
    """Fill in `taken` for every `period`th row of `multiple` entries, from row `first` on.

    Unless `gap` is 0, the rows that far above and below are known, and bound each search.
    """
    cdef i64 entry, fewest, most, row = first, reach = gap * multiple
    while row * multiple < length:
        for entry in range(row * multiple, min((row + 1) * multiple, length)):
            fewest, most = 0, min(copies, row + 1)
            if entry >= table.length:
                fewest = (entry - table.length) // multiple + 1
            if gap:
                most = min(most, table.taken[entry - reach] + gap)
                if entry + reach < length:
                    fewest = max(fewest, table.taken[entry + reach] - gap)
            table.taken[entry] = best_copies(table, entry, multiple, fewest, most)
            if tick(table.run, 1 + (most - fewest) // 2) < 0:
                return -1
        row += period
    return 0


cdef int choose_copies(Table* table, i64 length, i64 multiple, i64 copies) noexcept nogil:
    """Fill in `taken`: rows far apart by trying everything, then those halfway between."""
    cdef i64 gap = 1
    while copies > FEW_COPIES and 4 * gap < copies:
        gap *= 2
    if search_rows(table, length, multiple, copies, 0, gap, 0) < 0:
        return -1
    while gap > 1:
        gap //= 2
        if search_rows(table, length, multiple, copies, gap, 2 * gap, gap) < 0:
            return -1
    return 0


cdef int add_class(Table* table, const Item* items, Class group) noexcept nogil:
    """Let every entry take any number of the class's items."""
    cdef i64 copies = bundle(table, items + group.begin, group.count)
    cdef i64 entry, longest = table.cap // table.pitch + 1, length = longest
    cdef Item source, extra
    if copies < 0:
        return -1
    if copies <= (longest - table.length) // group.multiple:
        length = table.length + copies * group.multiple
    if choose_copies(table, length, group.multiple, copies) < 0:
        return -1
    if make_links(table.run, table.unions, length) < 0:
        return -1
    for entry in range(length - 1, -1, -1):  # downwards, so that every source is still the old one
        if table.taken[entry]:
            source = table.sets[max(entry - table.taken[entry] * group.multiple, 0)]
            extra = table.bundles[table.taken[entry]]
            table.weights[entry] = source.weight + extra.weight
            if table.weights[entry] > table.capacity:
                length = entry
            else:
                table.sets[entry] = Item(
                    table.weights[entry],
                    source.profit + extra.profit,
                    unite(table.unions, source.index, extra.index),
                )
            if tick(table.run, 2) < 0:
                return -1
    table.length = length
    return 0


cdef int open_table(Table* table, const Class* classes, i64 count) noexcept nogil:
    """Allocate the table, holding the empty set alone. The caller unwinds."""
    cdef i64 k, room = 1, copies = 0
    for k in range(count):
        room, copies = max(room, table.cap // classes[k].pitch + 1), max(copies, classes[k].count)
    table.sets = <Item*>allocate(table.run, room, sizeof(Item))
    table.spare = <Item*>allocate(table.run, room, sizeof(Item))
    table.weights = <i64*>allocate(table.run, room, sizeof(i64))
    table.taken = <i64*>allocate(table.run, room, sizeof(i64))
    table.bundles = <Item*>allocate(table.run, copies + 1, sizeof(Item))
    table.bundle_weights = <i64*>allocate(table.run, copies + 1, sizeof(i64))
    if tick(table.run, count) < 0:  # also after an allocation has failed
        return -1
    table.sets[0], table.weights[0] = Item(0, 0, NOTHING), 0
    table.length, table.pitch = 1, 1
    return 0


cdef i64 fill(Table* table, const Item* items, const Class* classes, i64 count) noexcept nogil:
    """Add every class, then turn `sets` into a staircase. Returns its length, or -1."""
    cdef i64 k, since = table.unions.count, live = 0, steps = 0
    if open_table(table, classes, count) < 0:
        return -1
    for k in range(count):
        if classes[k].pitch != table.pitch and change_pitch(table, classes[k].pitch) < 0:
            return -1
        if add_class(table, items, classes[k]) < 0:
            return -1
        if table.unions.count - since > 2 * live + 4 * table.length:
            if prune(table.run, table.unions, since, table.sets, table.length) < 0:
                return -1
            live = table.unions.count - since
    for k in range(table.length):
        steps = add_step(table.sets, steps, table.sets[k])
        if tick(table.run, 1) < 0:
            return -1
    return steps


def fill_table(items, classes, i64 cap, i64 capacity, Unions unions not None):
    """The staircase of the lightest sets for each nominal profit up to `cap`.

    A row of `classes` is (begin, count, pitch, multiple): the items from `begin` on, lightest
    first, each of nominal profit pitch * multiple. A change of pitch loses less than the new one.
    """
    cdef Limits limits = unions.limits
    cdef Table table
    table.run, table.unions, table.cap, table.capacity = &limits.run, &unions.links, cap, capacity
    cdef const Item* rows = rows_of(items)
    cdef const Class* class_rows = <const Class*>int64_data(classes)
    cdef i64 steps, count = len(classes), since = mark(table.run)
    try:
        with nogil:
            steps = fill(&table, rows, class_rows, count)
        limits.finish(-(steps < 0))
        staircase = limits.empty((steps, 3))
        limits.finish(copy_points(table.run, rows_of(staircase), table.sets, steps))
        return staircase
    finally:
        unwind(table.run, since)
