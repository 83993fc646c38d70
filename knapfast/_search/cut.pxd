from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search
from knapfast._search.toll cimport Toll

cdef struct Halves:
    Toll toll  # of the half with the higher bound
    Toll other_toll
    i64 other_bound

cdef int bound_by_cut(Search* search, double density, Halves* halves) noexcept nogil
