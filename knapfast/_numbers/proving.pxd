from knapfast._numbers.job cimport Job, Proof
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

cdef void prove(Run* run, Job* job, const Problem* hopeful, Proof* proof) noexcept nogil
