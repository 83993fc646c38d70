from knapfast._search.plan cimport Plan
from knapfast._search.screening cimport Screen
from knapfast._search.search cimport Search

cdef int close_gap(Search* search, Plan* plan, Screen* screen) noexcept nogil
