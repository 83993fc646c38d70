from knapfast._runtime.arithmetic cimport u8
from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.run cimport Run
from knapfast._groups.normal cimport Normal
from knapfast._search.plan cimport Plan

cdef Verdict choose_several(
    Run* run, Plan* plan, const Normal* normal, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil
