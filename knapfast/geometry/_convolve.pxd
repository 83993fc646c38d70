from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.run cimport Run
from knapfast.geometry._staircase cimport Staircase, Steps
from knapfast.geometry._unions cimport Links

cdef struct Precision:
    i64 capacity
    i64 delta  # the greatest height of a chord
    int cell_bits  # one point is kept for every 2**cell_bits profits
    i64 tolerance  # at least a cell: sums this close to a point already found may be skipped

cdef struct Loss:
    i64 chord  # the height of the tallest
    i64 rounding  # to a cell, or by the tolerance

cdef int convolve(
    Run* run, Links* unions, Staircase first, Staircase second, Precision precision,
    Steps* out, Loss* loss,
) noexcept nogil
cdef int best_sum(
    Run* run, Links* unions, Staircase first, Staircase second, i64 capacity, Steps* out
) noexcept nogil
