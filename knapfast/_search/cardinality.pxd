from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search

cdef struct Halves:
    i64 toll  # of the half with the higher bound
    i64 other_toll
    i64 other_bound

cdef int bound_by_cardinality(Search* search, Halves* halves) noexcept nogil
