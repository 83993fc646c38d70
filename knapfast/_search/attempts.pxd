from knapfast._runtime.arithmetic cimport i64
from knapfast._fold.capacity cimport Pause
from knapfast._search.core cimport Core
from knapfast._search.cut cimport Halves
from knapfast._search.plan cimport Plan, Step
from knapfast._search.search cimport Search

# What the steps of one solve keep from one attempt to the next.
cdef struct Attempts:
    Search* search
    Plan* plan
    Core core
    bint core_started
    i64 core_mark
    Pause pause  # of the fold
    Halves halves  # that the core search has yet to finish
    bint counted  # the cut by the number of items has been made

cdef void begin_attempts(Attempts* attempts, Search* search, Plan* plan) noexcept nogil
cdef bint attempt(Attempts* attempts, Step step, i64 budget) noexcept nogil
