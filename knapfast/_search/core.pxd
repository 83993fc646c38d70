from knapfast._runtime.arithmetic cimport i64
from knapfast._search.moves cimport Moves
from knapfast._search.plan cimport Plan
from knapfast._search.search cimport Search
from knapfast._search.states cimport Sets
from knapfast._search.toll cimport Toll

cdef struct Core:
    Moves moves
    Sets sets
    i64 floor  # bounds the sets for which the toll does not hold
    bint finished
    i64 work  # spent on merging so far
    i64 next_pairing  # the work at which to pair; INT64_MAX for never

cdef int start_core(
    Search* search, Core* core, const Plan* plan, Toll toll, i64 floor
) noexcept nogil
cdef int expand_core(Search* search, Core* core, i64 budget) noexcept nogil
cdef int search_part(Search* search, Search* part, const Plan* plan, i64 budget) noexcept nogil
cdef int search_near_break(Search* search, const Plan* plan, i64 budget) noexcept nogil
