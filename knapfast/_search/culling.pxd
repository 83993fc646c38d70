from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._search.search cimport Search

cdef i64 cull(
    Run* run, const Item* items, i64 count, i64 capacity, int precision, Item* kept
) noexcept nogil
cdef int cull_free(Search* search) noexcept nogil
