from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search

cdef int fill_greedily(Search* search) noexcept nogil
cdef int fix_items(Search* search, i64 outside) noexcept nogil
cdef int sort_items(Search* search) noexcept nogil
