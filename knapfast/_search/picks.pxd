from knapfast._runtime.arithmetic cimport u8
from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.run cimport Run
from knapfast._search.plan cimport Plan

cdef Verdict solve_groups(
    Run* run, Plan* plan, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil
