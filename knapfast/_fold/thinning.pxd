from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope


cdef int thin(Run* run, Envelope* envelope, double depth, double* lost) noexcept nogil
cdef int coarsen(Run* run, Envelope* envelope) noexcept nogil
