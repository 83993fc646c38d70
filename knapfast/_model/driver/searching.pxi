"""How a job calls the engines. Each call has the job's method, and its work goes into `stats`.

Computed floats are uncertain in their last bits, and a search among sets that differ only there
is as hard as any. So once the gap is down to that noise, the search gets a fixed amount of work.

Values that were computed as multiples of one step, such as prices with a tax, have the noise as
their only difference, so that no set dominates another. They are searched as exact multiples.
"""

cdef enum:
    NOISE_WORK = 1000000  # operations, a few milliseconds
    MOST_MULTIPLES = 65536  # of a step, in the greatest value

cdef double NOISE = 2.0**-44  # a few hundred roundings of a float


cdef double finest_gap(const Job* job) noexcept nogil:
    """The least gap that is worth any amount of work: 0 unless the values are noisy."""
    return NOISE if job.values.inexact != NULL or job.values.grid.digits == MIXED_DIGITS else 0


cdef engine.Verdict search_briefly(
    Run* run, Job* job, const Problem* problem, i64 budget, void* taken, engine.Totals* totals
) noexcept nogil:
    """Seek the optimum for about so many operations, or -1 for any. Only the default method can."""
    cdef Plan plan = job.plan
    plan.eps, plan.budget = 0, budget
    cdef engine.Verdict verdict = solve_problem(run, &plan, problem, taken, totals)
    job.plan.work = plan.work
    if run.halt in (halts.OUT_OF_WORK, halts.MEMORY_LIMIT):  # this search is not essential
        run.halt = halts.RUNNING
    return verdict


cdef i64 common_step(const Job* job, const Problem* problem) noexcept nogil:
    """A step whose multiples are the profits to within their noise, by continued fractions; or 0.

    It is rounded in the caller's favour.
    """
    cdef double size, ratio, rest, largest = 0, steps = 1, earlier, later
    cdef i64 index, multiple, step = 0
    for index in range(problem.count):
        largest = max(largest, fabs(<double>problem.profits[index]))
    for index in range(problem.count if largest else 0):
        size = fabs(<double>problem.profits[index])
        rest = ratio = size / largest * steps
        earlier, later = 0, 1  # the denominators of the last two convergents
        while fabs(ratio * later - floor(ratio * later + 0.5)) > (
            (size * NOISE / 16 + 2) / largest * steps * later
        ):
            rest = 1 / max(rest - floor(rest), 1e-9)
            earlier, later = later, earlier + floor(rest) * later
            if steps * later > MOST_MULTIPLES:
                return 0
        steps *= later
    for index in range(problem.count if largest else 0):
        size = fabs(<double>problem.profits[index])
        multiple = <i64>(size / largest * steps + 0.5)
        if size and not multiple:
            return 0
        if multiple and job.statement.minimize:
            step = min(step or <i64>largest, <i64>size // multiple)
        elif multiple:
            step = max(step, <i64>size // multiple + 1)
    return step if step >> 32 else 0


cdef void search_again(
    Run* run, Job* job, const Problem* problem, i64 step, engine.Totals* totals
) noexcept nogil:
    """Improve on the job's set and its totals: briefly, or else with profits rounded to a step.

    A set's profit exceeds its rounded one by at most what the rounding takes from all copies.
    """
    cdef void* taken = allocate(&job.store, problem.count, set_width(job))
    cdef i64* profits = <i64*>allocate(&job.store, problem.count, sizeof(i64))
    cdef i64 index, copies, taken_off = 0
    cdef Problem rounded = problem[0]
    cdef engine.Totals found
    if taken == NULL or profits == NULL:
        return
    for index in range(problem.count if step else 0):
        profits[index] = step * <i64>floor(<double>problem.profits[index] / step + 0.5)
        copies = problem.copies[index] if problem.copies else 1
        taken_off += max(problem.profits[index] - profits[index], 0) * copies
    rounded.profits = <const i64*>profits if step else problem.profits
    run.offset += taken_off
    cdef engine.Verdict verdict = search_briefly(
        run, job, &rounded, -1 if step else NOISE_WORK, taken, &found
    )
    run.offset -= taken_off
    if verdict > engine.HALTED:
        return
    totals.upper_bound, found.profit = min(totals.upper_bound, found.upper_bound + taken_off), 0
    for index in range(problem.count):
        found.profit += problem.profits[index] * copies_in(job, taken, index)
    if found.profit > totals.profit:
        totals.profit, totals.weight = found.profit, found.weight
        memcpy(job.taken, taken, problem.count * set_width(job))


cdef engine.Verdict search_once(
    Run* run, Job* job, const Problem* problem, double eps, unsigned skipped, engine.Totals* totals
) noexcept nogil:
    cdef double asked = job.plan.eps
    cdef unsigned usual = job.plan.skipped
    job.plan.eps, job.plan.skipped = eps, usual | skipped
    cdef engine.Verdict verdict = solve_problem(run, &job.plan, problem, job.taken, totals)
    job.plan.eps, job.plan.skipped = asked, usual
    return verdict


cdef engine.Verdict search_within(
    Run* run, Job* job, const Problem* problem, double eps, engine.Totals* totals
) noexcept nogil:
    """Put in `job.taken` a set of the problem that is within eps, or else within the noise."""
    if eps >= finest_gap(job) or job.plan.scheme_only:
        return search_once(run, job, problem, eps, 0, totals)
    cdef engine.Verdict verdict
    cdef i64 value, step = common_step(job, problem)
    if step:
        verdict = search_briefly(run, job, problem, NOISE_WORK, job.taken, totals)
        if verdict != engine.HALTED or run.halt != halts.RUNNING:
            return verdict
        search_again(run, job, problem, step, totals)
        value = problem.offset + totals.profit
        if totals.upper_bound - totals.profit <= max(value, -value) >> 32:
            return engine.OPTIMAL if totals.profit == totals.upper_bound else engine.APPROXIMATE
        if run.halt != halts.RUNNING:
            return engine.HALTED
    verdict = search_once(run, job, problem, NOISE, 1 << <int>SCHEME, totals)  # too fine for it
    if verdict != engine.APPROXIMATE:
        return verdict
    search_again(run, job, problem, 0, totals)
    return engine.OPTIMAL if totals.profit == totals.upper_bound else engine.APPROXIMATE
