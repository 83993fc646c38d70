"""Remembers which moves made each state.

A tag's low half has one bit for each move of the current block of 32. Its high half points to a
node: the tag that the state's ancestor had at the end of the block before.
"""

from knapfast._runtime.arithmetic cimport i64, u64
from knapfast._runtime.run cimport Run
from knapfast._search.moves cimport Moves
from knapfast._search.search cimport Indices, Search
from knapfast._search.states cimport States

cdef struct Trail:
    Indices moves  # the index of every move tried
    u64* nodes  # node 0 stands for none
    i64 count
    i64 room
    i64 live  # nodes left by the last collection

cdef int record_move(Run* run, Trail* trail, States* states, i64 index, u64* bit) noexcept nogil
cdef int draft_state(
    Search* search, const Trail* trail, const Moves* moves, u64 tag
) noexcept nogil
