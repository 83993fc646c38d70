"""Upper bounds on what the parts not yet folded can add, and pruning by them."""

from knapfast._runtime.arithmetic cimport i64, u64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Span
from knapfast._fold.parts cimport Parts

cdef struct Ramp:
    i64 start  # it applies from here to the next ramp's start
    i64 base  # the profit of a set that fits in `start`
    u64 tag  # that set; in a relaxation, the position of the first swap after it
    double lift  # the bound at `start` is base + lift
    double slope

cdef struct Ceiling:
    # By the room left. Below the first ramp no set that matters fits.
    Ramp* ramps  # ramps[size].start is past the capacity
    i64 size
    double margin  # to be added to every value: covers losses and rounding
    i64 page  # of the trail, when the tags were copied; -1 for a relaxation

cdef struct Verdict:
    # What pruning found out. The bounds are on a set under a piece plus any set of the rest.
    i64 dropped_bound
    i64 kept_bound
    i64 profit  # of the best pair of an anchor and a ramp's set, or -1
    u64 anchor_tag
    u64 ramp_tag

cdef int relax(Run* run, Ceiling* ceiling, const Parts* parts, Span ranks) noexcept nogil
cdef int remember(
    Run* run, Ceiling* ceiling, const Envelope* envelope, double lost, i64 page
) noexcept nogil
cdef int prune(
    Run* run, Envelope* envelope, double lost, const Ceiling* rest, i64 target, Verdict* verdict
) noexcept nogil
