from knapfast._runtime.arithmetic cimport i64
from knapfast._groups.part cimport Part
from knapfast._search.search cimport Indices, Search

# A problem with one pick from each group, whose options are changes to the base choice. Each
# option's index is a place in `flips`, which holds a count and then that many options to flip.
cdef struct Swaps:
    Part part
    Indices flips

cdef int deal(Search* search, const Part* pool, i64 round, Swaps* swaps) noexcept nogil
cdef int expand(Search* search, const Part* pool, i64 budget, Swaps* swaps) noexcept nogil
