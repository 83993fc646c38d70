from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.run cimport Run
from knapfast._fold.lineup cimport Lineup
from knapfast._fold.tracing cimport Tracing


cdef int fold_lineup(
    Run* run, Tracing* tracing, const Lineup* lineup, i64 capacity, int precision, double eps
) noexcept nogil
