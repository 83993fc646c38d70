from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

# A choice that fits, and takes from each group the options that are highest over the slope.
cdef struct Priced:
    Item slope
    u8* taken
    i64 weight
    i64 profit

cdef int price(Run* run, const Problem* normal, Priced* priced) noexcept nogil
