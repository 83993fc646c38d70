# Closes a curve's open steps in rounds: with samples of growing size, and then complete cores.
#
# In each round, runs of open steps form windows. How they are cut affects only the time.

cdef enum:
    SMALLEST_SAMPLE = 16
    MOST_EDGES = 8  # under a sample's window, with several picks
    SCAN = 512  # options that take as long to look at as each one of a sample to fold
    LEAST_OVERHEAD = 100

cdef struct CurveWindow:
    Interval steps
    i64 edge  # whose line stays closest to the relaxation


cdef inline double sag_at(const GroupCurve* curve, i64 edge, i64 weight) noexcept nogil:
    """How far the edge's line is above the relaxation at this weight."""
    cdef Item corner = curve.corners[edge]
    cdef double line = slope_of(curve.hulls.order[edge]) * <double>(weight - corner.weight)
    return max(line - <double>(relaxed_bound(curve, weight) - corner.profit), 0.0)


cdef CurveWindow plan_window(
    const GroupCurve* curve, i64 begin, i64 edges, double overhead
) noexcept nogil:
    """A window from this open step on, over at most so many edges.

    A fold is taken to cost its length in permitted gaps plus the overhead, times the root of its
    gap. A window ends once it costs a few overheads more than its open steps by themselves would.
    """
    cdef i64 k, last, top, low = curve.steps.steps[begin].weight, bottom = relaxed_bound(curve, low)
    cdef i64 first = corner_at(curve, low), edge = first
    cdef double allowed, part, own, sag, gap = 0, length = 0, needed = 0
    cdef CurveWindow window = CurveWindow(Interval(begin, begin + 1), first)
    for k in range(begin, curve.steps.count):
        last = last_of(curve, k)
        top = relaxed_bound(curve, last)
        allowed = <double>max(size_of_total(curve, top), size_of_total(curve, bottom))
        allowed = 1 + max(curve.eps, 1e-4) * allowed
        part, bottom = 1 + <double>(top - bottom) / allowed, top
        length += part
        if is_open(curve, k):
            own = <double>max(top - target_of(curve, curve.steps.steps[k].profit), 0) + allowed / 4
            gap, needed = max(gap, own), needed + part * sqrt(own)
        while edge + 1 < curve.hulls.count and curve.corners[edge + 1].weight <= last and (
            sag_at(curve, edge + 1, low) <= sag_at(curve, edge, last) + 1
            and (edges == INT64_MAX or 2 * edge < first + corner_at(curve, last))
        ):
            edge += 1
        sag = max(sag_at(curve, edge, low), sag_at(curve, edge, last))
        if corner_at(curve, last) - first >= edges or (
            (length + overhead) * sqrt(gap + sag) - needed > 3 * overhead * sqrt(gap)
        ):
            break
        if is_open(curve, k):
            window = CurveWindow(Interval(begin, k + 1), edge)
    return window


cdef int fold_window(Run* run, GroupCurve* curve, CurveWindow window, i64 size) noexcept nogil:
    if find_reduced_costs(run, &curve.corner, window.edge) < 0:
        return -1
    curve.core.gap = gap_of(curve, window.steps)
    return refine_window(run, curve, window.steps, size, False)


cdef i64 open_width(const GroupCurve* curve, const Stairs* steps, Interval part) noexcept nogil:
    """The capacities that are open among these steps, which end with the last core's window."""
    cdef i64 k, width = 0, end = curve.core.window.end
    for k in range(part.end - 1, part.begin - 1, -1):
        if steps.steps[k].bound > target_of(curve, steps.steps[k].profit):
            width += end - steps.steps[k].weight
        end = steps.steps[k].weight
    return width


cdef int pass_on(Run* run, GroupCurve* curve, Interval steps) noexcept nogil:
    """Leave these steps as they are."""
    cdef Stairs part = Stairs(curve.steps.steps + steps.begin, steps.end - steps.begin, 0, 0)
    return add_steps(run, &curve.refined, &part)


cdef void end_round(GroupCurve* curve, bint thin) noexcept nogil:
    """Take the refined steps. Thinning drops each that the one before can stand for."""
    cdef Stair* last = curve.refined.steps
    cdef Stair step
    cdef i64 k
    update_largest(curve, curve.refined.steps[curve.refined.count - 1].profit)
    for k in range(1, curve.refined.count):
        step = curve.refined.steps[k]
        if thin and k + 1 < curve.refined.count and step.bound <= target_of(curve, last.profit):
            last.bound = step.bound
        else:
            last += 1
            last[0] = step
    curve.steps, curve.refined = curve.refined, curve.steps
    curve.steps.count, curve.refined.count = last + 1 - curve.steps.steps, 0


cdef int refine_open_steps(Run* run, GroupCurve* curve, i64 size, double share) noexcept nogil:
    """One round, which is such a share of the progress. A size of INT64_MAX closes all steps."""
    cdef const CoreProblem* core = &curve.core
    cdef CurveWindow window = CurveWindow(Interval(0, 0), 0)
    cdef i64 edges = size if size == INT64_MAX else size // 4
    if size != INT64_MAX and has_several_picks(curve.hulls.problem):
        edges = min(edges, MOST_EDGES)
    cdef i64 before, left, skips = 0, patience = 0
    cdef double least = LEAST_OVERHEAD + curve.hulls.problem.count // min(size, LARGEST_SAMPLE)
    cdef double overhead = least
    while window.steps.end < curve.steps.count:
        run.fraction += share * <double>(window.steps.end - window.steps.begin) / curve.steps.count
        window.steps = Interval(window.steps.end, window.steps.end + 1)
        if is_open(curve, window.steps.begin):
            window, skips = plan_window(curve, window.steps.begin, edges, overhead), skips - 1
        if skips >= 0 or not is_open(curve, window.steps.begin):
            if pass_on(run, curve, window.steps) < 0:
                return -1
            continue
        before = max(curve.refined.count - 1, 0)
        if fold_window(run, curve, window, size) < 0:
            return -1
        if size == INT64_MAX:  # where pruning leaves long layers, short windows save nothing
            overhead = (overhead + max(least, 8 * <double>core.swept / (core.shifts + 1))) / 2
        elif size == LARGEST_SAMPLE:  # where it closes little, the gaps are likely real
            left = open_width(curve, &curve.refined, Interval(before, curve.refined.count))
            if left // 2 > open_width(curve, &curve.steps, window.steps) // 3:
                skips, patience = patience, 2 * patience + 1
            else:
                patience = 0
    end_round(curve, True)
    return 0


cdef int refine_at_once(Run* run, GroupCurve* curve, bint on_grid) noexcept nogil:
    """One window, with nothing fixed or pruned by its cost."""
    curve.core.gap = INFINITY
    if find_reduced_costs(run, &curve.corner, 0) < 0:
        return -1
    if refine_window(run, curve, Interval(0, curve.steps.count), INT64_MAX, on_grid) < 0:
        return -1
    end_round(curve, False)
    return 0


cdef int trace_groups(Run* run, GroupCurve* curve, bint on_grid) noexcept nogil:
    """Find the steps, and leave the trail that leads to their options."""
    cdef const Hulls* hulls = curve.hulls
    cdef i64 size = SMALLEST_SAMPLE
    memset(&curve.tracing, 0, sizeof(Tracing))
    curve.eps, curve.sign = min(curve.eps, COARSEST), sign_of_totals(hulls.problem)
    curve.steps = curve.refined = Stairs(NULL, 0, 0, hulls.lightest.profit + hulls.profit)
    curve.core.losses, curve.largest = curve.sign == LOSSES, 0
    if find_corners(run, curve) < 0 or start_steps(run, curve) < 0:
        return -1
    if hulls.count == 0:
        return 0
    if open_corner(run, &curve.corner, hulls) < 0 or open_core(run, &curve.core, &curve.corner) < 0:
        return -1
    if on_grid or hulls.problem.count <= 2 * SMALLEST_SAMPLE:
        return refine_at_once(run, curve, on_grid)
    run.fraction = 0
    while size < LARGEST_SAMPLE and size * SCAN < hulls.problem.count:
        size *= 4
    while size <= LARGEST_SAMPLE:
        if refine_open_steps(run, curve, size, 0.1) < 0:
            return -1
        size *= 4
    return refine_open_steps(run, curve, INT64_MAX, 0.7)
