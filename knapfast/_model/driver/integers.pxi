"""Solves an integer problem as it is, by chosen steps: for measuring and testing each of them."""

from knapfast._search.steps import KERNELS, STEP_NAMES


def solve_integers(
    type kind, profits, weights, capacity, double eps, Limits limits not None, *,
    bint scheme_only=False, skip=(), i64 budget=-1, kernel=None,
    copies=None, groups=None, total_picks=None, i64 offset=0,
):
    """The result, as a `kind` whose totals leave out the offset. An error stays in `limits`.

    One may `skip` steps by name, set the `budget` of the steps before the scheme, and name the
    vector `kernel`.
    """
    cdef Model model = assembled(
        "pack" if groups is None else "choose", False, profits, weights,
        int(capacity), copies, groups, total_picks=total_picks,
    )
    cdef Call call = Call(eps, limits=limits)
    cdef Job job
    cdef Problem problem
    cdef dict notes = {}
    taken = call.prepare(&job, model, notes)
    job.plan.scheme_only, job.plan.budget = scheme_only, budget
    if kernel is not None:
        job.plan.kernel = KERNELS[kernel]
    for name in skip:
        job.plan.skipped |= 1 << <int>STEP_NAMES.index(name)
    with nogil:
        if open_job(&limits.run, &job, &problem) == 0:
            problem.offset = offset
            solve_posed(&limits.run, &job, &problem)
        close_job(&job)
    call.check(&job, model, notes)
    return result_of(kind, &job, model, taken, notes)
