from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport Group, Problem
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Rise, Span
from knapfast._fold.hulls cimport Hulls
from knapfast._fold.steps cimport Steps
from knapfast._fold.tracing cimport Tracing


cdef int fold_window(
    Run* run, Tracing* tracing, Steps* steps, const Hulls* hulls, Span weights, Rise gap,
    bint on_grid,
) noexcept nogil


cdef inline i64 greatest_profit(const Problem* problem, Group group) noexcept nogil:
    cdef i64 k, greatest = 0
    for k in range(group.begin, group.end):
        greatest = max(greatest, problem.profits[k])
    return greatest
