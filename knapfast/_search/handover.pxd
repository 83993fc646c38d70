from knapfast._groups.part cimport Part
from knapfast._fold.capacity cimport Pause
from knapfast._search.plan cimport Plan
from knapfast._search.search cimport Search

cdef int run_fold(Search* search, const Plan* plan, Pause* pause) noexcept nogil
cdef int run_scheme(Search* search, const Plan* plan) noexcept nogil
cdef int fold_pool(Search* search, const Plan* plan, Part* pool) noexcept nogil
