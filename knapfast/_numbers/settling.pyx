"""Hands a job to exact/, for what its rounded problem cannot tell. Takes the GIL."""

from knapfast._numbers.job cimport (
    APPROXIMATE, COVER, FLOATS, INFEASIBLE, INTEGERS, OBJECTS, OPTIMAL, Column, Total,
    refuse, set_copies, sign_of,
)
from knapfast._numbers.placing cimport number_of, scale_of
from knapfast._numbers.totals cimport tally_set
from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.loan cimport lend, take_back

import numpy as np

from knapfast._numbers.scales import to_float

cdef enum:
    MOST_ITEMS = 2000  # for a narrow gap: with more, the work allowed would hardly do


cdef object array_of(const void* data, i64 size, dtype):
    return np.frombuffer((<const char*>data)[:size * np.dtype(dtype).itemsize], dtype)


cdef object numbers_of(const Column* column, i64 size):
    if column.form == OBJECTS:
        return <object>column.objects
    if column.form == FLOATS:
        return array_of(column.floats, size, np.float64)
    return array_of(column.integers, size, np.int64)


cdef object copies_taken(const Job* job):
    dtype = np.uint8 if job.statement.counts == NULL else np.int64
    return array_of(job.taken, job.statement.size, dtype)


cdef object question_of(const Job* job):
    from knapfast._numbers.exact.question import Question

    cdef i64 size = job.statement.size, groups = job.statement.group_count
    return Question(
        numbers_of(&job.statement.values, size),
        numbers_of(&job.statement.weights, size),
        number_of(&job.statement.capacity),
        scale_of(&job.statement.values, &job.values).digits,
        scale_of(&job.statement.weights, &job.weights).digits,
        sign_of(job),
        job.statement.kind == COVER,
        None if job.most == NULL else array_of(job.most, size, np.int64),
        array_of(job.statement.groups, 4 * groups, np.int64).reshape(groups, 4) if groups else None,
    )


cdef bint fits_exactly(Run* run, const Job* job) noexcept nogil:
    """Whether the job's set meets the constraint in the caller's numbers. False after a halt."""
    return check_in_python(run, job)


cdef bint check_in_python(Run* run, const Job* job) noexcept with gil:
    cdef Limits limits = lend(run)
    cdef bint fits = False
    try:
        fits = question_of(job).admits(copies_taken(job), limits)
    except BaseException as error:
        limits.record(error)
    take_back(run, limits, job.plan.notes)
    return fits


cdef Total total_of(const Column* column, int digits, number, int direction) except *:
    if column.form == INTEGERS:
        return Total(int(number), float(number))
    return Total(0, to_float(number.as_integer_ratio(), direction, digits))


cdef bint adopt(Job* job, settled) except -1:
    cdef const Column* values = &job.statement.values
    cdef int sign = sign_of(job), digits = job.values.grid.digits
    cdef i64 index
    if settled.x is None:
        return refuse(job, INFEASIBLE, -1) == 0
    for index, copies in enumerate(settled.x):
        set_copies(job, job.taken, index, copies)
    tally_set(job)
    value, bound = settled.value, settled.bound
    job.outcome.status = OPTIMAL if value == bound else APPROXIMATE
    job.outcome.value = total_of(values, digits, sign * value, 0)
    job.outcome.bound = total_of(values, digits, sign * bound, 0 if value == bound else sign)
    job.outcome.gap = (bound - value) / max(abs(bound), abs(value)) if value != bound else 0
    return True


cdef inline bint is_narrow(const Proof* proof) noexcept nogil:
    """Whether the gap is at most 2**-32, which is worth only a little more work."""
    return proof.fits and proof.bound - proof.value <= max(proof.bound, -proof.value) >> 32


cdef bint settle(Run* run, Job* job, const Proof* proof) noexcept nogil:
    """Try to prove the gap in exact numbers. If true, the outcome lacks only the weight."""
    if is_narrow(proof) and job.statement.size > MOST_ITEMS:
        return False
    return settle_in_python(run, job, proof)


cdef bint settle_in_python(Run* run, Job* job, const Proof* proof) noexcept with gil:
    cdef Limits limits = lend(run)
    cdef bint adopted = False
    try:
        from knapfast._numbers.exact.closing import settle_exactly

        scale = scale_of(&job.statement.values, &job.values)
        settled = settle_exactly(
            question_of(job),
            copies_taken(job).tolist() if proof.fits else None,
            (proof.bound * scale.numerator, scale.denominator),
            is_narrow(proof),
            job.plan.eps,
            limits,
        )
        adopted = settled is not None and adopt(job, settled)
    except BaseException as error:
        limits.record(error)
    take_back(run, limits, job.plan.notes)
    return adopted
