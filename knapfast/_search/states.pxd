"""Lists of undominated states, and the merge that adds one move to a list."""

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._search.moves cimport State
from knapfast._search.search cimport Search

# Weight and gain rise along the list. There is always room for one more state, a sentinel.
cdef struct States:
    State* data
    i64 count
    i64 room

# What further moves can do for a state.
cdef struct Outlook:
    Item fill  # no better efficiency is left to fill spare capacity with
    Item shed  # no worse efficiency is left to shed excess weight at
    i64 heaviest  # a state with a larger x cannot be made to fit

cdef int extend(
    Search* search, States* states, States* spare, State move, u64 bit, Outlook outlook
) noexcept nogil


cdef inline i64 count_up_to(const States* states, i64 x) noexcept nogil:
    """The number of states no heavier than x."""
    cdef i64 low = 0, length = states.count, half
    while length > 1:
        half = length // 2
        low += half if states.data[low + half - 1].x <= x else 0
        length -= half
    return low + (length == 1 and states.data[low].x <= x)
