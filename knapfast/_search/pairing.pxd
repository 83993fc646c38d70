from knapfast._search.moves cimport Moves
from knapfast._search.search cimport Search
from knapfast._search.states cimport Sets

cdef int pair_states(Search* search, const Sets* sets, const Moves* moves) noexcept nogil
