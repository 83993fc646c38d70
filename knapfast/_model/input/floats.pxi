"""What a float means: a short decimal if it is one, and otherwise its binary value.

A float *is a decimal of d digits* if it is the nearest float to a decimal with at most d digits,
leading zeros aside, and at most 22 places. For d <= 15 that decimal is unique. Either meaning
rounds back to the float, so floats and their meanings are in the same order.
"""

cdef enum:
    MOST_PLACES = 22  # 1e22 is the last power of ten that a float holds exactly
    ALL_DIGITS = 15
    # One computed float in ten is by chance a decimal of 15 digits, one in 10**7 of 9.
    MIXED_DIGITS = 9

cdef extern from *:
    """
    static const double kf_tens[] = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    """
    const double* TENS "kf_tens"

DECIMAL_DIGITS = ALL_DIGITS

cdef object empty = np.empty


cdef inline bint is_decimal(double value, int places, int digits) noexcept nogil:
    """Whether a value >= 0 is a decimal of these digits that needs no more than these places.

    The product errs by under 1/4, so it rounds to the decimal's digits. Those and the power of
    ten are exact floats, so their quotient is the float nearest to the decimal.
    """
    cdef double scaled = value * TENS[places]
    if not scaled + 0.5 < TENS[digits]:
        return False
    cdef double whole = <double>(<i64>(scaled + 0.5))
    # The first test follows from the second, and spares most computed floats the division.
    return fabs(scaled - whole) <= scaled * 1e-15 and whole / TENS[places] == value


cdef inline int decade_of(double value) noexcept nogil:
    """floor(log10(value)) or one less, from the binary exponent."""
    cdef i64 bits
    memcpy(&bits, &value, sizeof(double))
    return <int>(((bits >> 52) - 1023) * 0.30102999566398 + 400) - 400


cdef inline int places_of(double value, int digits) noexcept nogil:
    """The places of a value >= 0 that is a decimal of these digits; -1 for any other."""
    cdef int places = max(0, min(digits - 1 - decade_of(value), <int>MOST_PLACES))
    places -= (places > 0) & (value * TENS[places] + 0.5 >= TENS[digits])
    if not is_decimal(value, places, digits):
        return -1
    while places > 0 and is_decimal(value, places - 1, digits):
        places -= 1
    return places


cdef inline i64 digits_of(double value, int places) noexcept nogil:
    return <i64>(value * TENS[places] + 0.5)


cdef inline double correction(double value, int digits) noexcept nogil:
    """A finite float's meaning less its binary value, to 52 bits."""
    cdef double size = fabs(value)
    cdef int places = places_of(size, digits)
    if places <= 0:
        return 0
    return copysign(1, value) * fma(-size, TENS[places], digits_of(size, places)) / TENS[places]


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
