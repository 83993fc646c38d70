from knapfast._numbers.job cimport Job
from knapfast._runtime.problem cimport Problem

cdef int pose(Job* job, bint hopeful, Problem* problem) noexcept nogil
cdef int limit_copies(Job* job, Problem* problem) noexcept nogil
cdef void restate(const Job* job, void* taken, int direction) noexcept nogil
