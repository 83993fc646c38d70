"""Puts a column of any form, and the capacity beside it, in whole units."""

from knapfast._model.scaling.scales import INTEGRAL, Scale, place_objects


cdef void* stored(Job* job, i64 size) noexcept nogil:
    """Room for an element of this size for each item, until the job ends; or NULL."""
    cdef void* buffer = allocate(&job.store, job.statement.size, size)
    if buffer == NULL:
        refuse(job, CUT_SHORT, -1)
    return buffer


cdef object scale_of(const ColumnView* column, const Placed* placed):
    """The Scale of a column that has been placed."""
    if column.form != FLOATS:
        return INTEGRAL if column.form == INTEGERS else <object>placed.scale
    cdef object one = 1
    numerator = one << max(-placed.grid.shift, 0)
    denominator = int(TENS[placed.grid.places]) << max(placed.grid.shift, 0)
    return Scale(numerator, denominator, placed.inexact != NULL, placed.grid.digits)


cdef object number_of(const Amount* amount):
    """An amount as a Python number."""
    if amount.form == OBJECTS:
        return <object>amount.number
    return <object>amount.whole if amount.form == INTEGERS else <object>amount.real


cdef inline bint can_stop(const Job* job) noexcept nogil:
    """Whether there is a fair answer without the integers. Otherwise only an error stops them."""
    return job.statement.kind == PACK and job.statement.counts == NULL


cdef int place_in_python(
    Run* run, Job* job, const ColumnView* column, FloatEntries entries, Placed* placed
) noexcept with gil:
    cdef Limits limits = lend(run)
    cdef int rounded = -1
    try:
        in_use = np.frombuffer((<char*>entries.flags)[:entries.size], bool)
        units, inexact, scale = place_objects(
            <object>column.objects, in_use, entries.reach, entries.bits,
            limits if can_stop(job) else None,
        )
        (<dict>job.plan.notes).setdefault("scales", []).append(scale)  # which keeps it alive
        memcpy(<i64*>placed.units, int64_data(units), entries.size * sizeof(i64))
        memcpy(entries.flags, data_of(inexact, 1), entries.size)
        placed.scale, rounded = <PyObject*>scale, scale.rounded
    except BaseException as error:
        limits.record(error)
    take_back(run, limits, job.plan.notes)
    return rounded


cdef int place_column(
    Run* run, Job* job, const ColumnView* column, FloatEntries entries, Placed* placed
) noexcept nogil:
    """Place the entries in use of a column that is not INTEGERS. The others get 0."""
    cdef int rounded
    if not entries.reach < INFINITY:
        return refuse(job, VALUES_OVERFLOW if placed == &job.values else WEIGHTS_OVERFLOW, -1)
    cdef i64* units = <i64*>stored(job, sizeof(i64))
    if units == NULL:
        return -1
    placed.units, placed.grid = units, FloatGrid(0, 0, ALL_DIGITS, False)
    if column.form == OBJECTS:
        rounded = place_in_python(run, job, column, entries, placed)
    else:
        rounded = place_floats(
            run if can_stop(job) else NULL, entries, column.digits, &placed.grid, units
        )
    placed.inexact = <u8*>entries.flags if rounded > 0 else NULL
    return refuse(job, CUT_SHORT, -1) if rounded < 0 or run.halt == halts.RAISED else 0


cdef int place_capacity_in_python(Run* run, Job* job) noexcept with gil:
    cdef const Amount* amount = &job.statement.capacity
    cdef Limits limits = lend(run)
    cdef int outcome = 0
    try:
        scale = scale_of(&job.statement.weights, &job.weights)
        job.capacity.floor, job.capacity.inexact = scale.place(number_of(amount))
    except BaseException as error:
        limits.record(error)
        outcome = refuse(job, CUT_SHORT, -1)
    take_back(run, limits, job.plan.notes)
    return outcome


cdef int place_capacity(Run* run, Job* job) noexcept nogil:
    """Read the capacity as the weights were read. Beyond ±2**62 its units are not exact."""
    cdef const Amount* amount = &job.statement.capacity
    cdef double whole = floor(amount.real)
    if job.statement.weights.form == INTEGERS and amount.form == INTEGERS:
        job.capacity = Rounded(amount.whole, False)
    elif job.statement.weights.form == INTEGERS and fabs(whole) > 9.3e18:
        job.capacity = Rounded(INT64_MAX if whole > 0 else -INT64_MAX, False)
    elif job.statement.weights.form == INTEGERS and amount.form == FLOATS and fabs(whole) < 9e18:
        job.capacity = Rounded(<i64>whole, whole != amount.real)
    elif not (
        job.statement.weights.form == FLOATS
        and (amount.form == FLOATS or amount.form == INTEGERS and fabs(whole) < 9e15)
        and place_amount(amount.real, &job.weights.grid, &job.capacity)
    ):
        return place_capacity_in_python(run, job)
    return 0
