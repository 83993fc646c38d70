"""Lists of undominated states, and the merge that adds one move to a list."""

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.run cimport Run
from knapfast._runtime.trail cimport Trail
from knapfast._search.moves cimport Move, Moves, State
from knapfast._search.search cimport Search

# Weight and gain rise along the list. There is always room for one more state, a sentinel.
cdef struct States:
    State* data
    i64 count
    i64 room

# The undominated sets of some moves. All zeros but for `states` at first.
cdef struct Sets:
    States states
    States spares[2]
    Trail trail

# What further moves can do for a state.
cdef struct Outlook:
    Item fill  # no better efficiency is left to fill spare capacity with
    Item shed  # no worse efficiency is left to shed excess weight at
    i64 heaviest  # a state with a larger x cannot be made to fit
    int shift  # of the toll

cdef int has_chance(
    Search* search, const States* states, State move, Outlook outlook
) noexcept nogil
cdef u64 note_move(Run* run, Sets* sets, Move move) noexcept nogil
cdef int extend(Search* search, Sets* sets, Move move, u64 unit, Outlook outlook) noexcept nogil
cdef void release_sets(Run* run, Sets* sets) noexcept nogil
cdef int draft_state(Search* search, const Sets* sets, const Moves* moves, u64 tag) noexcept nogil


cdef inline u64 mark_of(Move move, i64 choice, u64 unit) noexcept nogil:
    """What the choice at this position adds to a tag."""
    return (move.choices[choice].tag - move.choices[0].tag + 1) * unit


cdef inline i64 count_up_to(const States* states, i64 x) noexcept nogil:
    """The number of states no heavier than x."""
    cdef i64 low = 0, length = states.count, half
    while length > 1:
        half = length // 2
        low += half if states.data[low + half - 1].x <= x else 0
        length -= half
    return low + (length == 1 and states.data[low].x <= x)
