from knapfast._numbers.job cimport Job
from knapfast._runtime.run cimport Run

cdef int scale_job(Run* run, Job* job) noexcept nogil
