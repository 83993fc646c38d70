from knapfast._numbers.job cimport Column, Job, Placed, Total
from knapfast._runtime.arithmetic cimport i64

cdef void tally_set(Job* job) noexcept nogil
cdef Total total_from_units(
    const Column* column, const Placed* placed, i64 units, int direction
) noexcept nogil
cdef Total true_total(const Job* job, const Column* column, const Placed* placed) noexcept nogil
