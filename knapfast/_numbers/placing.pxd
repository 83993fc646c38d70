from knapfast._numbers.grids cimport Entries
from knapfast._numbers.job cimport Amount, Column, Job, Placed
from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.run cimport Run

cdef void* stored(Job* job, i64 size) noexcept nogil
cdef int place_column(
    Run* run, Job* job, const Column* column, Entries entries, Placed* placed
) noexcept nogil
cdef int place_capacity(Run* run, Job* job) noexcept nogil
cdef object number_of(const Amount* amount)
cdef object scale_of(const Column* column, const Placed* placed)
