"""A fold for every capacity at once, with what a curve of items and one of groups both need."""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Rise, Span
from knapfast._fold.state cimport Fold
from knapfast._fold.steps cimport Steps
from knapfast._fold.survey cimport Line, Survey

# How the allowed gap is spent. rise * (1 + thinning + 1/128) < 1, where 1/128 rise covers the noise
# and rounding of 2**32 items.
cdef struct Split:
    double rise  # of the gap
    double thinning  # rises

# A new tracing is all zeros.
cdef struct Tracing:
    Fold fold
    Survey survey
    bint rounded  # whether any profit was
    Span* names  # for each name on the trail, the members that it stands for
    i64 name_count
    i64 name_room
    i64* members
    i64 member_count
    i64 member_room

cdef int start_tracing(
    Run* run, Tracing* tracing, i64 capacity, Rise allowed, Split split, i64 shifts, bint on_grid
) noexcept nogil
cdef int survey_afresh(Run* run, Tracing* tracing, Line line, i64 horizon) noexcept nogil
cdef int add_member(Run* run, Tracing* tracing, i64 member) noexcept nogil
cdef int name_members(Run* run, Tracing* tracing, i64 begin) noexcept nogil
cdef Rise excess_of(const Fold* fold, double rounding) noexcept nogil
cdef int end_tracing(Run* run, Tracing* tracing) noexcept nogil
cdef int read_off(
    Run* run, Tracing* tracing, Steps* steps, Item base, const i64* hidden, double rounding
) noexcept nogil


cdef inline int add_swap(Run* run, Tracing* tracing, i64 taken, i64 dropped) noexcept nogil:
    """In a curve of groups the members are changes: k takes an option, and ~k drops it."""
    return add_member(run, tracing, taken) or add_member(run, tracing, ~dropped)
