"""A fold for every capacity at once: see tracing.pxd."""

from knapfast._runtime.run cimport release, reserve, tick
from knapfast._runtime.trail cimport collect, turn_page
from knapfast._fold.envelope cimport tags_of
from knapfast._fold.state cimport keep_to_grid, start_fold, thin_now_and_then
from knapfast._fold.steps cimport add_folded_steps
from knapfast._fold.survey cimport take_survey

# RISE * (1 + THINNING + 1/128) < 1, where 1/128 rise covers the noise and rounding of 2**32 items.
cdef double RISE = 0.9  # of the gap allowed
cdef double THINNING = 0.09  # rises


cdef int start_tracing(
    Run* run, Tracing* tracing, i64 capacity, Rise allowed, i64 shifts, bint on_grid
) noexcept nogil:
    """Start a fold of so many items or options, whose rise and losses stay within `allowed`."""
    cdef Rise rise = Rise(RISE * allowed.floor, RISE * allowed.share, allowed.origin)
    if start_fold(run, &tracing.fold, capacity, rise, shifts, THINNING) < 0:
        return -1
    if on_grid:
        keep_to_grid(&tracing.fold, shifts)
    return 0


cdef int survey_afresh(Run* run, Tracing* tracing, Line line, i64 horizon) noexcept nogil:
    """Thinning voids a survey, so it comes first."""
    return thin_now_and_then(run, &tracing.fold, &tracing.fold.envelope, 1) or take_survey(
        run, &tracing.survey, &tracing.fold.envelope, line, horizon
    )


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
    release(run, fold.before.pieces)
    release(run, tracing.survey.valleys)
    return turn_page(run, &fold.trail, tags_of(&fold.envelope)) or collect(
        run, &fold.trail, tags_of(&fold.envelope)
    )


cdef int read_off(
    Run* run, Tracing* tracing, Steps* steps, Item base, const i64* hidden, double rounding
) noexcept nogil:
    """Turn U into steps whose bounds allow for every loss, and for profits rounded by a share."""
    cdef Fold* fold = &tracing.fold
    cdef Rise rise = fold.envelope.rise
    cdef double rises = fold.lost / (1 - max(fold.lost * rise.share, -rise.share))
    cdef double share = rises * rise.share + rounding / (1 - fold.lost * rise.share)
    cdef Rise excess = Rise(rises * rise.floor, share, rise.origin)
    cdef int outcome = add_folded_steps(run, steps, &fold.envelope, base, hidden, excess)
    release(run, fold.envelope.pieces)
    return outcome
