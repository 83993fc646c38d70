"""A fold for every capacity at once: see tracing.pxd."""

from knapfast._runtime.run cimport release, reserve, tick
from knapfast._runtime.trail cimport collect, turn_page
from knapfast._fold.cells cimport mark_thinned, select_grown
from knapfast._fold.envelope cimport scaled, tags_of
from knapfast._fold.state cimport (
    keep_to_grid, start_fold, thin_now_and_then, thin_within, wants_thinning,
)
from knapfast._fold.steps cimport add_folded_steps
from knapfast._fold.survey cimport take_survey


cdef int start_tracing(
    Run* run, Tracing* tracing, i64 capacity, Rise allowed, Split split, i64 shifts, bint on_grid
) noexcept nogil:
    """Start a fold of so many items or options, whose rise and losses stay within `allowed`."""
    cdef Rise rise = scaled(allowed, split.rise)
    if start_fold(run, &tracing.fold, capacity, rise, shifts, split.thinning) < 0:
        return -1
    if on_grid:
        keep_to_grid(&tracing.fold, shifts)
    return 0


cdef int survey_afresh(Run* run, Tracing* tracing, Line line, i64 horizon) noexcept nogil:
    """Thinning voids cells, so it comes first. It looks where U has changed since the last time."""
    cdef Survey* survey = &tracing.survey
    cdef Fold* fold = &tracing.fold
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


cdef int add_member(Run* run, Tracing* tracing, i64 member) noexcept nogil:
    cdef i64 count = tracing.member_count + 1
    if reserve(run, <void**>&tracing.members, &tracing.member_room, count, sizeof(i64)) < 0:
        return -1
    tracing.members[count - 1], tracing.member_count = member, count
    return tick(run, 1)


cdef int name_members(Run* run, Tracing* tracing, i64 begin) noexcept nogil:
    """Give the next name to the members from `begin` on."""
    cdef i64 count = tracing.name_count + 1
    if reserve(run, <void**>&tracing.names, &tracing.name_room, count, sizeof(Span)) < 0:
        return -1
    tracing.names[count - 1], tracing.name_count = Span(begin, tracing.member_count), count
    return 0


cdef int end_tracing(Run* run, Tracing* tracing) noexcept nogil:
    """Free what only the folding needed, and give every anchor a node."""
    cdef Fold* fold = &tracing.fold
    release(run, fold.envelope.spare)
    release(run, fold.before.buffer)
    release(run, tracing.survey.valleys)
    release(run, tracing.survey.demands)
    return turn_page(run, &fold.trail, tags_of(&fold.envelope)) or collect(
        run, &fold.trail, tags_of(&fold.envelope)
    )


cdef Rise excess_of(const Fold* fold, double rounding) noexcept nogil:
    """What a bound adds to U, for every loss and for profits that were rounded by a share."""
    cdef Rise rise = fold.envelope.rise
    cdef double rises = fold.lost / (1 - max(fold.lost * rise.share, -rise.share))
    cdef double share = rises * rise.share + rounding / (1 - fold.lost * rise.share)
    return Rise(rises * rise.floor, share, rise.origin)


cdef int read_off(
    Run* run, Tracing* tracing, Steps* steps, Item base, const i64* hidden, double rounding
) noexcept nogil:
    """Turn U into steps."""
    cdef Fold* fold = &tracing.fold
    cdef Rise excess = excess_of(fold, rounding)
    cdef int outcome = add_folded_steps(run, steps, &fold.envelope, base, hidden, excess)
    release(run, fold.envelope.buffer)
    return outcome
