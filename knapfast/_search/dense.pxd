from knapfast._search.plan cimport Plan
from knapfast._search.search cimport Search

cdef int search_densely(Search* search, const Plan* plan) noexcept nogil
