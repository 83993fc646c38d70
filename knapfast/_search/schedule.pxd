from knapfast._search.plan cimport Plan
from knapfast._search.search cimport Search

cdef int close_gap(Search* search, Plan* plan) noexcept nogil
