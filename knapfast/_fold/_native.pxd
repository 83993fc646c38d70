"""The fold for one capacity, as the default solver calls it."""

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.native cimport Block, Run

# Where `fold_capacity` keeps its work between two turns. It starts as all zeros.
cdef struct Pause:
    void* descent
    Block* blocks  # its memory, which is out of reach of `unwind`

# `items` are usable and sorted by efficiency, best first. On entry profit[0] has been reached and
# upper_bound[0] proven. A better set is written to `taken`, by position, and raises profit[0].
# Returns 0 once upper_bound[0] - profit[0] <= slack, or -1 on a halt, with the outputs consistent.
# Out of work, it takes up to as much again to reach a checkpoint, and goes on from there if the
# next call has the same items and capacity. `end_pause` frees what it has kept.
cdef int fold_capacity(
    Run* run, Pause* pause, const Item* items, i64 count, i64 capacity, i64 slack,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil
cdef void end_pause(Run* run, Pause* pause) noexcept nogil

# The same, without a pause, for any problem with groups whose lightest choice fits. The profit and
# the bound leave out the offset, and their gap is closed to allowed_gap(units, offset + profit).
# After `budget` operations the grid takes over, if units > 0 and the totals have one sign. A
# negative budget stands for as many as the grid may need, so that the time is polynomial.
cdef int fold_groups(
    Run* run, const Problem* problem, i64 units, i64 budget,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil
