"""Hands a job to closing.py, for what its rounded problem cannot tell. Takes the GIL."""

from knapfast._model.scaling.scales import to_float

cdef enum:
    MOST_ITEMS = 2000  # for a narrow gap: with more, the work allowed would hardly do


cdef object array_of(const void* data, i64 size, dtype):
    if data == NULL:
        return None
    return np.frombuffer((<const char*>data)[:size * np.dtype(dtype).itemsize], dtype)


cdef object numbers_of(const ColumnView* column, i64 size):
    if column.form == OBJECTS:
        return <object>column.objects
    if column.form == FLOATS:
        return array_of(column.floats, size, np.float64)
    return array_of(column.integers, size, np.int64)


cdef object copies_taken(const Job* job):
    dtype = np.uint8 if job.statement.counts == NULL else np.int64
    return array_of(job.taken, job.statement.size, dtype)


cdef object model_of(const Job* job):
    """The job's statement, read as it was for the job, with only the copies that a set can use."""
    cdef const Statement* statement = &job.statement
    return assembled(
        KINDS[<int>statement.kind], statement.minimize,
        numbers_of(&statement.values, statement.size),
        numbers_of(&statement.weights, statement.size),
        number_of(&statement.capacity),
        counts=array_of(job.most, statement.size, np.int64),
        groups=array_of(statement.groups, 4 * statement.group_count, np.int64),
        digits=(job.values.grid.digits, job.weights.grid.digits),
        required=array_of(statement.required, statement.size, np.int64),
        total_picks=(statement.total.least, statement.total.most) if statement.total else None,
    )


cdef bint fits_exactly(Run* run, const Job* job) noexcept nogil:
    """Whether the job's set meets the constraint in the caller's numbers. False after a halt."""
    return check_in_python(run, job)


cdef bint check_in_python(Run* run, const Job* job) noexcept with gil:
    cdef Limits limits = lend(run)
    cdef bint fits = False
    try:
        from knapfast._model.certify.sums import admits

        fits = admits(model_of(job), copies_taken(job), limits)
    except BaseException as error:
        limits.record(error)
    take_back(run, limits, job.plan.notes)
    return fits


cdef Total total_of(const ColumnView* column, int digits, number, int direction) except *:
    if column.form == INTEGERS:
        return Total(int(number), float(number))
    return Total(0, to_float(number.as_integer_ratio(), direction, digits))


cdef bint adopt(Job* job, settled) except -1:
    cdef const ColumnView* values = &job.statement.values
    cdef int sign = sign_of(job), digits = job.values.grid.digits
    cdef i64 index
    if settled.x is None:
        return refuse(job, INFEASIBLE, -1) == 0
    for index, copies in enumerate(settled.x.tolist()):
        set_copies(job, job.taken, index, copies)
    bracket_set(job)
    value, bound = settled.value, settled.bound
    job.outcome.status = OPTIMAL if value == bound else APPROXIMATE
    job.outcome.value = total_of(values, digits, sign * value, 0)
    job.outcome.bound = total_of(values, digits, sign * bound, 0 if value == bound else sign)
    job.outcome.gap = (bound - value) / max(abs(bound), abs(value)) if value != bound else 0
    return True


cdef inline bint is_narrow(const JobProof* proof) noexcept nogil:
    """Whether the gap is at most 2**-32, which is worth only a little more work."""
    return proof.fits and proof.bound - proof.value <= max(proof.bound, -proof.value) >> 32


cdef bint settle(Run* run, Job* job, const JobProof* proof) noexcept nogil:
    """Try to prove the gap in exact numbers. If true, the outcome lacks only the weight."""
    if is_narrow(proof) and job.statement.size > MOST_ITEMS:
        return False
    return settle_in_python(run, job, proof)


cdef bint settle_in_python(Run* run, Job* job, const JobProof* proof) noexcept with gil:
    cdef Limits limits = lend(run)
    cdef bint adopted = False
    try:
        from knapfast._model.certify.closing import Effort, settle_exactly

        scale = scale_of(&job.statement.values, &job.values)
        settled = settle_exactly(
            model_of(job),
            copies_taken(job).astype(np.int64) if proof.fits else None,
            None if proof.bound == INT64_MAX else scale.exact(proof.bound),
            Effort(job.plan.eps, finest_gap(job), is_narrow(proof), job.plan.scheme_only),
            limits,
            {} if job.plan.notes == NULL else (<dict>job.plan.notes).setdefault("steps", {}),
        )
        adopted = settled is not None and adopt(job, settled)
    except BaseException as error:
        limits.record(error)
    take_back(run, limits, job.plan.notes)
    return adopted
