"""Poses a scaled job as the integer problem.

Values are always rounded in the caller's favour. In the *hopeful* problem so are the weights:
it holds every set that truly fits, so its bound holds for the caller's own numbers. In the
*cautious* one they are rounded the other way, so each of its sets truly fits.
"""

from knapfast._numbers.job cimport (
    CHOOSE, COVER, INFEASIBLE, WEIGHTS_TOO_LARGE, Placed, copies_in, refuse, set_copies, unit_at,
)
from knapfast._numbers.placing cimport stored
from knapfast._runtime.arithmetic cimport scale_down
from knapfast._runtime.problem cimport plain_problem

cdef i64 LIMIT = (<i64>1) << 62


cdef int round_column(
    Job* job, const Placed* placed, bint upward, i64 sign, const i64** result
) noexcept nogil:
    """The column rounded one way, times a sign; not copied if that changes nothing."""
    cdef i64 index
    result[0] = placed.units
    if sign > 0 and not (upward and placed.inexact != NULL):
        return 0
    cdef i64* column = <i64*>stored(job, sizeof(i64))
    if column == NULL:
        return -1
    for index in range(job.statement.size):
        column[index] = sign * max(unit_at(placed, index, upward), -LIMIT)
    result[0] = column
    return 0


cdef int limit_copies(Job* job, const i64* copies, Problem* problem) noexcept nogil:
    """Give the problem those of the copies that are of use and fit by themselves."""
    cdef i64* fitting = <i64*>stored(job, sizeof(i64))
    cdef i64 index
    if fitting == NULL:
        return -1
    for index in range(problem.count):
        fitting[index] = copies[index] if problem.profits[index] > 0 else 0
        if <double>problem.weights[index] * fitting[index] > 0.99 * problem.capacity:
            fitting[index] = min(fitting[index], problem.capacity // problem.weights[index])
    problem.copies = fitting
    return 0


cdef int pose_complement(Job* job, bint hopeful, Problem* problem) noexcept nogil:
    """To cover a demand at least cost, leave out the most cost that still meets it."""
    cdef i64* profits = <i64*>stored(job, sizeof(i64))
    cdef i64* weights = <i64*>stored(job, sizeof(i64))
    cdef i64 index, share, total = 0, demand = max(job.capacity.floor + job.capacity.inexact, 0)
    if profits == NULL or weights == NULL:
        return -1
    if demand >= LIMIT:
        return refuse(job, INFEASIBLE, -1)
    for index in range(problem.count):
        profits[index] = job.values.units[index] if job.most[index] else 0
        weights[index] = min(unit_at(&job.weights, index, hopeful), demand)
        share = weights[index] * (job.most[index] > 0)
        if job.most[index] > 1:
            share = scale_down(weights[index], job.most[index], 1)
        share = min(share, demand) if profits[index] < 0 else share  # never left out
        if share >= LIMIT - total:
            return refuse(job, WEIGHTS_TOO_LARGE, -1)
        total += share
        problem.offset -= profits[index] * job.most[index]
    problem.profits, problem.weights, problem.capacity = profits, weights, total - demand
    if total < demand:
        return refuse(job, INFEASIBLE, -1)
    return 0 if job.statement.counts == NULL else limit_copies(job, job.most, problem)


cdef int pose(Job* job, bint hopeful, Problem* problem) noexcept nogil:
    """Fill in the problem; -1 with a fault."""
    cdef bint minimize = job.statement.minimize
    problem[0] = plain_problem(NULL, NULL, job.statement.size, job.capacity.floor)
    if job.statement.kind == COVER:
        return pose_complement(job, hopeful, problem)
    if (
        round_column(job, &job.values, not minimize, -1 if minimize else 1, &problem.profits) < 0
        or round_column(job, &job.weights, not hopeful, 1, &problem.weights) < 0
    ):
        return -1
    if job.statement.kind == CHOOSE:
        problem.groups, problem.group_count = job.statement.groups, job.statement.group_count
        problem.capacity = max(-(LIMIT // 4), min(problem.capacity, LIMIT // 4))
    problem.copies = job.most
    return 0 if hopeful or job.most == NULL else limit_copies(job, job.most, problem)


cdef void restate(const Job* job, void* taken) noexcept nogil:
    """Turn the problem's set into the caller's, or back."""
    cdef i64 index
    for index in range(job.statement.size if job.statement.kind == COVER else 0):
        set_copies(job, taken, index, job.most[index] - copies_in(job, taken, index))
