from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run
from knapfast._search.loading cimport Load

# The copies of one item that are in doubt.
cdef struct Doubt:
    i64 index
    i64 loaded  # those that the break solution takes
    i64 copies

cdef struct Doubts:
    Doubt* data
    i64 count
    i64 room
    i64 capacity  # that the fixed copies leave
    i64 fixed_profit

cdef int list_doubts(
    Run* run, const Problem* problem, const i64* x, Load load, bint by_profit, Doubts* doubts
) noexcept nogil
