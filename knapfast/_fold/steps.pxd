"""The steps of a profit curve, read off the folded U and the greedy prefixes past it."""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Rise

cdef struct Step:
    i64 weight
    i64 profit
    i64 bound
    i64 source  # a node of the trail, or minus the length of a greedy prefix

cdef struct Steps:
    Step* steps
    i64 count
    i64 room
    i64 total_profit  # of all items: no bound need be higher

cdef int add_folded_steps(
    Run* run, Steps* steps, const Envelope* envelope, Item base, const i64* hidden, Rise excess
) noexcept nogil
cdef int add_steps(Run* run, Steps* steps, const Steps* heavier) noexcept nogil
cdef i64 inflated(i64 profit, double height, Rise excess) noexcept nogil
cdef int add_step(Run* run, Steps* steps, Step step) noexcept nogil
