from knapfast._runtime.arithmetic cimport u8
from knapfast._runtime.problem cimport Problem, Totals

cdef void take_lightest(const Problem* problem, u8* taken, Totals* totals) noexcept nogil
