"""The one way from a statement to an outcome: see job.pxd."""

# The share of eps that goes to the engines when values were rounded. The rest covers the rounding.
cdef double SEARCH_SHARE = 63.0 / 64


cdef int open_job(Run* run, Job* job, Problem* problem) noexcept nogil:
    """Scale the statement and pose its relaxed problem; -1 with a fault. Close it either way."""
    memset(&job.outcome, 0, sizeof(Job) - (<char*>&job.outcome - <char*>job))
    job.outcome.culprit, job.began = -1, run.work
    job.store.memory_limit, job.store.failing_allocation = INT64_MAX // 2, -1
    if scale_job(run, job) < 0 or pose(job, True, problem) < 0:
        return -1
    job.offset, job.posed = problem.offset, True
    return 0


cdef void close_job(Job* job) noexcept nogil:
    """Free the converted input. Only the scales of the columns can still be read."""
    halts.unwind(&job.store, 0)


cdef bint reported(const Run* run, const Job* job, bint bound, Total* total) noexcept nogil:
    """The best value or the bound so far in the caller's numbers; False if there is none yet."""
    cdef i64 units = run.upper_bound if bound else run.profit
    if job.frozen:
        units = job.reported_bound if bound else job.reported_profit
    if not job.posed or not -LIMIT < units < LIMIT:
        return False
    units = sign_of(job) * (job.offset + units)
    total[0] = total_from_units(&job.statement.values, &job.values, units, sign_of(job) * bound)
    return True


cdef inline JobStatus halted(const Run* run) noexcept nogil:
    if run.halt == halts.TIME_LIMIT:
        return TIME_LIMIT
    return MEMORY_LIMIT if run.halt == halts.MEMORY_LIMIT else STOPPED


cdef inline Fault fault_of(engine.Verdict verdict) noexcept nogil:
    if verdict == engine.NEGATIVE_WEIGHT:
        return NEGATIVE_WEIGHT
    if verdict == engine.PROFIT_TOO_LARGE:
        return VALUES_TOO_LARGE
    return WEIGHTS_TOO_LARGE if verdict == engine.CAPACITY_TOO_LARGE else INFEASIBLE


cdef void state_proof(Job* job, const JobProof* proof, JobStatus status) noexcept nogil:
    """Fill in the status, the gap and, given the value, the bound."""
    cdef JobOutcome* outcome = &job.outcome
    cdef int sign = sign_of(job)
    if proof.optimal:
        outcome.status, outcome.bound, outcome.gap = OPTIMAL, outcome.value, 0
        return
    outcome.status = status
    outcome.bound = total_from_units(&job.statement.values, &job.values, sign * proof.bound, sign)
    outcome.gap = <double>(proof.bound - proof.value) / max(
        fabs(<double>proof.bound), fabs(<double>proof.value)
    )
    if status == APPROXIMATE and outcome.gap <= job.plan.eps * (1 + 1e-15):
        outcome.gap = min(outcome.gap, job.plan.eps)  # undo this quotient's rounding


cdef int finish_exactly(Run* run, Job* job) noexcept nogil:
    """Complete an outcome that closing.py has settled."""
    cdef JobOutcome* outcome = &job.outcome
    if outcome.status != OPTIMAL and outcome.gap > job.plan.eps and run.halt != halts.RUNNING:
        outcome.status = halted(run)
    outcome.weight = true_total(job, &job.statement.weights, &job.weights)
    return 0


cdef int finish_rounded(Run* run, Job* job, const Problem* problem, JobProof* proof) noexcept nogil:
    """Prove the gap for the caller's own numbers."""
    job.frozen, job.reported_profit, job.reported_bound = True, run.profit, run.upper_bound
    prove(run, job, problem, proof)
    cdef bint proven = proof.optimal or proof.fits and (
        proof.bound - proof.value <= allowed_gap(eps_units(job.plan.eps), proof.value)
    )
    if not proven and (run.halt == halts.RUNNING or not proof.fits) and settle(run, job, proof):
        return finish_exactly(run, job)
    if not proof.fits:
        return -1 if job.outcome.fault else refuse(job, CUT_SHORT, -1)
    job.outcome.value = true_total(job, &job.statement.values, &job.values)
    job.outcome.weight = true_total(job, &job.statement.weights, &job.weights)
    state_proof(job, proof, APPROXIMATE if proven or run.halt == halts.RUNNING else halted(run))
    return 0


cdef int solve_posed(Run* run, Job* job, const Problem* problem) noexcept nogil:
    """Solve an open job's relaxed problem, and fill in the outcome; -1 with a fault."""
    cdef const Statement* statement = &job.statement
    cdef JobOutcome* outcome = &job.outcome
    cdef engine.Totals totals = engine.Totals(0, 0, 0, -1)
    cdef double eps = job.plan.eps * (1 if job.values.inexact == NULL else SEARCH_SHARE)
    cdef engine.Verdict verdict = search_within(run, job, problem, eps, &totals)
    if verdict > engine.HALTED:
        return refuse(job, fault_of(verdict), totals.culprit if job.most == NULL else -1)
    if job.offset + totals.upper_bound >= LIMIT:
        return refuse(job, VALUES_TOO_LARGE, -1)
    restate(job, job.taken, 1)
    cdef JobProof proof = JobProof(
        True, job.offset + totals.profit, job.offset + totals.upper_bound, verdict == engine.OPTIMAL
    )
    if job.values.inexact != NULL or job.weights.inexact != NULL:
        return finish_rounded(run, job, problem, &proof)
    outcome.value = total_from_units(&statement.values, &job.values, sign_of(job) * proof.value, 0)
    state_proof(job, &proof, APPROXIMATE if verdict == engine.APPROXIMATE else halted(run))
    if statement.kind == COVER or statement.required != NULL:
        bracket_set(job)
        outcome.weight = true_total(job, &statement.weights, &job.weights)
    else:
        outcome.weight = total_from_units(&statement.weights, &job.weights, totals.weight, 0)
    return 0


cdef int solve_unrounded(Run* run, Job* job) noexcept nogil:
    """Hand a job to closing.py if only its rounding, times the copies, made a total too large."""
    cdef Fault fault = job.outcome.fault
    cdef JobProof nothing = JobProof(False, 0, INT64_MAX, False)
    if job.most == NULL or not (
        fault == VALUES_TOO_LARGE and job.values.inexact != NULL
        or fault == WEIGHTS_TOO_LARGE and job.weights.inexact != NULL
    ):
        return -1
    job.outcome.fault, job.posed, job.frozen = NO_FAULT, False, True
    if settle(run, job, &nothing):
        return finish_exactly(run, job)
    return -1 if job.outcome.fault else refuse(job, CUT_SHORT, -1)


cdef void answer_unscaled(Run* run, Job* job) noexcept nogil:
    """The empty set, under the total of all profits with room for that sum's rounding."""
    cdef JobOutcome* outcome = &job.outcome
    cdef double total = 0
    cdef i64 index
    for index in range(job.statement.size):
        total += max(0.0, rough(&job.statement.values, index))
        (<u8*>job.taken)[index] = 0
    total *= 1 + 1e-15 * job.statement.size
    outcome.fault, outcome.gap = NO_FAULT, total > 0
    outcome.status = halted(run) if total else OPTIMAL
    outcome.bound = Total(<i64>min(total, 9e18), total)


cdef void run_job(Run* run, Job* job) noexcept nogil:
    """Solve the statement by the plan, and fill in `taken` and the outcome."""
    cdef Problem problem
    cdef JobOutcome* outcome = &job.outcome
    job.tight = job.statement.kind == PACK and job.statement.values.form == FLOATS
    while open_job(run, job, &problem) == 0:
        # The engines refuse a tight scale if the free copies' profits add up to too much.
        if solve_posed(run, job, &problem) == 0 or not job.tight:
            break
        close_job(job)
        job.tight, run.profit, run.upper_bound = False, 0, INT64_MAX
    if outcome.fault:
        solve_unrounded(run, job)
    if not job.posed and outcome.fault == CUT_SHORT and run.halt != halts.RUNNING:
        if job.statement.kind == PACK and job.statement.counts == NULL:
            answer_unscaled(run, job)
    if job.frozen and outcome.status != OPTIMAL:  # a gap may be too small for floats to show
        if sign_of(job) * (outcome.bound.real - outcome.value.real) <= 0:
            outcome.bound.real = nextafter(outcome.value.real, sign_of(job) * INFINITY)
    close_job(job)
