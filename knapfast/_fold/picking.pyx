"""Folds one group: see picking.pxd."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, u64
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._runtime.trail cimport Tags, open_move, record, width_of
from knapfast._fold.cells cimport mark_changed, select_spans
from knapfast._fold.envelope cimport Envelope, Span, lightest_of, pace, tags_of
from knapfast._fold.shifting cimport Shift, copy_envelope
from knapfast._fold.state cimport shift_onto, thin_now_and_then

cdef enum:
    THINNING_PERIOD = 16  # options: a smaller group is thinned with the rest of the fold

cdef struct Layers:
    # Envelope c bounds the sets with c options of the group, less the c lightest. Those from
    # `low` to `high` can still come to the number of picks.
    Envelope* envelopes
    Tags* tags
    i64 low
    i64 high


cdef int offer_option(Run* run, Fold* fold, Shift* shift, Survey* survey) noexcept nogil:
    """Shift where the survey, if any, does not rule out a gain; 1 if U changed."""
    cdef Span everywhere = Span(fold.envelope.pieces.start, INT64_MAX)
    cdef i64 length = max(shift.item.weight, -shift.item.weight)
    shift.spans, shift.span_count = &everywhere, 1
    if survey != NULL:
        shift.spans, shift.span_count = survey.spans, select_spans(survey, length, INT64_MAX)
        if tick(run, 1 + shift.span_count + survey.count // 8) < 0:
            return -1
    cdef int changed = shift_onto(run, &fold.envelope, shift)
    if changed > 0 and survey != NULL:
        mark_changed(survey, shift.span_count)
    return changed


cdef inline i64 next_move(i64 distance, i64 count) noexcept nogil:
    """Of the distances 1 to `count`, the one after this (0: the first), from coarse to fine."""
    cdef i64 stride = distance & -distance
    if distance == 0:
        return (<i64>1) << (width_of(count) - 1)
    return distance + 2 * stride if distance + 2 * stride <= count else stride // 2


cdef int fold_staircase(Run* run, Fold* fold, const Part* part, Survey* survey) noexcept nogil:
    """One pick. In order of weight each option would overwrite most of what the last one wrote."""
    cdef i64 k, option, distance = 0, choices = part.count - 1
    cdef i64 held = choices if part.from_best else 0
    cdef u64 unit = open_move(run, &fold.trail, tags_of(&fold.envelope), choices)
    cdef Shift shift
    cdef int changed, recorded = 0
    if unit == 0:
        return -1
    for k in range(choices):
        distance = next_move(distance, choices)
        option = held - distance if part.from_best else distance
        shift.item.weight = part.weights[option] - part.weights[held]
        shift.item.profit = part.profits[option] - part.profits[held]
        shift.bit = <u64>(option + part.from_best) * unit
        shift.source = &fold.before if recorded else &fold.envelope
        shift.backup = NULL if recorded or k == choices - 1 else &fold.before
        changed = offer_option(run, fold, &shift, survey)
        if changed < 0:
            return -1
        recorded |= changed
    if recorded:
        record(&fold.trail, part.name + 1 - part.from_best, choices)
    return recorded


cdef u64 open_option(Run* run, Fold* fold, Layers* layers) noexcept nogil:
    cdef i64 c
    for c in range(layers.low, layers.high + 1):
        layers.tags[c] = tags_of(layers.envelopes + c)
        layers.tags[c].next = layers.tags + c + 1 if c < layers.high else NULL
    return open_move(run, &fold.trail, layers.tags[layers.low], 1)


cdef int add_layer(Run* run, Layers* layers, const Part* part, u64 bit) noexcept nogil:
    """Begin the next envelope with the sets that take every option so far."""
    cdef Envelope* envelope = layers.envelopes + layers.high + 1
    cdef i64 k
    if copy_envelope(run, envelope, envelope - 1) < 0:
        return -1
    envelope.rise.origin += part.profits[layers.high] - part.nearest
    layers.high += 1
    for k in range(envelope.size):
        envelope.pieces[k].tag |= bit
        if pace(run, k) < 0:
            return -1
    return 0


cdef int pick_option(
    Run* run, Fold* fold, Layers* layers, const Part* part, i64 option
) noexcept nogil:
    """Offer the option as each pick that it can be, the last first."""
    cdef i64 c, high = layers.high
    cdef Shift shift
    shift.bit, shift.backup = open_option(run, fold, layers), NULL
    cdef Span everywhere
    if shift.bit == 0 or high < part.picks and add_layer(run, layers, part, shift.bit) < 0:
        return -1
    for c in range(high, layers.low, -1):
        everywhere = Span(lightest_of(layers.envelopes + c - 1), INT64_MAX)
        shift.source, shift.spans, shift.span_count = layers.envelopes + c - 1, &everywhere, 1
        shift.item.weight = part.weights[option] - part.weights[c - 1]
        shift.item.profit = part.profits[option] - part.profits[c - 1]
        if shift_onto(run, layers.envelopes + c, &shift) < 0:
            return -1
    record(&fold.trail, part.name + option, 1)
    return tick(run, 1 + high - layers.low)


cdef int fold_picks(Run* run, Fold* fold, const Part* part) noexcept nogil:
    """Several picks: an envelope for each number taken."""
    cdef Layers layers = Layers(NULL, NULL, 0, 0)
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


cdef int fold_part(Run* run, Fold* fold, const Part* part, Survey* survey) noexcept nogil:
    """Add a group that has more options than picks. Several picks void the survey."""
    if part.picks == 1:
        return fold_staircase(run, fold, part, survey)
    if survey != NULL:
        survey.changes_left = survey.count = 0
    return fold_picks(run, fold, part)
