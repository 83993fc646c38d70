# Folds one group in normal form: U becomes the upper envelope of its shifts by every choice.
#
# Weights and profits count from the group's lightest choice, which U holds already. With one pick,
# a tag that names none of the group's options stands for the first.

cdef struct Part:
    const i64* weights
    const i64* profits
    i64 count
    i64 picks
    i64 name  # on the trail, of the first option; the others follow

cdef enum:
    THINNING_PERIOD = 16  # options: a smaller group is thinned with the rest of the fold

cdef struct PickLayers:
    # Envelope c bounds the sets with c options of the group, less the c lightest. Those from
    # `low` to `high` can still come to the number of picks.
    Envelope* envelopes
    Tags* tags
    i64 low
    i64 high


cdef inline i64 next_move(i64 distance, i64 count) noexcept nogil:
    """Of the distances 1 to `count`, the one after this (0: the first), from coarse to fine."""
    cdef i64 stride = distance & -distance
    if distance == 0:
        return (<i64>1) << (width_of(count) - 1)
    return distance + 2 * stride if distance + 2 * stride <= count else stride // 2


cdef int fold_staircase(Run* run, Fold* fold, const Part* part) noexcept nogil:
    """One pick. In order of weight each option would overwrite most of what the last one wrote."""
    cdef i64 k, option = 0, choices = part.count - 1
    cdef u64 unit = open_move(run, &fold.trail, tags_of(&fold.envelope), choices)
    cdef Interval everywhere
    cdef Shift shift = Shift(NULL, Item(0, 0, 0), 0, &everywhere, 1, NULL)
    cdef int changed, recorded = 0
    if unit == 0:
        return -1
    for k in range(choices):
        option, everywhere = next_move(option, choices), Interval(0, INT64_MAX)
        shift.item.weight, shift.item.profit = part.weights[option], part.profits[option]
        shift.bit = <u64>option * unit
        shift.source = &fold.before if recorded else &fold.envelope
        shift.backup = NULL if recorded or k == choices - 1 else &fold.before
        changed = shift_onto(run, &fold.envelope, &shift)
        if changed < 0:
            return -1
        recorded |= changed
    if recorded:
        record(&fold.trail, part.name + 1, choices)
    return recorded


cdef u64 open_option(Run* run, Fold* fold, PickLayers* layers) noexcept nogil:
    cdef i64 c
    for c in range(layers.low, layers.high + 1):
        layers.tags[c] = tags_of(layers.envelopes + c)
        layers.tags[c].next = layers.tags + c + 1 if c < layers.high else NULL
    return open_move(run, &fold.trail, layers.tags[layers.low], 1)


cdef int add_layer(Run* run, PickLayers* layers, u64 bit) noexcept nogil:
    """Begin the next envelope with the sets that take every option so far."""
    cdef Envelope* envelope = layers.envelopes + layers.high + 1
    cdef i64 k
    if copy_envelope(run, envelope, envelope - 1) < 0:
        return -1
    layers.high += 1
    for k in range(envelope.size):
        envelope.pieces[k].tag |= bit
        if pace(run, k) < 0:
            return -1
    return 0


cdef int pick_option(
    Run* run, Fold* fold, PickLayers* layers, const Part* part, i64 option
) noexcept nogil:
    """Offer the option as each pick that it can be, the last first."""
    cdef i64 c, high = layers.high
    cdef Shift shift
    shift.bit, shift.backup = open_option(run, fold, layers), NULL
    cdef Interval everywhere
    if shift.bit == 0 or high < part.picks and add_layer(run, layers, shift.bit) < 0:
        return -1
    for c in range(high, layers.low, -1):
        everywhere = Interval(0, INT64_MAX)
        shift.source, shift.spans, shift.span_count = layers.envelopes + c - 1, &everywhere, 1
        shift.item.weight = part.weights[option] - part.weights[c - 1]
        shift.item.profit = part.profits[option] - part.profits[c - 1]
        if shift_onto(run, layers.envelopes + c, &shift) < 0:
            return -1
    record(&fold.trail, part.name + option, 1)
    return tick(run, 1 + high - layers.low)


cdef int fold_picks(Run* run, Fold* fold, const Part* part) noexcept nogil:
    """Several picks: an envelope for each number taken."""
    cdef PickLayers layers = PickLayers(NULL, NULL, 0, 0)
    cdef i64 option
    layers.envelopes = <Envelope*>allocate(run, part.picks + 1, sizeof(Envelope))
    layers.tags = <Tags*>allocate(run, part.picks + 1, sizeof(Tags))
    if layers.envelopes == NULL or layers.tags == NULL:
        return -1
    memset(layers.envelopes, 0, (part.picks + 1) * sizeof(Envelope))
    layers.envelopes[0] = fold.envelope
    for option in range(part.count):
        if pick_option(run, fold, &layers, part, option) < 0:
            return -1
        if part.count - option <= part.picks:
            release(run, layers.envelopes[layers.low].buffer)
            release(run, layers.envelopes[layers.low].spare)
            layers.low += 1
        if option % THINNING_PERIOD == THINNING_PERIOD - 1 and thin_now_and_then(
            run, fold, layers.envelopes + layers.low, layers.high + 1 - layers.low
        ) < 0:
            return -1
    fold.envelope = layers.envelopes[part.picks]
    release(run, layers.envelopes)
    release(run, layers.tags)
    return 1


cdef int fold_group(Run* run, Fold* fold, const Problem* problem, Group group) noexcept nogil:
    """Add a group that has more options than picks; -1 on a halt."""
    cdef Part part = Part(
        problem.weights + group.begin, problem.profits + group.begin, group.end - group.begin,
        group.most, group.begin,
    )
    return fold_staircase(run, fold, &part) if group.most == 1 else fold_picks(run, fold, &part)
