from knapfast._search.search cimport Search

cdef int bound_by_lattice(Search* search) noexcept nogil
