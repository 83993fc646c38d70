# A whole profit curve: greedy steps where they are within eps, and the fold below that.


cdef i64* hidden_profits(
    Run* run, const Tracing* tracing, const i64* profits, int precision
) noexcept nogil:
    """For each node, the profit that rounding hid from the fold; NULL on a halt."""
    cdef i64* by_name = <i64*>allocate(run, tracing.name_count, sizeof(i64))
    cdef i64 name, member, profit
    if by_name == NULL:
        return NULL
    for name in range(tracing.name_count):
        by_name[name] = 0
        for member in range(tracing.names[name].begin, tracing.names[name].end):
            profit = profits[tracing.members[member]]
            by_name[name] += profit - rounded_down(profit, precision)
            if pace(run, member) < 0:
                return NULL
    return sum_by_node(run, &tracing.fold.trail, by_name)


cdef int fold_below(
    Run* run, const Lineup* lineup, i64 capacity, int precision, double eps, Tracing* tracing,
    Stairs* steps,
) noexcept nogil:
    """Add the steps up to this capacity, with their true profits."""
    cdef Fold* fold = &tracing.fold
    cdef double rounding = rounding_share(precision)
    cdef const i64* hidden = NULL
    cdef int rounded = fold_lineup(run, tracing, lineup, capacity, precision, eps - rounding)
    if rounded < 0 or pin_anchors(run, fold) < 0:
        return -1
    if rounded:
        hidden = hidden_profits(run, tracing, lineup.profits, precision)
        if hidden == NULL:
            return -1
    cdef Rise excess = excess_of(fold, rounding * rounded)
    cdef const Ray* piece
    cdef Stair step
    cdef i64 k
    for k in range(fold.envelope.size):
        piece = fold.envelope.pieces + k
        step = Stair(piece.x, piece.y, inflated(piece.y, top(piece), excess), node_of(piece.tag))
        step.profit += hidden[step.source] if rounded else 0
        if add_step(run, steps, step) < 0:
            return -1
    release(run, fold.envelope.buffer)
    return 0


cdef int trace_items(
    Run* run, Lineup* lineup, double eps, Tracing* tracing, Greedy* greedy, Stairs* steps
) noexcept nogil:
    """Find the steps, and leave the trail that leads to their items."""
    cdef int precision = precision_for(lineup.count, eps)
    run.fraction = 0
    if line_up(run, lineup, precision, eps) < 0:
        return -1
    greedy.lineup, greedy.share, greedy.steps = lineup, GREEDY * (eps - lineup.disorder), steps[0]
    if find_greedy_steps(run, greedy) < 0:
        return -1
    cdef i64 capacity = lineup.capacity
    if greedy.steps.count:
        capacity = max(0, greedy.steps.steps.weight - 1)
    if fold_below(run, lineup, capacity, precision, eps, tracing, steps) < 0:
        return -1
    run.fraction = 1
    return add_steps(run, steps, &greedy.steps)


def fold_front(profits, weights, i64 max_capacity, double eps, Limits limits not None):
    """The profit curve of usable items, each step worth 1 - eps of its bound. Raises Halted."""
    rows = limits.empty((len(profits), 3))  # numpy asks for large pages, which suits a scatter
    cdef Lineup lineup = Lineup(
        int64_data(profits), int64_data(weights), len(rows), max_capacity,
        <Item*>int64_data(rows), 0,
    )
    cdef Stairs steps = Stairs(NULL, 0, 0, profits.sum())
    cdef Tracing tracing
    cdef Greedy greedy
    cdef i64 since = mark(&limits.run)
    cdef int outcome
    memset(&tracing, 0, sizeof(Tracing))
    memset(&greedy, 0, sizeof(Greedy))
    try:
        with nogil:
            outcome = trace_items(&limits.run, &lineup, min(eps, 0.5), &tracing, &greedy, &steps)
        limits.finish(outcome)
        return export_front(limits, &steps, &tracing, export_path(limits, &greedy))
    finally:
        unwind(&limits.run, since)
