from knapfast._model.job cimport Job, Total
from knapfast._runtime.native cimport Run

cdef void run_job(Run* run, Job* job) noexcept nogil
cdef bint reported(const Run* run, const Job* job, bint bound, Total* total) noexcept nogil
