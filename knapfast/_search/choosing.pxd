from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.run cimport Run
from knapfast._search.plan cimport Plan

cdef enum:
    TO_THE_END = -1

cdef Verdict choose_one_each(
    Run* run, Plan* plan, const Problem* problem, i64 budget, u8* taken, Totals* totals
) noexcept nogil
