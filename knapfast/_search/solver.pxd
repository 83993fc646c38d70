from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.native cimport Run
from knapfast._search.plan cimport Plan

cdef Verdict solve_problem(
    Run* run, Plan* plan, const Problem* problem, void* taken, Totals* totals
) noexcept nogil
