cimport cython

from knapfast._numbers.job cimport Statement
from knapfast._runtime.problem cimport Group


@cython.final
cdef class Model:
    cdef Statement statement
    cdef Group total
    cdef readonly object capacity, order, labels, required, value_shorts, weight_shorts
    cdef object value_array, weight_array, count_buffer, group_buffer
    cdef list nearest


cpdef Model packing(profits, weights, capacity, counts, str name=*, required=*)
