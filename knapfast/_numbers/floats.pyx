"""The compiled steps from lists and float64 arrays to integers.

A float *is a decimal of d digits* if it is the nearest float to a decimal with at most d digits,
leading zeros aside, and at most 22 places. For d <= 15 that decimal is unique.
"""

from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from cpython.float cimport PyFloat_AsDouble, PyFloat_Check
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_Check
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, fabs, frexp, ldexp
from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport INT64_MAX, i64, scale_down, scale_up
from knapfast._runtime.arrays cimport data_of, int64_data

import numpy as np

cdef enum:
    MOST_PLACES = 22  # 1e22 is the last power of ten that a float holds exactly
    ALL_DIGITS = 15
    # One computed float in ten is by chance a decimal of 15 digits, one in 10**7 of 9.
    MIXED_DIGITS = 9
    REACH_BITS = 61  # a bit short of the engines' limit, for rounding

DECIMAL_DIGITS = ALL_DIGITS

cdef extern from *:
    """
    static const double kf_tens[] = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    """
    const double* TENS "kf_tens"

cdef object empty = np.empty
cdef object ARRAY = np.ndarray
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


def plain_column(values, bint negatives):
    """A list, a tuple or a plain vector as int64 or as finite float64; None for anything else.

    Floats must also be at least 0, unless `negatives` are allowed.
    """
    if type(values) is list or type(values) is tuple:
        values = pack(values)
    if type(values) is not ARRAY:
        return None
    dtype = values.dtype
    if dtype is not INT64 and dtype is not FLOAT64:
        return None
    cdef Py_buffer view
    PyObject_GetBuffer(values, &view, PyBUF_STRIDES)
    cdef bint plain = view.ndim == 1 and view.strides[0] == 8 and <size_t>view.buf % 8 == 0
    if plain and dtype is FLOAT64:
        plain = all_within(<double*>view.buf, view.shape[0], -DBL_MAX if negatives else 0)
    PyBuffer_Release(&view)
    return values if plain else None


cdef bint all_within(const double* floats, Py_ssize_t size, double least) noexcept nogil:
    cdef Py_ssize_t index
    for index in range(size):
        if not least <= floats[index] <= DBL_MAX:
            return False
    return True


cdef inline bint is_decimal(double value, int places, int digits) noexcept nogil:
    """Whether a value >= 0 is a decimal of these digits that needs no more than these places.

    The product errs by under 1/4, so it rounds to the decimal's digits. Those and the power of
    ten are exact floats, so their quotient is the float nearest to the decimal.
    """
    cdef double scaled = value * TENS[places] + 0.5
    return scaled < TENS[digits] and <double>(<i64>scaled) / TENS[places] == value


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


def meaning(double value, int digits):
    """A finite float as (numerator, denominator), read as a decimal if it is one."""
    cdef int places = places_of(fabs(value), digits)
    if places < 0:
        return (<object>value).as_integer_ratio()
    cdef i64 numerator = digits_of(fabs(value), places)
    return -numerator if value < 0 else numerator, int(TENS[places])


cdef inline bint in_use(const Column* column, Py_ssize_t index) noexcept nogil:
    if column.gate != NULL and column.gate[index] > column.gate_limit:
        return False
    if column.copies != NULL and column.copies[index] == 0:
        return False
    return 0 < column.values[index] <= column.ceiling


cdef double reach_of(const Column* column) noexcept nogil:
    """About the largest total that matters."""
    cdef double total = 0
    cdef Py_ssize_t index
    for index in range(column.size):
        if in_use(column, index):
            total += column.values[index] * (1 if column.copies == NULL else column.copies[index])
    return min(total, column.ceiling)


cdef int most_places(const Column* column, int digits, bint every) noexcept nogil:
    """The most places among the decimals in use; -1 if `every` value should be one and is not."""
    cdef int places, most = 0
    cdef Py_ssize_t index
    for index in range(column.size):
        if in_use(column, index) and not is_decimal(column.values[index], most, digits):
            places = places_of(column.values[index], digits)
            if places < 0 and every:
                return -1
            most = max(most, places)
    return most


cdef Grid choose_grid(const Column* column, double reach, bint upward) noexcept nogil:
    """The coarsest grid that holds every value, or else the finest on which `reach` fits."""
    cdef Grid grid = Grid(most_places(column, ALL_DIGITS, True), 0, ALL_DIGITS, 0, upward, 0)
    cdef double room = <double>((<i64>1) << REACH_BITS)
    cdef int exponent
    if grid.places < 0:
        grid.digits = MIXED_DIGITS
        grid.places = most_places(column, MIXED_DIGITS, False)
    grid.has_decimals = grid.places > 0
    if grid.digits == ALL_DIGITS and reach * TENS[grid.places] < room:
        return grid
    while grid.places > 0 and reach * TENS[grid.places] >= room:
        grid.places -= 1
    frexp(reach * TENS[grid.places], &exponent)
    grid.shift = REACH_BITS - exponent
    return grid


cdef inline i64 divide(i64 a, i64 b, int tens, int twos, Grid* grid) noexcept nogil:
    """a * b / (10**tens * 2**twos), rounded as the grid says. `twos` may be negative.

    Divisions that round the same way compose without further error.
    """
    cdef int step
    cdef i64 divisor, low, high
    if twos < 0:
        a <<= -twos
        twos = 0
    step = min(twos, 62) if twos else min(tens, 18)
    divisor = (<i64>1) << step if twos else <i64>TENS[step]
    low, high = scale_down(a, b, divisor), scale_up(a, b, divisor)
    grid.rounded |= low != high
    if twos:
        twos -= step
    else:
        tens -= step
    a = high if grid.upward else low
    return divide(a, 1, tens, twos, grid) if tens or twos else a


cdef inline i64 last_bits(i64 value, int count) noexcept nogil:
    return value & (((<i64>1) << count) - 1)


cdef inline i64 place_binary(double value, Grid* grid) noexcept nogil:
    """A positive float's binary value on a grid: 53 bits times 5**places times a power of two."""
    cdef int exponent
    cdef i64 mantissa = <i64>(frexp(value, &exponent) * 9007199254740992.0)
    cdef i64 fives = <i64>(TENS[grid.places] / (1 << grid.places))
    cdef int twos = 53 - exponent - grid.places - grid.shift
    if fives >= 1 << 30 or not 0 < twos <= 90:
        return divide(mantissa, fives, 0, twos, grid)
    # The usual case needs no wide division: the product is taken in two parts.
    cdef int first = min(twos, 30), rest = twos - first
    cdef i64 low = last_bits(mantissa, first) * fives
    cdef i64 high = (mantissa >> first) * fives + (low >> first)
    cdef bint inexact = (last_bits(low, first) | last_bits(high, rest)) != 0
    grid.rounded |= inexact
    return (high >> rest) + (inexact & grid.upward)


cdef inline i64 place(double value, Grid* grid) noexcept nogil:
    """A positive float's meaning on a grid."""
    if grid.shift >= 0 and is_decimal(value, grid.places, grid.digits):
        return digits_of(value, grid.places) << grid.shift
    cdef int places = places_of(value, grid.digits)
    if places < 0:
        return place_binary(value, grid)
    cdef i64 padding = <i64>TENS[max(grid.places - places, 0)]
    cdef int excess = max(places - grid.places, 0)
    return divide(digits_of(value, places), padding, excess, -grid.shift, grid)


cdef void place_all(const Column* column, Grid* grid, i64 unused, i64* integers) noexcept nogil:
    # Without decimals a multiplication is exact, unless the factor or product leaves the floats.
    cdef bint plain = not grid.has_decimals and 0 <= grid.shift < 1000
    cdef bint rounded = False, inexact
    cdef double scaled, factor = ldexp(1, grid.shift if plain else 0)
    cdef Py_ssize_t index
    for index in range(column.size):
        if not in_use(column, index):
            integers[index] = 0 if column.values[index] <= 0 else unused
        elif plain:
            scaled = column.values[index] * factor
            inexact = <double>(<i64>scaled) != scaled
            integers[index] = <i64>scaled + (inexact & grid.upward)
            rounded |= inexact
        else:
            integers[index] = place(column.values[index], grid)
    grid.rounded |= rounded


cdef bint scale_column(
    const Column* column, i64 unused, bint upward, Grid* grid, i64* integers
) noexcept nogil:
    """Choose a grid and place the column on it. False if its total is past the floats."""
    cdef double reach = reach_of(column)
    if reach == INFINITY:
        return False
    grid[0] = choose_grid(column, reach, upward)
    place_all(column, grid, unused, integers)
    return True


cdef i64 whole_units(double value, Grid grid) noexcept nogil:
    """`Scale.floor` of a positive float; -1 where 64 bits are too few to tell."""
    cdef double share = ldexp(value * TENS[grid.places], grid.shift - 62)
    if share > 0.99:
        return (<i64>1) << 62 if 1.01 < share < INFINITY else -1
    cdef int places = places_of(value, grid.digits), excess = places - grid.places
    if excess <= 0 or grid.shift <= 0:
        grid.upward = False
        return place(value, &grid)
    # Unlike a column's own values, this one can have places to spare on a fine grid.
    if grid.shift > 62 or excess > 18:
        return -1
    return scale_down(digits_of(value, places), (<i64>1) << grid.shift, <i64>TENS[excess])


cdef tuple scale_fields(const Grid* grid):
    """The fields of a grid's `Scale`."""
    cdef object one = 1
    numerator = one << max(-grid.shift, 0)
    denominator = int(TENS[grid.places]) << max(grid.shift, 0)
    return numerator, denominator, grid.rounded, grid.digits, False


cdef tuple scale(values, Column column, copies, i64 unused, bint upward):
    column.values = <double*>data_of(values, sizeof(double))
    column.size = len(values)
    column.copies = NULL if copies is None else int64_data(copies)
    array = empty(column.size, INT64)
    cdef i64* integers = int64_data(array)
    cdef bint finite
    cdef Grid grid
    with nogil:
        finite = scale_column(&column, unused, upward, &grid, integers)
    if not finite:
        raise OverflowError
    return array, scale_fields(&grid)


def scale_weights(weights, copies, double capacity, bint upward):
    """The weights as integers, and the fields of their `Scale`.

    Weights over the capacity become 2**63 - 1. OverflowError if the total is past the floats.
    """
    return scale(weights, Column(NULL, 0, capacity, NULL, 0, NULL), copies, INT64_MAX, upward)


def scale_profits(profits, copies, weights, i64 capacity, bint upward):
    """Like `scale_weights`, given its result. Useless and oversized items get profit 0."""
    cdef Column column = Column(NULL, 0, INFINITY, int64_data(weights), capacity, NULL)
    return scale(profits, column, copies, 0, upward)


def sum_taken(values, taken):
    """The sum of floats times their copies, as bytes or int64, in twice a float's precision."""
    cdef const double* floats = <double*>data_of(values, sizeof(double))
    cdef bint marked = type(taken) is bytes
    cdef const void* copies = data_of(taken, 1 if marked else sizeof(i64))
    return sum_of(floats, copies, marked, len(taken))


cdef double sum_of(
    const double* floats, const void* copies, bint marked, Py_ssize_t size
) noexcept nogil:
    cdef double term, before, total = 0, lost = 0
    cdef Py_ssize_t index
    for index in range(size):
        term = floats[index] * ((<char*>copies)[index] if marked else (<i64*>copies)[index])
        before = total
        total += term
        lost += min(term, before) - (total - max(term, before))  # exact, as both are >= 0
    return total + lost
