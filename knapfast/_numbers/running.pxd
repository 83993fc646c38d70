from knapfast._numbers.job cimport Job, Total
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

cdef int open_job(Run* run, Job* job, Problem* problem) noexcept nogil
cdef void close_job(Job* job) noexcept nogil
cdef void run_job(Run* run, Job* job) noexcept nogil
cdef int solve_posed(Run* run, Job* job, const Problem* problem) noexcept nogil
cdef bint reported(const Run* run, const Job* job, bint bound, Total* total) noexcept nogil
