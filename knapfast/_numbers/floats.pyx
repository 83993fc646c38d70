"""What a float means: see floats.pxd. Also the packing of lists into arrays."""

from cpython.float cimport PyFloat_AsDouble, PyFloat_Check
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_Check

from knapfast._runtime.arrays cimport data_of, int64_data

import numpy as np

DECIMAL_DIGITS = ALL_DIGITS

cdef object empty = np.empty
cdef object INT64 = np.dtype(np.int64)
cdef object FLOAT64 = np.dtype(np.float64)


cpdef pack(sequence):
    """A list or tuple of ints and floats as an int64 or float64 array; None if neither is exact."""
    cdef tuple numbers = tuple(sequence)  # no other thread can resize this
    cdef Py_ssize_t index
    cdef int overflow
    array = empty(len(numbers), INT64)
    cdef i64* integers = int64_data(array)
    for index in range(len(numbers)):
        number = numbers[index]
        if not PyLong_Check(number):
            return pack_floats(numbers)
        integers[index] = PyLong_AsLongLongAndOverflow(number, &overflow)
        if overflow:
            return None
    return array


cdef object pack_floats(tuple numbers):
    cdef Py_ssize_t index
    cdef int overflow
    cdef i64 whole
    array = empty(len(numbers), FLOAT64)
    cdef double* floats = <double*>data_of(array, sizeof(double))
    for index in range(len(numbers)):
        number = numbers[index]
        if PyFloat_Check(number):
            floats[index] = PyFloat_AsDouble(number)
            continue
        if not PyLong_Check(number):
            return None
        whole = PyLong_AsLongLongAndOverflow(number, &overflow)
        if overflow or fabs(<double>whole) >= 9007199254740992.0:
            return None
        floats[index] = <double>whole
    return array


cpdef tuple meaning(double value, int digits):
    """A finite float as (numerator, denominator), read as a decimal if it is one."""
    cdef int places = places_of(fabs(value), digits)
    if places < 0:
        return (<object>value).as_integer_ratio()
    cdef i64 numerator = digits_of(fabs(value), places)
    return -numerator if value < 0 else numerator, int(TENS[places])


def corrections(values, int digits):
    """`correction` of each element of a float64 array."""
    array = empty(len(values), FLOAT64)
    cdef const double* floats = <double*>data_of(values, sizeof(double))
    cdef double* out = <double*>data_of(array, sizeof(double))
    cdef Py_ssize_t index, size = len(values)
    with nogil:
        for index in range(size):
            out[index] = correction(floats[index], digits)
    return array


def are_decimals(values, int digits):
    """Whether each element of a float64 array is a decimal of these digits."""
    return np.array([places_of(fabs(value), digits) >= 0 for value in values.tolist()], bool)
