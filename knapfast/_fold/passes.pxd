from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.run cimport Run
from knapfast._fold.parts cimport Parts

cdef struct Goal:
    # The gap that may remain is `slack`, and eps of the total that the offset gives a profit.
    i64 slack
    i64 units
    i64 offset
    u8* taken  # written only when the profit rises
    i64 profit
    i64 upper_bound

cdef int refine(Run* run, Parts* parts, Goal* goal) noexcept nogil
