from knapfast._numbers.job cimport Job
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

cdef bint best_at_corners(Run* run, Job* job, const Problem* hopeful) noexcept nogil
