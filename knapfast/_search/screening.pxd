from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport Run
from knapfast._runtime.problem cimport Problem

cdef struct Window:
    Item* items
    i64 count
    i64 capacity  # left for them
    i64 profit  # of the items taken outright

cdef int screen(Run* run, Problem problem, u8* taken, Window* window) noexcept nogil
