# The entries to a curve of groups: all of it for Python, or its last step for one capacity.


cdef int trace_in_budget(Run* run, GroupCurve* curve, i64 budget) noexcept nogil:
    """With chords, and if they take more than the budget, on the grid."""
    cdef i64 since = mark(run), outer = open_budget(run, budget)
    cdef int outcome = check(run) or trace_groups(run, curve, False)
    if not close_budget(run, outer):
        return outcome
    unwind(run, since)
    return trace_groups(run, curve, True)


cdef int mark_step(Run* run, const GroupCurve* curve, Stair step, u8* taken) noexcept nogil:
    cdef const Tracing* tracing = &curve.tracing
    cdef Reader reader = reader_of(&tracing.fold.trail, <u64>max(step.source, 0) << PAGE, 0)
    cdef i64 k, name = 0
    memset(taken, 0, curve.hulls.problem.count)
    for k in range(curve.hulls.problem.group_count):
        mark_lightest(curve.hulls.problem.groups[k], taken)
    for k in range(-step.source):
        taken[max(tracing.members[k], ~tracing.members[k])] ^= 1
    while read_choice(&reader, &name):
        for k in range(tracing.names[name].begin, tracing.names[name].end):
            taken[max(tracing.members[k], ~tracing.members[k])] ^= 1
    return tick(run, curve.hulls.problem.count)


cdef int choose_on_grid(
    Run* run, const Hulls* hulls, i64 capacity, double eps, u8* taken, Stair* best
) noexcept nogil:
    """The last step of the curve on the grid, and its options. The caller unwinds the memory."""
    cdef GroupCurve curve
    curve.hulls, curve.capacity, curve.eps = hulls, capacity + hulls.lightest.weight, eps
    if trace_groups(run, &curve, True) < 0:
        return -1
    best[0] = curve.steps.steps[curve.steps.count - 1]
    best.profit -= hulls.lightest.profit
    best.bound -= hulls.lightest.profit
    return mark_step(run, &curve, best[0], taken)


cdef int forget_unused(Run* run, GroupCurve* curve) noexcept nogil:
    """Collect the nodes of the anchors that no step came from."""
    cdef Stair* steps = curve.steps.steps
    cdef i64 k, count = curve.steps.count
    if curve.tracing.fold.trail.node_count == 0:
        return 0
    cdef u64* tags = <u64*>allocate(run, count, sizeof(u64))
    if tags == NULL:
        return -1
    for k in range(count):
        tags[k] = <u64>max(steps[k].source, 0) << PAGE
    curve.tracing.fold.trail.pinned = 0
    if collect(run, &curve.tracing.fold.trail, Tags(tags, count, sizeof(u64), NULL)) < 0:
        return -1
    for k in range(count):
        steps[k].source = node_of(tags[k]) if tags[k] else steps[k].source
    return tick(run, count)


cdef object export_groups(Limits limits, const GroupCurve* curve, const Normal* normal):
    cdef const Hulls* hulls = curve.hulls
    lightest = limits.empty(hulls.lightest.index)
    cdef i64* out = int64_data(lightest)
    cdef i64 g, k
    for g in range(hulls.problem.group_count):
        for k in range(hulls.groups[g].picks):
            out[0] = hulls.problem.groups[g].begin + k
            out += 1
    order = gather(limits, curve.tracing.members, 2 * hulls.count, sizeof(i64))
    no_detours = np.zeros((1, 2), np.int64)
    changes = export_front(limits, &curve.steps, &curve.tracing, (order, no_detours))
    origins = gather(limits, normal.origins, normal.problem.count + 1, sizeof(i64))
    return GroupFront(changes.weights, changes.profits, changes.bounds, changes, lightest, origins)


def fold_group_front(
    profits, weights, groups, i64 max_capacity, double eps, Limits limits not None,
    i64 budget=-1, total=None, i64 offset=0,
):
    """The curve of a problem with groups, in its own signed numbers. Raises Halted.

    `groups` has rows of begin, end, least and most, and `total` is the least and the most picks
    from all of them, which they can meet. The first step is the best of the lightest choices, which
    must fit. If the profits have one sign, a step's bound is within eps of its profit, and
    otherwise of the largest magnitude of any step's. Both count the offset, which steps leave out.

    Chords get `budget` operations, or if that is negative, as many as the grid may need.
    """
    cdef Group picks = Group(0, len(profits), 0, 0)
    cdef Problem problem = Problem(
        int64_data(profits), int64_data(weights), len(profits), max_capacity, offset, NULL,
        <Group*>int64_data(groups), len(groups), NULL,
    )
    if total is not None:
        picks.least, picks.most = total
        problem.total = &picks
    cdef Run* run = &limits.run
    cdef Normal normal
    cdef Hulls hulls
    cdef GroupCurve curve
    cdef i64 since = mark(run)
    cdef int outcome
    try:
        with nogil:
            run.fraction = 0
            outcome = order_groups(run, &problem, &normal)
            outcome = outcome or find_hulls(run, &normal.problem, &hulls)
        limits.finish(outcome)
        if hulls.lightest.weight > max_capacity:
            raise ValueError("the lightest choice does not fit")
        with nogil:
            curve.hulls, curve.capacity, curve.eps = &hulls, max_capacity, eps
            budget = grid_cost(&normal.problem, eps) if budget < 0 else budget
            outcome = trace_in_budget(run, &curve, budget) or forget_unused(run, &curve)
        limits.finish(outcome)
        return export_groups(limits, &curve, &normal)
    finally:
        unwind(run, since)
