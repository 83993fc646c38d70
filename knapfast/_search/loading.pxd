from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.problem cimport Problem

# The break solution of a problem with copies.
cdef struct Load:
    Item pivot  # the item of the first copy that does not fit; of no profit if all do
    i64 room
    i64 profit  # at most 2**62, which stands for any more
    i64 fill  # the profit of some further copies that fit in the room
    i64 heaviest  # the greatest weight of one copy

cdef Load load_greedily(const Problem* problem, i64* x) noexcept nogil
