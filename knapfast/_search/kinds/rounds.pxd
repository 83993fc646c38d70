from knapfast._search.search cimport Search

# 0 once the gap is proven, -1 on a halt, and 1 if the free items do not fall into kinds.
cdef int search_by_kinds(Search* search) noexcept nogil
