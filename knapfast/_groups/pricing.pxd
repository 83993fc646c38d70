from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run
from knapfast._groups.heap cimport Ranked
from knapfast._groups.heights cimport Scanner

cdef struct Choice:
    i64* options  # group by group
    i64 weight
    i64 profit

cdef struct Pricing:
    Run* run
    const Problem* problem  # each group's `least` is its `most`, and at least 1
    Choice light  # it fits. In the end it is the *base*: no choice is higher over the slope
    Choice heavy
    Choice trial
    Item slope
    i64* order  # the groups, the unsettled first and then the latest settled
    i64 unsettled
    i64 widest  # the most options in a group
    i64* starts  # of each group in a choice; NULL if all have one pick
    Scanner scanner  # for one pick
    Ranked* heap  # for several

cdef int find_extremes(
    Run* run, const Problem* problem, int kernel, Pricing* pricing
) noexcept nogil
cdef int find_slope(Pricing* pricing) noexcept nogil
