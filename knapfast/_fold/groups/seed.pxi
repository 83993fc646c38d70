# Starts the fold of a core from the options that are not folded.
#
# Those are the fixed ones, and those of the *relaxed* groups, whose swaps in play are all within
# the least rise. Their joint linear relaxation is concave, so its tangents bound it, and its
# corners are real choices. Only the part of it that can matter is drawn.

cdef i64 FAR = (<i64>1) << 62  # where every envelope of a core ends, far past any choice


cdef inline bint is_relaxed(const CoreProblem* core, i64 position) noexcept nogil:
    """Whether the swap at this position of the relaxation is in play in a relaxed group."""
    cdef const HullEdge* swap = swap_at(core.corner.hulls, position)
    return core.roles[swap.taken] == RELAXED and core.roles[swap.dropped] == RELAXED


cdef i64 walk_relaxed(
    Run* run, const CoreProblem* core, i64 sign, i64 distance, Item* totals
) noexcept nogil:
    """Make the relaxed swaps after the corner (1), or undo those before it (-1), until they have
    moved this distance or lost the gap. Returns the position reached, or -1."""
    cdef const Vertex* corner = core.corner
    cdef const Hulls* hulls = corner.hulls
    cdef i64 position = corner.position, weight = 0, profit = 0
    cdef double cost
    while core.has_relaxed and position != (hulls.count if sign > 0 else 0) and weight < distance:
        position += sign
        if is_relaxed(core, position - (sign > 0)):
            weight += hulls.order[position - (sign > 0)].weight
            profit += hulls.order[position - (sign > 0)].profit
            cost = corner.slope * <double>weight
            if sign * (cost - profit) > core.gap + HEIGHT_ROUNDING * (cost + profit):
                break
        if tick(run, 1) < 0:
            return -1
    totals.weight += sign * weight
    totals.profit += sign * profit
    return position


cdef int add_ray(Run* run, Tracing* tracing, Item anchor, double slope, i64 begin) noexcept nogil:
    """Append a ray from the choice that the members from `begin` on lead to."""
    cdef Envelope* envelope = &tracing.fold.envelope
    if reserve_pieces(run, envelope, envelope.size + 1) < 0:
        return -1
    envelope.pieces[envelope.size] = Ray(anchor.weight, anchor.weight, anchor.profit, slope, 0)
    envelope.size += 1
    envelope.pieces[envelope.size] = Ray(FAR, 0, 0, 0, 0)
    return name_members(run, tracing, begin)


cdef int draw_relaxation(
    Run* run, Tracing* tracing, const CoreProblem* core, Interval swaps, Item anchor, i64 begin
) noexcept nogil:
    """Each tangent runs on over as many swaps as its rise allows."""
    cdef const Hulls* hulls = core.corner.hulls
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef Item swap
    cdef i64 k
    envelope.size = 0
    for k in range(swaps.begin, swaps.end):
        if not is_relaxed(core, k):
            continue
        swap = hulls.order[k]
        if envelope.size == 0 or (
            height(envelope.pieces + envelope.size - 1, anchor.weight + swap.weight)
            > envelope.rise.floor
        ):
            if add_ray(run, tracing, anchor, slope_of(swap), begin) < 0:
                return -1
        anchor.weight += swap.weight
        anchor.profit += swap.profit
        if add_swap(run, tracing, swap_at(hulls, k).taken, swap_at(hulls, k).dropped) < 0:
            return -1
    return add_ray(run, tracing, anchor, 0, begin)


cdef int record_choices(Run* run, Tracing* tracing, i64 choices) noexcept nogil:
    """Record a move that gives every anchor the last name, or each its own of the last names."""
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef u64 unit = open_move(run, &tracing.fold.trail, tags_of(envelope), choices)
    cdef i64 k
    if unit == 0:
        return -1
    for k in range(envelope.size):
        envelope.pieces[k].tag |= <u64>min(k + 1, choices) * unit
    record(&tracing.fold.trail, tracing.name_count - choices, choices)
    return 0


cdef int seed_core(Run* run, Tracing* tracing, const CoreProblem* core) noexcept nogil:
    """Draw a new fold's envelope, with the changes from the lightest choice to each anchor.

    These are the swaps up to the corner, which are the first members, and then the core's own.
    """
    cdef const Vertex* corner = core.corner
    cdef Item lightest = core.fixed, heaviest = core.fixed
    cdef i64 k, begin = tracing.member_count
    cdef i64 down = core.fixed.weight + core.whole.heaviest - core.window.begin
    cdef i64 up = core.window.end - core.fixed.weight - core.whole.lightest
    cdef Interval swaps = Interval(
        walk_relaxed(run, core, -1, down, &lightest), walk_relaxed(run, core, 1, up, &heaviest)
    )
    if swaps.begin < 0 or swaps.end < 0:
        return -1
    for k in range(core.count):
        if corner.taken[core.options[k].index] and add_member(run, tracing, ~core.options[k].index):
            return -1
    for k in range(swaps.begin, corner.position):
        if is_relaxed(core, k) and add_swap(
            run, tracing, swap_at(corner.hulls, k).dropped, swap_at(corner.hulls, k).taken
        ):
            return -1
    if (
        draw_relaxation(run, tracing, core, swaps, lightest, begin)
        or record_choices(run, tracing, tracing.fold.envelope.size)
        or name_members(run, tracing, 0)
    ):
        return -1
    tracing.names[tracing.name_count - 1].end = 2 * corner.position
    return record_choices(run, tracing, 1)
