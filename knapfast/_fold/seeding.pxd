from knapfast._runtime.arithmetic cimport u8
from knapfast._runtime.run cimport Run
from knapfast._fold.hulls cimport Hulls
from knapfast._fold.tracing cimport Tracing


cdef int seed(Run* run, Tracing* tracing, const Hulls* hulls, const u8* small) noexcept nogil
