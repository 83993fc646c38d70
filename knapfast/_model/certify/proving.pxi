"""Carries the answer of a rounded problem over to the caller's own numbers.

The relaxed problem's bound holds as it is. Its set may be overweight by less than the rounding,
and its being best may be the rounding's doing. Nearly always an exact sum or one more solve
settles both; what is left goes to closing.py.
"""

cdef enum:
    GRACE = 1000000  # operations, a few milliseconds


cdef inline bint surely_fits(const Job* job) noexcept nogil:
    """Whether the job's set meets the constraint however its weights were rounded."""
    if job.statement.kind == COVER:
        return job.weights.low >= job.capacity.floor + job.capacity.inexact
    return job.weights.high <= job.capacity.floor


cdef void solve_restricted(Run* run, Job* job, JobProof* proof) noexcept nogil:
    """Replace the job's set by the restricted problem's, if that has one.

    After a halt this is the only set there will be, so the default method still searches briefly,
    unless it had longer than that before the halt.
    """
    cdef Problem problem
    cdef engine.Totals totals
    cdef Run grace
    cdef i64 budget = min((run.work - job.began) // 4, <i64>GRACE)
    cdef i64 began = run.work
    cdef bint posed = pose(job, False, &problem) == 0
    if posed and (run.halt == halts.RUNNING or job.plan.scheme_only):
        # Half of eps leaves room for the difference between the two problems.
        proof.fits = search_within(run, job, &problem, job.plan.eps / 2, &totals) <= engine.HALTED
    cdef bint cut_short = run.halt != halts.RUNNING and run.work - began <= budget
    if posed and cut_short and not job.plan.scheme_only:
        halts.start(&grace, INFINITY, run.memory_limit)
        verdict = search_briefly(&grace, job, &problem, budget, job.taken, &totals)
        proof.fits = verdict <= engine.HALTED
    job.outcome.fault = NO_FAULT
    if proof.fits:
        restate(job, job.taken, 1)
        bracket_set(job)


cdef void prove(Run* run, Job* job, const Problem* relaxed, JobProof* proof) noexcept nogil:
    """Given the relaxed problem's set and bound, fill in the rest, perhaps with another set."""
    cdef bint rising = sign_of(job) > 0
    bracket_set(job)
    proof.fits = job.weights.inexact == NULL or surely_fits(job) or fits_exactly(run, job)
    if not proof.fits:
        solve_restricted(run, job, proof)
    proof.value = job.values.low if rising else -job.values.high
    proof.optimal = proof.fits and proof.value == proof.bound
    if proof.fits and not proof.optimal and run.halt == halts.RUNNING and not job.plan.scheme_only:
        if (job.values.high if rising else -job.values.low) == proof.bound:
            proof.optimal = best_at_corners(run, job, relaxed)
