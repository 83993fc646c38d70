from knapfast._numbers.job cimport Job, Status
from knapfast._numbers.models cimport Model
from knapfast._runtime.arithmetic cimport i64
from knapfast._search.plan cimport STEPS


cdef class Result:
    cdef readonly object _value, _weight, _bound
    cdef readonly double gap
    cdef Status ending
    cdef bytes taken, groups
    cdef bint counted
    cdef object order, labelling
    cdef tuple others
    cdef dict notes
    cdef i64 work[<int>STEPS]


cdef Result result_of(type kind, const Job* job, Model model, bytes taken, dict notes)
