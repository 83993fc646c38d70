"""Folds a lineup for every capacity at once, doing as little as possible for each item.

An item that leaves U unchanged is *idle*. U then bounds the sets with any number of copies of it,
and so those with the items that it dominates, which need no look at U at all.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport rounded_down, u64
from knapfast._runtime.run cimport allocate, release, reserve, tick
from knapfast._fold.survey cimport mark_changed, select_spans, take_survey
from knapfast._fold.envelope cimport Rise, loss_per_item, pace
from knapfast._fold.lineup cimport sort_batch
from knapfast._fold.shifting cimport add_item, reset
from knapfast._fold.thinning cimport thin
from knapfast._fold.trail cimport clear, close_page, collect, next_bit, record

# RISE * (1 + THINNING + 1/128) < 1, where 1/128 rise covers the noise and rounding of 2**32 items.
cdef double RISE = 0.9  # of eps
cdef double THINNING = 0.09  # rises

cdef enum:
    BATCH = 1 << 14  # items sorted exactly and folded together
    SAMPLE = 8  # the first round takes one in so many of the surplus items
    LOOKAHEAD = 32  # items whose weights set a survey's horizon
    SURVEY_PERIOD = 10  # operations per piece between two surveys
    MOST_CHANGES = 64  # between two surveys, so that their rounding stays within the allowance
    FIRST_THINNING = 32  # it may spend one of so many parts of the allowance
    MOST_SLOTS = 1 << 16


cdef inline Item* idle_slot(const Folding* folding, i64 profit) noexcept nogil:
    return folding.idle + ((<u64>profit * 0x9E3779B97F4A7C15ULL >> 40) & (folding.idle_slots - 1))


cdef inline bint dominates(Item a, Item b) noexcept nogil:
    return a.profit >= b.profit and a.weight <= b.weight


cdef inline bint is_needless(const Folding* folding, Item item) noexcept nogil:
    return (
        dominates(idle_slot(folding, item.profit)[0], item)
        or dominates(folding.lightest_idle, item)
    )


cdef int thin_if_grown(Run* run, Folding* folding) noexcept nogil:
    """Each thinning may spend a part of what is left, the smaller the more there have been."""
    cdef Envelope* envelope = &folding.envelope
    cdef double lost = 0
    if envelope.rise.share == 0 or envelope.size < folding.thinned_size * 5 // 4 + 256:
        return 0
    if thin(run, envelope, folding.spare / (FIRST_THINNING + folding.thinnings), &lost) < 0:
        return -1
    folding.lost += lost
    folding.spare -= lost
    folding.thinnings += 1
    folding.thinned_size = envelope.size
    return 0


cdef int survey_if_stale(Run* run, Folding* folding, i64 position) noexcept nogil:
    """Survey again once the items have cost several times what a survey does."""
    cdef const Item* items = folding.batch
    cdef i64 k, heaviest = 0
    if run.work < folding.next_survey and folding.changes < MOST_CHANGES:
        return 0
    for k in range(position, min(position + LOOKAHEAD, folding.batch_size)):
        heaviest = max(heaviest, items[k].weight)
    if thin_if_grown(run, folding) < 0 or take_survey(
        run, &folding.survey, &folding.envelope, items[position], heaviest + heaviest // 8
    ) < 0:
        return -1
    folding.next_survey, folding.changes = run.work + SURVEY_PERIOD * folding.envelope.size, 0
    return 0


cdef int fold_bundle(Run* run, Folding* folding, i64 position, i64 size) noexcept nogil:
    """Add the equal items from this position of the batch on as one; 1 if U changed."""
    cdef const Item* items = folding.batch + position
    cdef Item move = Item(size * items.weight, size * items.profit, folding.member_count)
    if survey_if_stale(run, folding, position) < 0:
        return -1
    cdef i64 k, count = select_spans(&folding.survey, move.weight)
    if tick(run, 1 + count + folding.survey.count // 8) < 0:
        return -1
    cdef int changed = add_item(
        run, &folding.envelope, move, next_bit(&folding.trail), folding.survey.spans, count
    )
    if changed <= 0:
        return changed
    mark_changed(&folding.survey, count)
    folding.changes += 1
    folding.member_count += size
    if reserve(
        run, <void**>&folding.members, &folding.member_room, folding.member_count, sizeof(i64)
    ) < 0:
        return -1
    for k in range(size):
        folding.members[move.index + k] = items[k].index
    return -1 if record(run, &folding.trail, &folding.envelope, move) < 0 else 1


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
    folding.next_survey, folding.lightest_idle = 0, Item(folding.capacity + 1, 0, 0)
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
            folding.rounded |= item.profit != lineup.items[position].profit
            if not is_needless(folding, item):
                folding.batch[folding.batch_size] = item
                folding.batch_size += 1
        if pace(run, position) < 0:
            return -1
        position += 1
    return position if sort_batch(run, folding.batch, folding.batch_size) == 0 else -1


cdef int prepare(Run* run, Folding* folding, i64 count, double eps) noexcept nogil:
    folding.idle_slots, folding.spare = 1, THINNING
    while folding.idle_slots < min(count, MOST_SLOTS):
        folding.idle_slots *= 2
    folding.idle = <Item*>allocate(run, folding.idle_slots, sizeof(Item))
    folding.batch = <Item*>allocate(run, min(count, BATCH), sizeof(Item))
    if folding.idle == NULL or folding.batch == NULL:
        return -1
    memset(folding.idle, 0, folding.idle_slots * sizeof(Item))
    if reset(run, &folding.envelope, folding.capacity, Rise(0, RISE * eps), count) < 0:
        return -1
    folding.lost = <double>count * loss_per_item(&folding.envelope)
    return clear(run, &folding.trail)


cdef int fold_lineup(
    Run* run, Folding* folding, const Lineup* lineup, i64 capacity, int precision, double eps
) noexcept nogil:
    """Fold the rounded items so that rise and losses stay under eps. `folding` is all zeros."""
    cdef i64 end, position = 0
    cdef double progress
    folding.capacity = capacity
    if prepare(run, folding, lineup.count, eps) < 0:
        return -1
    while position < lineup.count:
        end = fill_batch(run, folding, lineup, position, precision)
        progress = 0.5 * <double>(end - position) / <double>lineup.count
        if end < 0 or fold_round(run, folding, False, progress) < 0:
            return -1
        if fold_round(run, folding, True, progress) < 0:
            return -1
        position = end
    release(run, folding.envelope.spare)
    release(run, folding.survey.valleys)
    if close_page(run, &folding.trail, &folding.envelope) < 0:
        return -1
    return collect(run, &folding.trail, &folding.envelope)
