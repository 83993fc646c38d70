"""Folds a lineup for every capacity at once, doing as little as possible for each item.

An item that leaves U unchanged is *idle*. U then bounds the sets with any number of copies of it,
and so those with the items that it dominates, which need no look at U at all.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, rounded_down, u64
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._fold.envelope cimport Rise, pace
from knapfast._fold.lineup cimport sort_batch
from knapfast._fold.state cimport fold_item
from knapfast._fold.survey cimport (
    LOOKAHEAD, Line, is_above, is_stale, line_over, line_through, mark_changed, select_spans,
)
from knapfast._fold.tracing cimport add_member, name_members, start_tracing, survey_afresh

cdef enum:
    BATCH = 1 << 14  # items sorted exactly and folded together
    SAMPLE = 8  # the first round takes one in so many of the surplus items
    MOST_SLOTS = 1 << 16

cdef struct Folding:
    Tracing* tracing
    i64 capacity
    Item* batch
    i64 batch_size
    Item* idle  # by a hash of their profits, items that did not change U
    i64 idle_slots
    Item lightest_idle


cdef inline Item* idle_slot(const Folding* folding, i64 profit) noexcept nogil:
    return folding.idle + ((<u64>profit * 0x9E3779B97F4A7C15ULL >> 40) & (folding.idle_slots - 1))


cdef inline bint dominates(Item a, Item b) noexcept nogil:
    return a.profit >= b.profit and a.weight <= b.weight


cdef inline bint is_needless(const Folding* folding, Item item) noexcept nogil:
    return (
        dominates(idle_slot(folding, item.profit)[0], item)
        or dominates(folding.lightest_idle, item)
    )


cdef int survey_from(Run* run, Folding* folding, i64 position, Item move) noexcept nogil:
    """Survey for the move and the next few items. A negative intercept needs a tight horizon."""
    cdef const Item* items = folding.batch + position
    cdef i64 k, heaviest = 0, count = min(<i64>LOOKAHEAD, folding.batch_size - position)
    cdef Line line = line_over(items, count)
    for k in range(count):
        heaviest = max(heaviest, items[k].weight)
    if is_above(move, line):
        line = line_through(items[0])
    heaviest += heaviest // 8 if line.intercept >= 0 else 0
    return survey_afresh(run, folding.tracing, line, heaviest)


cdef int fold_bundle(Run* run, Folding* folding, i64 position, i64 size) noexcept nogil:
    """Add the equal items from this position of the batch on as one; 1 if U changed."""
    cdef Tracing* tracing = folding.tracing
    cdef const Item* items = folding.batch + position
    cdef Item move = Item(size * items.weight, size * items.profit, tracing.name_count)
    if is_stale(run, &tracing.survey) or is_above(move, tracing.survey.line):
        if survey_from(run, folding, position, move) < 0:
            return -1
    cdef i64 k, count = select_spans(&tracing.survey, move.weight)
    if tick(run, 1 + count + tracing.survey.count // 8) < 0:
        return -1
    cdef int changed = fold_item(run, &tracing.fold, move, tracing.survey.spans, count)
    if changed <= 0:
        return changed
    mark_changed(&tracing.survey, count)
    for k in range(size):
        if add_member(run, tracing, items[k].index) < 0:
            return -1
    return -1 if name_members(run, tracing, tracing.member_count - size) < 0 else 1


cdef int fold_copies(Run* run, Folding* folding, i64 position, i64 copies) noexcept nogil:
    """Add equal items in bundles of 1, 2, 4, ... and the rest."""
    cdef Item item = folding.batch[position]
    cdef i64 size = 1
    cdef int changed
    copies = 0 if is_needless(folding, item) else min(copies, folding.capacity // item.weight)
    while copies > 0:
        size = min(size, copies)
        changed = fold_bundle(run, folding, position, size)
        if changed < 0:
            return -1
        if not changed and size == 1:
            idle_slot(folding, item.profit)[0] = item
            if item.weight < folding.lightest_idle.weight:
                folding.lightest_idle = item
            break
        position += size
        copies -= size
        size *= 2
    return 0


cdef inline i64 copies_at(const Item* items, i64 count, i64 first) noexcept nogil:
    """How many equal items stand in a row from this position."""
    cdef i64 end = first + 1
    while end < count and items[end].weight == items[first].weight and (
        items[end].profit == items[first].profit
    ):
        end += 1
    return end - first


cdef int fold_round(Run* run, Folding* folding, bint second, double progress) noexcept nogil:
    """The first round adds items until they fill the capacity, then a sample; the second the rest.

    The sample draws the chords under which most of the rest stay, changing little. The round is
    this fraction of the whole run.
    """
    cdef i64 copies, weight, position = 0, room = folding.capacity, surplus = 0
    folding.tracing.survey.due, folding.lightest_idle = 0, Item(folding.capacity + 1, 0, 0)
    while position < folding.batch_size:
        copies = copies_at(folding.batch, folding.batch_size, position)
        weight = folding.batch[position].weight
        if room >= 0:
            room -= weight * min(copies, room // weight + 1)
        else:
            surplus += 1
        if (surplus % SAMPLE != 0) == second and fold_copies(run, folding, position, copies) < 0:
            return -1
        position += copies
        run.fraction = min(1.0, run.fraction + progress * <double>copies / folding.batch_size)
    return tick(run, folding.batch_size)


cdef i64 fill_batch(
    Run* run, Folding* folding, const Lineup* lineup, i64 position, int precision
) noexcept nogil:
    """Take the next items that may be needed. Returns the position after them, or -1."""
    cdef Item item
    folding.batch_size = 0
    while position < lineup.count and folding.batch_size < BATCH:
        item = lineup.items[position]
        if item.weight <= folding.capacity:
            item.profit = rounded_down(item.profit, precision)
            folding.tracing.rounded |= item.profit != lineup.items[position].profit
            if not is_needless(folding, item):
                folding.batch[folding.batch_size] = item
                folding.batch_size += 1
        if pace(run, position) < 0:
            return -1
        position += 1
    return position if sort_batch(run, folding.batch, folding.batch_size) == 0 else -1


cdef int prepare(Run* run, Folding* folding, i64 count) noexcept nogil:
    folding.idle_slots = 1
    while folding.idle_slots < min(count, MOST_SLOTS):
        folding.idle_slots *= 2
    folding.idle = <Item*>allocate(run, folding.idle_slots, sizeof(Item))
    folding.batch = <Item*>allocate(run, min(count, BATCH), sizeof(Item))
    if folding.idle == NULL or folding.batch == NULL:
        return -1
    memset(folding.idle, 0, folding.idle_slots * sizeof(Item))
    folding.lightest_idle = Item(0, 0, 0)
    return 0


cdef int fold_lineup(
    Run* run, Tracing* tracing, const Lineup* lineup, i64 capacity, int precision, double eps
) noexcept nogil:
    """Fold the rounded items so that rise and losses stay under eps."""
    cdef Folding folding
    cdef i64 end, position = 0
    cdef double progress
    folding.tracing, folding.capacity = tracing, capacity
    if prepare(run, &folding, lineup.count) < 0:
        return -1
    if start_tracing(run, tracing, capacity, Rise(0, eps, 0), lineup.count, False) < 0:
        return -1
    while position < lineup.count:
        end = fill_batch(run, &folding, lineup, position, precision)
        progress = 0.5 * <double>(end - position) / <double>lineup.count
        if end < 0 or fold_round(run, &folding, False, progress) < 0:
            return -1
        if fold_round(run, &folding, True, progress) < 0:
            return -1
        position = end
    release(run, folding.idle)
    release(run, folding.batch)
    return 0
