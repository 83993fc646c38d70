from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run
from knapfast._fold.hulls cimport Hulls
from knapfast._fold.steps cimport Step


cdef bint has_one_sign(const Problem* problem) noexcept nogil
cdef int choose_on_grid(
    Run* run, const Hulls* hulls, i64 capacity, double eps, u8* taken, Step* best
) noexcept nogil
