from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Span


cdef int thin(
    Run* run, Envelope* envelope, const Span* spans, i64 count, double depth, double* lost
) noexcept nogil
cdef int coarsen(Run* run, Envelope* envelope) noexcept nogil
