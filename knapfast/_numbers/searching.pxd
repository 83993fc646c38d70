from knapfast._numbers.job cimport Job
from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.run cimport Run

cdef double finest_gap(const Job* job) noexcept nogil
cdef Verdict search_briefly(
    Run* run, Job* job, const Problem* problem, i64 budget, void* taken, Totals* totals
) noexcept nogil
cdef Verdict search_within(
    Run* run, Job* job, const Problem* problem, double eps, Totals* totals
) noexcept nogil
