# The operations that chords may spend on groups before the fold starts again on a grid.


cdef inline i64 grid_cost(const Problem* problem, double eps) noexcept nogil:
    """The order of the grid's worst case: the shifts, times the steps of 64 doublings."""
    cdef double shifts = 1
    cdef Group group
    cdef i64 g
    if eps < 1e-18:  # as good as exact, and so without a budget
        return INT64_MAX
    for g in range(problem.group_count):
        group = problem.groups[g]
        shifts += <double>(group.end - group.begin) * <double>group.most
    if problem.total != NULL:
        shifts *= <double>(problem.total.most + 1)
    return <i64>min(shifts * <double>(problem.count + 1) * 64 / eps, 9e18)


cdef inline i64 open_budget(Run* run, i64 budget) noexcept nogil:
    """Halt after so many operations, or at the caller's own limit, which is returned."""
    cdef i64 outer = run.work_limit
    grant_work(run, min(budget, outer - run.work))
    return outer


cdef inline bint close_budget(Run* run, i64 outer) noexcept nogil:
    """Restore the caller's limit. True if only the budget has halted the run, which resumes."""
    run.work_limit = outer
    if run.halt != OUT_OF_WORK or run.work >= outer:
        return False
    grant_work(run, outer - run.work)
    return True
