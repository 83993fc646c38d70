from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.run cimport Run
from knapfast._search.plan cimport Plan

cdef Verdict solve_copies(
    Run* run, Plan* plan, const Problem* problem, i64* x, Totals* totals
) noexcept nogil
