from knapfast._numbers.job cimport Job, Proof
from knapfast._runtime.run cimport Run

cdef bint fits_exactly(Run* run, const Job* job) noexcept nogil
cdef bint settle(Run* run, Job* job, const Proof* proof) noexcept nogil
