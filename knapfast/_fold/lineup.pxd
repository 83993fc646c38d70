from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run

cdef struct Lineup:
    const i64* profits
    const i64* weights
    i64 count
    i64 capacity
    Item* items  # by efficiency, best first
    double disorder  # no item is more efficient than an earlier one by a greater share

cdef int precision_for(i64 count, double eps) noexcept nogil
cdef int line_up(Run* run, Lineup* lineup, int precision, double eps) noexcept nogil
cdef int sort_batch(Run* run, Item* items, i64 count) noexcept nogil

cdef enum:
    FULL_PRECISION = 62


cdef inline double rounding_share(int precision) noexcept nogil:
    return 0 if precision == FULL_PRECISION else 1 / <double>((<i64>1) << precision)
