# Refines the steps in one window of capacities, by folding a core.

# docs/internals/fold.md shows why losses need this margin.
cdef Split GROUP_SPLIT = Split(0.9, 0.09)


cdef double gap_of(const GroupCurve* curve, Interval steps) noexcept nogil:
    """A choice that is further under the corner's line is within the targets of the open steps."""
    cdef double climb, short, gap = 0
    cdef i64 k
    for k in range(steps.begin, steps.end):
        if is_open(curve, k):
            climb = line_over_corner(&curve.corner, last_of(curve, k))
            short = <double>(
                curve.corner.totals.profit - target_of(curve, curve.steps.steps[k].profit) - 1
            )
            gap = max(gap, climb + short + HEIGHT_ROUNDING * fabs(short))
    return gap


cdef Rise rise_allowed(const GroupCurve* curve, Interval steps) noexcept nogil:
    """Eps of a total. The floor is eps of the least magnitude that these steps can end up with."""
    cdef i64 nearest = curve.steps.steps[steps.begin].profit
    cdef double share = 0 if curve.sign == MIXED else curve.eps
    if curve.sign == LOSSES:
        nearest, share = curve.steps.steps[steps.end - 1].bound, -share
    return Rise(
        curve.eps * <double>size_of_total(curve, nearest), share, curve.hulls.problem.offset
    )


cdef inline i64 bound_outside(const GroupCurve* curve, i64 step, i64 weight) noexcept nogil:
    """On the choices that the core or its pruning left out, within this weight of a step's."""
    cdef const CoreProblem* core = &curve.core
    cdef double depth = min(core.gap, core.excluded)
    if depth == INFINITY:
        return -FAR
    cdef double climb = line_over_corner(&curve.corner, weight)
    cdef double above = min(climb - depth + HEIGHT_ROUNDING * fabs(depth), HUGE_PROFIT)
    cdef i64 bound = curve.corner.totals.profit + <i64>floor(max(above, -HUGE_PROFIT))
    if is_complete(core):
        return min(bound, target_of(curve, curve.steps.steps[step].profit))
    return bound


cdef int add_refined(Run* run, GroupCurve* curve, Interval steps) noexcept nogil:
    """Pass these steps on, with the better choices and the lower bounds of their core's fold."""
    cdef const Envelope* envelope = &curve.tracing.fold.envelope
    cdef const Ray* piece = NULL
    cdef Rise excess = excess_of(&curve.tracing.fold, 0)
    cdef i64 k, at, last, bound, following = 0
    cdef Stair step
    for k in range(steps.begin, steps.end):
        at = curve.steps.steps[k].weight
        while at <= last_of(curve, k):
            while following < envelope.size and envelope.pieces[following].start <= at:
                piece, following = envelope.pieces + following, following + 1
            step, last = curve.steps.steps[k], last_of(curve, k)
            if following < envelope.size:
                last = min(last, envelope.pieces[following].start - 1)
            bound = max(step.profit, bound_outside(curve, k, last))
            if piece != NULL:
                bound = max(bound, inflated(piece.y, height(piece, last), excess))
                if piece.y > step.profit:
                    step = Stair(piece.x, piece.y, step.bound, node_of(piece.tag))
            step.bound = min(step.bound, bound, relaxed_bound(curve, last))
            if add_step(run, &curve.refined, step) < 0:
                return -1
            at = last + 1
    return 0


cdef int refine_window(
    Run* run, GroupCurve* curve, Interval steps, i64 size, bint on_grid
) noexcept nogil:
    """Fold a core of about this size at most, once the corner and the core's gap are set."""
    cdef Tracing* tracing = &curve.tracing
    cdef CoreProblem* core = &curve.core
    cdef Rise allowed = rise_allowed(curve, steps)
    core.window = Interval(curve.steps.steps[steps.begin].weight, last_of(curve, steps.end - 1) + 1)
    core.edges.begin = corner_at(curve, core.window.begin)
    core.edges.end = min(corner_at(curve, core.window.end - 1) + 1, curve.hulls.count)
    if choose_core(run, core, size, 0 if on_grid else GROUP_SPLIT.rise * allowed.floor) < 0:
        return -1
    if gather_core(run, core) < 0:
        return -1
    # A choice's layer is raised by each option, and by other layers as each group is closed.
    cdef i64 shifts = core.count + core.whole.most - core.whole.least + core.total.most + 1
    if (
        start_tracing(run, tracing, FAR - 1, allowed, GROUP_SPLIT, shifts, on_grid)
        or fold_core(run, tracing, core)
        or pin_anchors(run, &tracing.fold)
        or add_refined(run, curve, steps)
    ):
        return -1
    empty_layer(run, &tracing.fold.envelope)
    return 0
