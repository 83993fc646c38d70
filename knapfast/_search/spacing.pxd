from knapfast._search.search cimport Search

cdef double find_density(const Search* search) noexcept nogil
