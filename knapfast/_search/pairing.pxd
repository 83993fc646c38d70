from knapfast._search.moves cimport Moves
from knapfast._search.search cimport Search
from knapfast._search.states cimport States
from knapfast._search.trail cimport Trail

cdef int pair_states(
    Search* search, const States* states, const Trail* trail, const Moves* moves
) noexcept nogil
