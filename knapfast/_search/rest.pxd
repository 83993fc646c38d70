"""The free items as a knapsack of their own, for an engine that takes an absolute slack.

With a negative offset, as in a cover, the objective is minus a *cost*, and the allowed gap shrinks
as the cost does. So the cost is first bracketed within a factor of 2 (after Gens and Levner, 1979)
by rounds that each quarter the gap. In every round, an item that alone would cost more than the
best set if left out is taken. The n others then total at most n times that set's cost, and the
slack is at least min(eps / 2, 1 / 8) of it.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport Run
from knapfast._fold.capacity cimport Pause
from knapfast._search.search cimport Search

# How a run's progress reports relate to the search.
cdef struct Reports:
    i64 offset
    i64 bound_floor

cdef struct Rest:
    Reports reports
    Pause* pause  # of the fold
    const Item* items
    i64 count
    i64 capacity
    i64 costly  # the free items of more profit are taken, and are not among `items`
    i64 base  # a set's profit here, less its gain
    i64 slack  # the gap that may remain
    u8* taken  # by position among `items`
    i64 profit
    i64 upper_bound  # of the sets not yet set aside

cdef int open_rest(Search* search, Rest* rest) noexcept nogil
cdef int close_rest(Search* search, const Rest* rest) noexcept nogil
cdef double finest_eps(const Search* search, double eps) noexcept nogil


cdef inline Reports enter_part(const Search* search, i64 fixed) noexcept nogil:
    """Let an engine report on a part that leaves out this much profit; what to go back to."""
    cdef Run* run = search.run
    cdef Reports before = Reports(run.offset, run.bound_floor)
    cdef i64 settled = search.base_profit + max(search.gain, search.set_aside)
    run.offset, run.bound_floor = run.offset + fixed, max(run.bound_floor, run.offset + settled)
    return before


cdef inline void leave_part(Run* run, Reports before) noexcept nogil:
    run.offset, run.bound_floor, run.fraction = before.offset, before.bound_floor, -1
