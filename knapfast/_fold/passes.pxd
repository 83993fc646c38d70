from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.run cimport Run
from knapfast._runtime.trail cimport Trail
from knapfast._fold.ceiling cimport Ceiling
from knapfast._fold.parts cimport Parts
from knapfast._fold.state cimport Fold

cdef struct Goal:
    # The gap that may remain is `slack`, and eps of the total that the offset gives a profit.
    i64 slack
    i64 units
    i64 offset
    u8* taken  # written only when the profit rises
    i64 profit
    i64 upper_bound

# A new descent is all zeros but for its parts.
cdef struct Descent:
    Parts parts
    Goal* goal
    i64 dropped  # no set that was pruned away is worth more
    u8* candidate
    i64 leg
    i64 legs
    Ceiling* ceilings  # one for each checkpoint; the ramps are NULL if none was kept
    i64 ceiling_allowance  # bytes
    Fold fold
    Trail earlier_trail  # of the pass that left the ceilings
    i64 error  # of the next pass
    i64 legs_left  # in this one
    bint forward
    bint final  # its error is within the gap that may remain

cdef int refine(Run* run, Descent* descent, Goal* goal, i64 pause_at) noexcept nogil
