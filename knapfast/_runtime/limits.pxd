cdef class Limits:
    cdef Run run
    cdef object progress
    cdef double next_report
    cdef public object error
    cdef dict loans  # the arrays from `empty` that still live
    cdef object __weakref__

    cdef int finish(self, int outcome) except -1
