from knapfast._numbers.job cimport Column, Job, Placed, Total
from knapfast._runtime.arithmetic cimport i64

cdef i64 units_taken(
    const Job* job, const Placed* placed, const void* taken, bint upward
) noexcept nogil
cdef Total total_from_units(
    const Column* column, const Placed* placed, i64 units, int direction
) noexcept nogil
cdef Total true_total(const Job* job, const Column* column, const Placed* placed) noexcept nogil
