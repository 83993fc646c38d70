# Folds a lineup for every capacity at once, doing as little as possible for each item.
#
# An item that leaves U unchanged is *idle*. U then bounds the sets with any number of copies of it,
# and so those with the items that it dominates, which need no look at U at all.
#
# A *chain* is a run of equally efficient items whose weights are multiples of the first, and whose
# sums leave out no multiple up to their total: equal items, for one. If the sums so far are all the
# multiples under m, a bundle of at most m extends them without a gap. So O(log) bundles have the
# same sums as the chain.

cdef enum:
    ITEM_BATCH = 1 << 14  # items sorted exactly and folded together
    LOOKAHEAD = 256  # items that set a survey's line and horizon
    MANY = 32  # items that a probe stands for
    FEW = 4
    SAMPLE = 16  # a sample has one in so many chains
    EARLY_SAMPLE = 64  # and an early one about so many in all
    REWRITES = 16  # moves in a row that rewrite half of U, which call for an early sample
    MOST_SLOTS = 1 << 16

cdef struct Folding:
    Tracing* tracing
    Survey survey
    bint rounded  # whether any profit was
    i64 capacity
    Item* batch
    i64 batch_size
    u8* added  # for the first item of each chain in the batch
    double share  # of the whole run, for each item in it
    Item* idle  # by a hash of their profits, items that did not change U
    i64 idle_slots
    Item lightest_idle
    i64 probed[2]  # where the items end that the last probes stood for


cdef inline Item* idle_slot(const Folding* folding, i64 profit) noexcept nogil:
    return folding.idle + ((<u64>profit * 0x9E3779B97F4A7C15ULL >> 40) & (folding.idle_slots - 1))


cdef inline bint dominates(Item a, Item b) noexcept nogil:
    return a.profit >= b.profit and a.weight <= b.weight


cdef inline bint is_needless(const Folding* folding, Item item) noexcept nogil:
    return (
        dominates(idle_slot(folding, item.profit)[0], item)
        or dominates(folding.lightest_idle, item)
    )


cdef int survey_afresh(Run* run, Folding* folding, ItemLine line, i64 horizon) noexcept nogil:
    """Thinning voids cells, so it comes first. It looks where U has changed since the last time."""
    cdef Survey* survey = &folding.survey
    cdef Fold* fold = &folding.tracing.fold
    cdef i64 count
    if survey.count == 0:
        if thin_now_and_then(run, fold, &fold.envelope, 1) < 0:
            return -1
    elif wants_thinning(fold):
        count = select_grown(survey)
        if thin_within(run, fold, survey.spans, count) < 0:
            return -1
        mark_thinned(survey, count)
    return take_survey(run, survey, &fold.envelope, line, horizon)


cdef int survey_from(Run* run, Folding* folding, i64 position, Item move) noexcept nogil:
    """Survey for the move and the next few items. A negative intercept needs a tight horizon."""
    cdef const Item* items = folding.batch + position
    cdef i64 k, heaviest = 0, count = min(<i64>LOOKAHEAD, folding.batch_size - position)
    cdef Survey* survey = &folding.survey
    cdef ItemLine line = survey.line
    if line.intercept != 0 and (is_above(move, line) or run.work >= survey.line_due):
        survey.changes_left = 0
    if line.intercept == 0 or survey.changes_left <= 0:
        line = line_over(items, count)
    for k in range(count):
        heaviest = max(heaviest, items[k].weight)
    if is_above(move, line):
        line = line_through(items[0])
    heaviest += heaviest // 8 if line.intercept >= 0 else 0
    return survey_afresh(run, folding, line, heaviest)


cdef int probe_from(Run* run, Folding* folding, i64 position) noexcept nogil:
    """Probe for the next items together, first for many and then for few, each time once."""
    cdef Tracing* tracing = folding.tracing
    cdef i64 level, size
    for level in range(2):
        size = min(<i64>(FEW if level else MANY), folding.batch_size - position)
        if position >= folding.probed[level]:
            folding.probed[level] = position + size
            if probe(run, &folding.survey, &tracing.fold.envelope, folding.batch + position, size):
                return -1
    return 0


cdef int fold_bundle(Run* run, Folding* folding, i64 position, i64 size, Item move) noexcept nogil:
    """Add so many items from this position of the batch on as one move; 1 if U changed."""
    cdef Tracing* tracing = folding.tracing
    cdef const Item* items = folding.batch + position
    if is_stale(run, &folding.survey) or is_above(move, folding.survey.line):
        if survey_from(run, folding, position, move) < 0:
            return -1
    if move.weight == items.weight and probe_from(run, folding, position) < 0:
        return -1
    cdef i64 k, count = select_spans(&folding.survey, move.weight, move.profit)
    if tick(run, 1 + count + folding.survey.count // 8) < 0:
        return -1
    cdef int changed = fold_item(run, &tracing.fold, move, folding.survey.spans, count)
    if changed <= 0:
        return changed
    mark_changed(&folding.survey, count)
    for k in range(size):
        if add_member(run, tracing, items[k].index) < 0:
            return -1
    return -1 if name_members(run, tracing, tracing.member_count - size) < 0 else 1


cdef int fold_chain(Run* run, Folding* folding, i64 position, i64 end) noexcept nogil:
    """Add a chain in bundles, each as heavy as it can be without a gap in their sums."""
    cdef const Item* items = folding.batch
    cdef Item move, unit = items[position]
    cdef i64 begin, missing = unit.weight  # the least multiple that is not yet a sum
    cdef int changed
    cdef bint copies = items[end - 1].weight == unit.weight
    if copies and is_needless(folding, unit):
        return 0
    while position < end and missing <= folding.capacity:
        begin, move = position, Item(0, 0, folding.tracing.name_count)
        while position < end and items[position].weight <= missing - move.weight:
            move.weight += items[position].weight
            move.profit += items[position].profit
            position += 1
        changed = fold_bundle(run, folding, begin, position - begin, move)
        if changed < 0:
            return -1
        if not changed and missing == unit.weight:
            idle_slot(folding, unit.profit)[0] = unit
            if unit.weight < folding.lightest_idle.weight:
                folding.lightest_idle = unit
            if copies:  # not multiples: what counts as noise for the unit may not for them
                break
        missing += move.weight
    return 0


cdef inline i64 chain_end(const Item* items, i64 count, i64 first, i64* weight) noexcept nogil:
    """Where the chain from this position ends, and its weight, which stops at 2**62."""
    cdef Item unit = items[first]
    cdef i64 end = first + 1
    weight[0] = unit.weight
    while end < count and not more_efficient(unit, items[end]):
        if items[end].weight - unit.weight > weight[0] or items[end].weight % unit.weight:
            break
        weight[0] = min(weight[0] + items[end].weight, (<i64>1) << 62)
        end += 1
    return end


cdef i64 fold_round(
    Run* run, Folding* folding, Interval part, i64 stride, bint wary
) noexcept nogil:
    """Add one in so many chains of this part of the batch, unless added already.

    Returns where it stopped, or -1. If wary, it stops once the moves keep rewriting most of U.
    """
    cdef const Envelope* envelope = &folding.tracing.fold.envelope
    cdef i64 end, weight, calm, position = part.begin, seen = 0, rewrites = 0
    folding.survey.changes_left = 0
    folding.probed[0] = folding.probed[1] = 0
    folding.lightest_idle = Item(folding.capacity + 1, 0, 0)
    while position < part.end and not (wary and rewrites >= REWRITES):
        end, seen = chain_end(folding.batch, folding.batch_size, position, &weight), seen + 1
        if seen % stride == 0 and not folding.added[position]:
            folding.added[position], calm = True, envelope.written + envelope.size // 2 + 256
            if fold_chain(run, folding, position, end) < 0:
                return -1
            rewrites = rewrites + 1 if envelope.written > calm else 0
            run.fraction = min(1.0, run.fraction + folding.share * (end - position))
        position = end
    return position if tick(run, position - part.begin) == 0 else -1


cdef int fold_batch(Run* run, Folding* folding) noexcept nogil:
    """Add items until they fill the capacity, then a sample of the rest, and then the others.

    A sample draws the chords under which most of the others stay, changing little. So one is
    taken early if the first items keep rewriting U.
    """
    cdef i64 weight, size = folding.batch_size, full = 0, room = folding.capacity
    while full < size and room >= 0:
        full = chain_end(folding.batch, size, full, &weight)
        room -= weight
    memset(folding.added, 0, size)
    cdef i64 stride = max(<i64>SAMPLE // 2, size // EARLY_SAMPLE)
    cdef i64 stop = fold_round(run, folding, Interval(0, full), 1, True)
    if stop < 0 or stop < full and (
        fold_round(run, folding, Interval(stop, size), stride, False) < 0
        or fold_round(run, folding, Interval(stop, full), 1, False) < 0
    ):
        return -1
    if fold_round(run, folding, Interval(full, size), SAMPLE, False) < 0:
        return -1
    return -1 if fold_round(run, folding, Interval(full, size), 1, False) < 0 else 0


cdef i64 fill_batch(
    Run* run, Folding* folding, const Lineup* lineup, i64 position, int precision
) noexcept nogil:
    """Take the next items that may be needed. Returns the position after them, or -1."""
    cdef Item item
    folding.batch_size = 0
    while position < lineup.count and folding.batch_size < ITEM_BATCH:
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


cdef int open_folding(Run* run, Folding* folding, i64 count) noexcept nogil:
    folding.idle_slots = 1
    while folding.idle_slots < min(count, MOST_SLOTS):
        folding.idle_slots *= 2
    folding.idle = <Item*>allocate(run, folding.idle_slots, sizeof(Item))
    folding.batch = <Item*>allocate(run, min(count, ITEM_BATCH), sizeof(Item) + 1)
    if folding.idle == NULL or folding.batch == NULL:
        return -1
    memset(folding.idle, 0, folding.idle_slots * sizeof(Item))
    folding.added = <u8*>(folding.batch + min(count, ITEM_BATCH))
    folding.lightest_idle = Item(0, 0, 0)
    return 0


cdef int fold_lineup(
    Run* run, Tracing* tracing, const Lineup* lineup, i64 capacity, int precision, double eps
) noexcept nogil:
    """Fold the rounded items so that rise and losses stay under eps. 1 if any was rounded."""
    cdef Folding folding
    memset(&folding, 0, sizeof(Folding))
    cdef i64 end, position = 0
    folding.tracing, folding.capacity = tracing, capacity
    if open_folding(run, &folding, lineup.count) < 0:
        return -1
    cdef Split split = Split(0.95, 0.044)
    if start_tracing(run, tracing, capacity, Rise(0, eps, 0), split, lineup.count, False) < 0:
        return -1
    while position < lineup.count:
        end = fill_batch(run, &folding, lineup, position, precision)
        folding.share = <double>(end - position) / lineup.count / max(folding.batch_size, 1)
        if end < 0 or fold_batch(run, &folding) < 0:
            return -1
        position = end
    release(run, folding.idle)
    release(run, folding.batch)
    release(run, folding.survey.valleys)
    release(run, folding.survey.demands)
    release(run, tracing.fold.envelope.spare)
    return folding.rounded
