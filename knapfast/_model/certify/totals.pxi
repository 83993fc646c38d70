"""The totals of a set, in units and in the caller's numbers."""

cdef struct FloatSum:  # in twice a float's precision
    double high
    double low
    double size  # the sum of the terms' magnitudes


cdef void bracket(const Job* job, Placed* placed) noexcept nogil:
    cdef i64 index, copies, entry, total = 0, inexact = 0
    cdef bint sparse = 0 < 8 * job.statement.group_count < job.statement.size  # so a branch pays
    for index in range(job.statement.size):
        copies, entry = copies_in(job, job.taken, index), placed.units[index]
        if sparse and not copies:
            continue
        if copies <= 1:
            entry &= -copies
        else:
            entry = scale_down(entry, copies, 1) if entry > 0 else entry * copies
        total += min(entry, LIMIT)
        if placed.inexact != NULL:
            inexact += copies & -<i64>placed.inexact[index]
        if max(total, inexact) >= LIMIT:
            placed.low, placed.high = INT64_MAX if total >= LIMIT else total, INT64_MAX
            return
    placed.low, placed.high = total, total + inexact


cdef void bracket_set(Job* job) noexcept nogil:
    """Bracket the totals of the job's set in both columns."""
    bracket(job, &job.values)
    bracket(job, &job.weights)


cdef double value_in_python(const Placed* placed, i64 units, int direction) noexcept with gil:
    return (<object>placed.scale).value(units, direction)


cdef Total total_from_units(
    const ColumnView* column, const Placed* placed, i64 units, int direction
) noexcept nogil:
    """So many units as the nearest number, or as a bound above (1) or below (-1) them."""
    if column.form == INTEGERS:
        return Total(units, <double>units)
    if column.form == FLOATS:
        return Total(0, float_of(units, &placed.grid, direction))
    return Total(0, value_in_python(placed, units, direction))


cdef inline void add(FloatSum* total, double term) noexcept nogil:
    """Knuth's sum of two floats, which keeps its rounding error exactly."""
    cdef double before = total.high
    total.high, total.size = before + term, total.size + fabs(term)
    cdef double part = total.high - before
    total.low += (before - (total.high - part)) + (term - part)


cdef inline void add_product(FloatSum* total, double value, double copies) noexcept nogil:
    add(total, value * copies)
    if copies != 1:
        total.low += fma(value, copies, -(value * copies))


cdef FloatSum float_total(
    const Job* job, const ColumnView* column, const Placed* placed
) noexcept nogil:
    cdef FloatSum total = FloatSum(0, 0, 0)
    cdef i64 index, copies
    if job.statement.counts == NULL and not placed.grid.has_decimals and placed.low < LIMIT:
        for index in range(job.statement.size):
            add(&total, column.floats[index] * (<u8*>job.taken)[index])
        return total
    for index in range(job.statement.size):
        copies = copies_in(job, job.taken, index)
        if copies:
            add_product(&total, column.floats[index], <double>(copies & 0x7FFFFFFF))
            if copies >> 31:
                add_product(&total, column.floats[index], <double>(copies >> 31 << 31))
            if placed.grid.has_decimals or placed.units[index] == INT64_MAX:
                total.low += correction(column.floats[index], placed.grid.digits) * copies
    return total


cdef FloatSum object_total(const Job* job, const ColumnView* column) noexcept with gil:
    """Each number enters as its nearest float and the nearest float to the rest."""
    cdef FloatSum total = FloatSum(0, 0, 0)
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
    return total


cdef double cancelled_total(const Job* job, const ColumnView* column, int digits) noexcept with gil:
    from fractions import Fraction

    cdef i64 index
    total = Fraction(0)
    for index in range(job.statement.size):
        copies = <object>copies_in(job, job.taken, index)
        if copies and column.form == FLOATS:
            total += copies * Fraction(*meaning(column.floats[index], digits))
        elif copies:
            total += copies * Fraction((<object>column.objects)[index])
    return float(total)


cdef Total true_total(
    const Job* job, const ColumnView* column, const Placed* placed
) noexcept nogil:
    """The total of the caller's own numbers in the bracketed set: exact, or rounded once."""
    if placed.low == placed.high < LIMIT:
        return total_from_units(column, placed, placed.low, 0)
    cdef FloatSum total
    total = float_total(job, column, placed) if column.form == FLOATS else object_total(job, column)
    if fabs(total.high) < total.size * 1e-9:  # too few of the sum's bits are left
        return Total(0, cancelled_total(job, column, placed.grid.digits))
    return Total(0, total.high + total.low)
