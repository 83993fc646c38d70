from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport Run


# `items` are usable and sorted by efficiency, best first. On entry profit[0] has been reached and
# upper_bound[0] proven. A better set is written to `taken`, by position, and raises profit[0].
# Returns 0 once upper_bound[0] - profit[0] <= slack, or -1 on a halt, with the outputs consistent.
cdef int fold_capacity(
    Run* run, const Item* items, i64 count, i64 capacity, i64 slack,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil
