cimport cython

from knapfast._numbers.job cimport Job
from knapfast._numbers.models cimport Model
from knapfast._numbers.options cimport Options
from knapfast._numbers.result cimport Result
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport Run


@cython.final
cdef class Reporter:
    cdef object progress
    cdef const Job* job  # the one that is running, or NULL
    cdef const Run* run
    cdef object convert


@cython.final
cdef class Call:
    cdef Options options
    cdef readonly Limits limits
    cdef Reporter reporter

    cdef void restart(self) noexcept nogil
    cdef void follow(self, const Job* job) noexcept nogil
    cdef bytes prepare(self, Job* job, Model model, dict notes)
    cdef Result run_model(self, type kind, Model model, double eps, bint whole)
    cpdef answer(self, type kind, Model model, bint lightest, runners_up)
    cdef int check(self, const Job* job, Model model, dict notes) except -1
