"""The totals of a set, in units and in the caller's numbers."""

from libc.math cimport fma

from knapfast._numbers.floats cimport correction
from knapfast._numbers.grids cimport float_of
from knapfast._numbers.job cimport FLOATS, INTEGERS, copies_in, unit_at
from knapfast._runtime.arithmetic cimport INT64_MAX, scale_down

cdef i64 LIMIT = (<i64>1) << 62

cdef struct Sum:  # in twice a float's precision
    double high
    double low


cdef i64 units_taken(
    const Job* job, const Placed* placed, const void* taken, bint upward
) noexcept nogil:
    """A set's total with each entry rounded one way. Past 2**62 it is at least that."""
    cdef i64 index, copies, entry, total = 0
    for index in range(job.statement.size):
        copies, entry = copies_in(job, taken, index), unit_at(placed, index, upward)
        if copies <= 1 or entry <= 0:
            entry *= copies
        else:
            entry = scale_down(entry, copies, 1)
        total += min(entry, LIMIT)
        if total >= LIMIT:
            return INT64_MAX
    return total


cdef double value_in_python(const Placed* placed, i64 units, int direction) noexcept with gil:
    return (<object>placed.scale).value(units, direction)


cdef Total total_from_units(
    const Column* column, const Placed* placed, i64 units, int direction
) noexcept nogil:
    """So many units as the nearest number, or as a bound above (1) or below (-1) them."""
    if column.form == INTEGERS:
        return Total(units, <double>units)
    if column.form == FLOATS:
        return Total(0, float_of(units, &placed.grid, direction))
    return Total(0, value_in_python(placed, units, direction))


cdef inline void add(Sum* total, double term) noexcept nogil:
    """Knuth's sum of two floats, which keeps its rounding error exactly."""
    cdef double before = total.high
    total.high = before + term
    cdef double part = total.high - before
    total.low += (before - (total.high - part)) + (term - part)


cdef inline void add_product(Sum* total, double value, double copies) noexcept nogil:
    add(total, value * copies)
    if copies != 1:
        total.low += fma(value, copies, -(value * copies))


cdef double float_total(const Job* job, const Column* column, const Placed* placed) noexcept nogil:
    cdef Sum total = Sum(0, 0)
    cdef i64 index, copies
    cdef bint decimals
    for index in range(job.statement.size):
        copies = copies_in(job, job.taken, index)
        if copies:
            add_product(&total, column.floats[index], <double>(copies & 0x7FFFFFFF))
            if copies >> 31:
                add_product(&total, column.floats[index], <double>(copies >> 31 << 31))
            decimals = placed.grid.has_decimals or placed.units[index] == INT64_MAX
            if decimals:
                total.low += correction(column.floats[index], placed.grid.digits) * copies
    return total.high + total.low


cdef double object_total(const Job* job, const Column* column) noexcept with gil:
    """Each number enters as its nearest float and the nearest float to the rest."""
    cdef Sum total = Sum(0, 0)
    cdef i64 index, copies
    numbers = <object>column.objects
    for index in range(job.statement.size):
        copies = copies_in(job, job.taken, index)
        if copies:
            top, bottom = numbers[index].as_integer_ratio()
            top *= copies
            near = top / bottom
            near_top, near_bottom = near.as_integer_ratio()
            add(&total, near)
            total.low += (top * near_bottom - near_top * bottom) / (bottom * near_bottom)
    return total.high + total.low


cdef Total true_total(const Job* job, const Column* column, const Placed* placed) noexcept nogil:
    """The total of the caller's own numbers in the job's set: exact, or rounded once."""
    cdef i64 units = units_taken(job, placed, job.taken, False)
    if units < LIMIT and (
        placed.inexact == NULL or units == units_taken(job, placed, job.taken, True)
    ):
        return total_from_units(column, placed, units, 0)
    if column.form == FLOATS:
        return Total(0, float_total(job, column, placed))
    return Total(0, object_total(job, column))
