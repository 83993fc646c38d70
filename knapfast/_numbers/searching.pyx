"""How a job calls the engines. Each call has the job's method, and its work goes into `stats`.

Computed floats are uncertain in their last bits, and a search among sets that differ only there
is as hard as any. So once the gap is down to that noise, the search gets a fixed amount of work.
"""

from libc.string cimport memcpy

from knapfast._numbers.floats cimport MIXED_DIGITS
from knapfast._numbers.job cimport set_width
from knapfast._runtime.problem cimport APPROXIMATE, HALTED, OPTIMAL
from knapfast._runtime.run cimport MEMORY_LIMIT, OUT_OF_WORK, RUNNING, allocate
from knapfast._search.plan cimport SCHEME, Plan
from knapfast._search.solver cimport solve_problem

cdef enum:
    NOISE_WORK = 1000000  # operations, a few milliseconds

cdef double NOISE = 2.0**-44  # a few hundred roundings of a float


cdef double finest_gap(const Job* job) noexcept nogil:
    """The least gap that is worth any amount of work: 0 unless the values are noisy."""
    return NOISE if job.values.inexact != NULL or job.values.grid.digits == MIXED_DIGITS else 0


cdef Verdict search_briefly(
    Run* run, Job* job, const Problem* problem, i64 budget, void* taken, Totals* totals
) noexcept nogil:
    """Seek the optimum for about so many operations. Only the default method can."""
    cdef Plan plan = job.plan
    plan.eps, plan.budget = 0, budget
    cdef Verdict verdict = solve_problem(run, &plan, problem, taken, totals)
    job.plan.work = plan.work
    if run.halt == OUT_OF_WORK or run.halt == MEMORY_LIMIT:  # this search is not essential
        run.halt = RUNNING
    return verdict


cdef Verdict search_noise(
    Run* run, Job* job, const Problem* problem, Totals* totals
) noexcept nogil:
    """Try briefly to close a gap that is within the noise."""
    cdef void* taken = allocate(&job.store, problem.count, set_width(job))
    cdef Totals found
    if taken == NULL or search_briefly(run, job, problem, NOISE_WORK, taken, &found) > HALTED:
        return APPROXIMATE
    totals.upper_bound = min(totals.upper_bound, found.upper_bound)
    if found.profit > totals.profit:
        totals.profit, totals.weight = found.profit, found.weight
        memcpy(job.taken, taken, problem.count * set_width(job))
    return OPTIMAL if totals.profit == totals.upper_bound else APPROXIMATE


cdef Verdict search_within(
    Run* run, Job* job, const Problem* problem, double eps, Totals* totals
) noexcept nogil:
    """Put in `job.taken` a set of the problem that is within eps, or else within the noise."""
    cdef double asked = job.plan.eps
    cdef unsigned skipped = job.plan.skipped
    cdef bint noisy = eps < finest_gap(job) and not job.plan.scheme_only
    job.plan.eps = NOISE if noisy else eps
    job.plan.skipped |= noisy << <int>SCHEME  # of no use at such a gap
    cdef Verdict verdict = solve_problem(run, &job.plan, problem, job.taken, totals)
    job.plan.eps, job.plan.skipped = asked, skipped
    return search_noise(run, job, problem, totals) if noisy and verdict == APPROXIMATE else verdict
