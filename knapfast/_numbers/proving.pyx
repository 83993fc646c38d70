"""Carries the answer of a rounded problem over to the caller's own numbers.

The hopeful problem's bound holds as it is. Its set may be overweight by less than the rounding,
and its being best may be the rounding's doing. Nearly always an exact sum or one more solve
settles both; what is left goes to exact.py.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from knapfast._numbers.job cimport COVER, NO_FAULT, copies_in, sign_of
from knapfast._numbers.placing cimport stored
from knapfast._numbers.posing cimport pose, restate
from knapfast._numbers.settling cimport fits_exactly
from knapfast._numbers.totals cimport units_taken
from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport HALTED, OPTIMAL, Totals
from knapfast._runtime.run cimport MEMORY_LIMIT, RUNNING, start
from knapfast._search.plan cimport Plan
from knapfast._search.solver cimport solve_problem

cdef enum:
    GRACE = 1000000  # operations, a few milliseconds
    MOST_PARTIAL = 4  # items, so at most 16 corners
    LEAST_BUDGET = 200000  # operations for each corner, beside a few times the first solve's


cdef inline i64 set_size(const Job* job) noexcept nogil:
    return 1 if job.statement.counts == NULL else sizeof(i64)


cdef inline i64 worth(const Job* job, const void* taken, bint hopeful) noexcept nogil:
    """The most or the least that a set can be worth."""
    return sign_of(job) * units_taken(job, &job.values, taken, hopeful != job.statement.minimize)


cdef bint surely_fits(const Job* job) noexcept nogil:
    """Whether the job's set meets the constraint however its weights were rounded."""
    cdef bint covering = job.statement.kind == COVER
    if job.weights.inexact == NULL:
        return True
    cdef i64 weight = units_taken(job, &job.weights, job.taken, not covering)
    if covering:
        return weight >= job.capacity.floor + job.capacity.inexact
    return weight <= job.capacity.floor


cdef void solve_cautiously(Run* run, Job* job, Proof* proof) noexcept nogil:
    """Replace the job's set by the cautious problem's, if that has one.

    After a halt this is the only set there will be, so it still gets a short search.
    """
    cdef Plan plan = job.plan
    cdef Problem problem
    cdef Totals totals
    cdef Run grace
    plan.eps /= 2  # to leave room for the difference between the two problems
    if run.halt != RUNNING:
        start(&grace, INFINITY, run.memory_limit)
        plan.eps, plan.scheme_only, plan.budget = 0, False, min(run.work // 4, <i64>GRACE)
        run = &grace
    if pose(job, False, &problem) == 0:
        proof.fits = solve_problem(run, &plan, &problem, job.taken, &totals) <= HALTED
    job.outcome.fault = NO_FAULT
    if proof.fits:
        restate(job, job.taken)


cdef bint keeps_copies(const Problem* hopeful, const Problem* corner) noexcept nogil:
    """Whether the same items have a profit at a corner, so that the same copies serve."""
    cdef i64 index
    for index in range(corner.count):
        if (corner.profits[index] > 0) != (hopeful.profits[index] > 0):
            return False
    return True


cdef bint best_at_corners(Run* run, Job* job, const Problem* hopeful) noexcept nogil:
    """Whether the job's set is best for all profits that round to the problem's.

    Those form a box. Another set's lead is linear in the profits, so it is greatest at a corner,
    and at one where an item that is not taken is worth the most and one that is taken in full the
    least. Only the items that are taken in part need both values.
    """
    cdef i64* profits = <i64*>stored(job, sizeof(i64))
    cdef void* own = stored(job, set_size(job))
    cdef void* taken = stored(job, set_size(job))
    cdef i64 partial[MOST_PARTIAL]
    cdef i64 index, copies, corner, profit, parts = 0
    cdef Problem problem = hopeful[0]
    cdef Plan plan = job.plan
    cdef Totals totals
    job.outcome.fault = NO_FAULT
    if profits == NULL or own == NULL or taken == NULL:
        return False
    memcpy(own, job.taken, problem.count * set_size(job))
    restate(job, own)
    for index in range(problem.count):
        profits[index], copies = hopeful.profits[index], copies_in(job, own, index)
        if job.values.inexact[index]:
            profits[index] += (job.statement.kind == COVER) - (copies > 0)
            if problem.copies != NULL and 0 < copies < problem.copies[index]:
                if parts == MOST_PARTIAL:
                    return False
                partial[parts], parts = index, parts + 1
    problem.profits, problem.offset = profits, 0
    plan.eps, plan.scheme_only, plan.budget = 0, False, 4 * run.work + LEAST_BUDGET
    for corner in range(1 << parts):
        profit = 0
        for index in range(parts):
            profits[partial[index]] += corner >> index & 1
        for index in range(problem.count):
            profit += profits[index] * copies_in(job, own, index)
        if problem.copies != NULL and not keeps_copies(hopeful, &problem):
            return False
        if solve_problem(run, &plan, &problem, taken, &totals) != OPTIMAL or totals.profit > profit:
            return False
        for index in range(parts):
            profits[partial[index]] -= corner >> index & 1
    return True


cdef void prove(Run* run, Job* job, const Problem* hopeful, Proof* proof) noexcept nogil:
    """Given the hopeful problem's set and bound, fill in the rest, perhaps with another set."""
    proof.fits = surely_fits(job) or fits_exactly(run, job)
    if not proof.fits:
        solve_cautiously(run, job, proof)
    proof.value = worth(job, job.taken, False) if proof.fits else 0
    proof.optimal = proof.fits and proof.value == proof.bound
    if proof.fits and not proof.optimal and job.values.inexact != NULL and run.halt == RUNNING:
        if worth(job, job.taken, True) == proof.bound:
            proof.optimal = best_at_corners(run, job, hopeful)
            if run.halt == MEMORY_LIMIT:  # which is also how a budget ends
                run.halt = RUNNING
