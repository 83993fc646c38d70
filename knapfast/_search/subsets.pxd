from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.run cimport Run

cdef enum:
    MOST_PARTS = 40

cdef struct Subset:
    i64 weight
    i64 profit
    u64 members  # bit k: part k

cdef int best_subset(
    Run* run, const Item* parts, int count, i64 capacity, Subset* best
) noexcept nogil
