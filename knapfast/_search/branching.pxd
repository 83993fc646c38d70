from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search

cdef int branch_and_bound(Search* search, const i64* copies, i64 budget) noexcept nogil
