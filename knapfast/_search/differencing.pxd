from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search

cdef int fill_by_differencing(Search* search, i64 budget) noexcept nogil
