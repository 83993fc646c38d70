# The fold for one capacity: passes from coarse to fine, each pruned by the one before.
#
# The parts are ranked by weight, and the passes run through them in alternate directions. So at a
# checkpoint, what one pass has folded is just what the next has yet to fold: its U is the next
# one's completion bound. A set *matters* if it is worth more than `Descent.dropped`; every part of
# such a set stays under U.

cdef struct Goal:
    # The gap that may remain is `slack`, and eps of the total that the offset gives a profit.
    i64 slack
    i64 units
    i64 offset
    u8* taken  # written only when the profit rises
    i64 profit
    i64 upper_bound

# A new descent is all zeros but for its parts.
cdef struct Descent:
    PartSet parts
    Goal* goal
    i64 dropped  # no set that was pruned away is worth more
    u8* candidate
    i64 leg
    i64 legs
    Completion* completions  # one for each checkpoint; the ramps are NULL if none was kept
    i64 bound_allowance  # bytes
    Fold fold
    Trail earlier_trail  # of the pass that left the completion bounds
    i64 error  # of the next pass
    i64 legs_left  # in this one
    bint forward
    bint final  # its error is within the gap that may remain

cdef enum:
    SHORTEST_LEG = 8  # items or options between two checkpoints
    MOST_LEGS = 512
    DESCENT = 4  # each pass divides the error by this
    LONGEST_LEAD = 256  # but no error is more than so many times the gap
    PASS_THINNING_SIZE = 32  # pieces

# PASS_RISE * (1 + PASS_THINNING + 1/128) < 1, where 1/128 rise covers the noise and rounding of
# 2**32 items.
cdef double PASS_RISE = 0.95  # of a pass's error
cdef double PASS_THINNING = 1.0 / 32  # rises: few, since every completion bound is raised by them


cdef inline i64 slack_at(const Goal* goal, i64 profit) noexcept nogil:
    """Its sum with the profit rises with the profit."""
    return goal.slack + allowed_gap(goal.units, goal.offset + profit)


cdef inline bint is_settled(const Goal* goal) noexcept nogil:
    return goal.upper_bound - goal.profit <= slack_at(goal, goal.profit)


cdef inline i64 least_slack(const Goal* goal) noexcept nogil:
    """What may remain, wherever the profit ends up."""
    return slack_at(goal, max(goal.profit, min(goal.upper_bound, -goal.offset)))


cdef void prove(Run* run, Descent* descent, i64 bound) noexcept nogil:
    """Take note that no set that matters is worth more than `bound`."""
    cdef Goal* goal = descent.goal
    goal.upper_bound = max(goal.profit, min(goal.upper_bound, max(bound, descent.dropped)))
    report(run, goal.profit, goal.upper_bound)


cdef i64 offer(Run* run, Descent* descent) noexcept nogil:
    """Fill up the candidate greedily and keep it if it is the best yet. Its profit."""
    cdef Goal* goal = descent.goal
    cdef i64 profit = fill_up(&descent.parts, descent.candidate)
    if profit > goal.profit:
        memcpy(goal.taken, descent.candidate, descent.parts.option_count)
        goal.profit = profit
        report(run, profit, goal.upper_bound)
    return profit


cdef void mark_tag(const Trail* trail, u64 tag, i64 page, u8* taken) noexcept nogil:
    cdef Reader reader = reader_of(trail, tag, page)
    cdef i64 name = 0
    while read_choice(&reader, &name):
        taken[name] = 1


cdef int offer_pair(
    Run* run, Descent* descent, const Pruning* pruning, i64 page, Interval ranks
) noexcept nogil:
    """Offer an anchor together with a set of the completion bound on the parts with these ranks."""
    memset(descent.candidate, 0, descent.parts.option_count)
    if page >= 0:
        mark_tag(&descent.earlier_trail, pruning.ramp_tag, page, descent.candidate)
    else:
        mark_prefix(&descent.parts, <i64>pruning.ramp_tag, ranks, descent.candidate)
    mark_tag(&descent.fold.trail, pruning.anchor_tag, descent.fold.trail.page, descent.candidate)
    offer(run, descent)
    return tick(run, descent.parts.option_count)


cdef i64 start_greedily(Run* run, Descent* descent) noexcept nogil:
    """Offer the greedy set and prove the linear relaxation's bound. Their gap, or -1."""
    cdef const PartSet* parts = &descent.parts
    cdef i64 k, room = parts.capacity, bound = 0
    cdef Item swap
    for k in range(parts.swap_count):
        swap = parts.swaps[k]
        if swap.weight > room:
            bound += scale_down(swap.profit, room, swap.weight)
            break
        room -= swap.weight
        bound += swap.profit
    prove(run, descent, bound)
    descent.candidate = <u8*>allocate(run, parts.option_count, 1)
    if descent.candidate == NULL:
        return -1
    memset(descent.candidate, 0, parts.option_count)
    cdef i64 profit = offer(run, descent)
    return bound - profit if tick(run, parts.option_count) == 0 else -1


cdef int plan_legs(Run* run, Descent* descent) noexcept nogil:
    """Rank the parts, and set the checkpoints between them."""
    cdef i64 count = descent.parts.count
    cdef i64 shortest = SHORTEST_LEG * count // descent.parts.option_count
    descent.leg = max(shortest, (count + MOST_LEGS - 1) // MOST_LEGS)
    descent.legs = (count + descent.leg - 1) // descent.leg
    descent.completions = <Completion*>allocate(run, descent.legs + 1, sizeof(Completion))
    if descent.completions == NULL or rank_parts(run, &descent.parts) < 0:
        return -1
    memset(descent.completions, 0, (descent.legs + 1) * sizeof(Completion))
    descent.bound_allowance = (run.memory_limit - run.memory) // 3
    return 0


cdef int fold_leg(Run* run, Descent* descent, i64 leg) noexcept nogil:
    """Add the parts between checkpoints `leg` and `leg` + 1."""
    cdef i64 k, rank, first = leg * descent.leg, end = min(first + descent.leg, descent.parts.count)
    for k in range(end - first):
        rank = first + k if descent.forward else end - 1 - k
        if fold_rank(run, &descent.fold, &descent.parts, rank) < 0:
            return -1
    return tick(run, end - first)


cdef inline double lost_by(const Fold* fold) noexcept nogil:
    return fold.lost * fold.envelope.rise.floor


cdef int prune_at(Run* run, Descent* descent, i64 checkpoint) noexcept nogil:
    """Prune by the checkpoint's completion bound, or else by the linear relaxation, and free it."""
    cdef const PartSet* parts = &descent.parts
    cdef Completion* rest = descent.completions + checkpoint
    cdef i64 rank = min(checkpoint * descent.leg, parts.count), profit = descent.goal.profit
    cdef Interval ranks = Interval(rank, parts.count) if descent.forward else Interval(0, rank)
    cdef i64 target = profit + slack_at(descent.goal, profit)
    cdef Pruning pruning = Pruning(0, 0, -1, 0, 0)
    if rest.ramps != NULL:
        descent.bound_allowance += rest.size * <i64>sizeof(Ramp)
    elif bound_by_relaxation(run, rest, parts, ranks) < 0:
        return -1
    if prune(run, &descent.fold.envelope, lost_by(&descent.fold), rest, target, &pruning) < 0:
        return -1
    if pruning.profit > profit and offer_pair(run, descent, &pruning, rest.page, ranks) < 0:
        return -1
    release(run, rest.ramps)
    rest.ramps = NULL
    descent.dropped = max(descent.dropped, pruning.dropped_bound)
    prove(run, descent, pruning.kept_bound)
    return 0


cdef int keep_bound(Run* run, Descent* descent, i64 checkpoint) noexcept nogil:
    """Keep U for the next pass, if there will be one and memory allows."""
    cdef Fold* fold = &descent.fold
    cdef i64 size = fold.envelope.size * <i64>sizeof(Ramp)
    if descent.final or size > descent.bound_allowance // 8:
        return 0
    descent.bound_allowance -= size
    fold.trail.pinned = fold.trail.node_count
    return bound_by_envelope(
        run, descent.completions + checkpoint, &fold.envelope, lost_by(fold), fold.trail.page
    )


cdef int begin_pass(Run* run, Descent* descent) noexcept nogil:
    """Set out to fold all the parts once, which leaves a gap of at most the error."""
    cdef const PartSet* parts = &descent.parts
    cdef i64 gap = descent.goal.upper_bound - descent.goal.profit, slack = least_slack(descent.goal)
    cdef i64 error = gap * LONGEST_LEAD if descent.error // LONGEST_LEAD > gap else descent.error
    descent.final = error // 3 * 2 <= slack
    error = slack if descent.final else error
    descent.error, descent.legs_left = error // DESCENT, descent.legs
    descent.forward = not descent.forward
    descent.fold.trail, descent.earlier_trail = descent.earlier_trail, descent.fold.trail
    clear(&descent.fold.trail)
    cdef Rise rise = Rise(PASS_RISE * <double>error if error > 1 else 0, 0, 0)
    return start_fold(run, &descent.fold, parts.capacity, rise, parts.option_count, PASS_THINNING)


cdef int advance(Run* run, Descent* descent) noexcept nogil:
    """Go on to the next checkpoint."""
    cdef Fold* fold = &descent.fold
    if descent.legs_left == 0 and begin_pass(run, descent) < 0:
        return -1
    descent.legs_left -= 1
    cdef i64 left = descent.legs_left, leg = descent.legs - 1 - left if descent.forward else left
    if fold_leg(run, descent, leg) < 0 or prune_at(run, descent, leg + descent.forward) < 0:
        return -1
    if left == 0 or is_settled(descent.goal):
        return 0
    return keep_bound(run, descent, leg + descent.forward) or thin_if_grown(
        run, fold, &fold.envelope, 1, PASS_THINNING_SIZE, 1 + left
    )


cdef int refine(Run* run, Descent* descent, Goal* goal, i64 pause_at) noexcept nogil:
    """Close the goal's gap (0), or stop at the first checkpoint past this work (1), to go on later.

    The descent begins at the greedy gap, however small the known one: a fine pass needs the bounds
    of a coarse one.
    """
    descent.goal = goal
    if descent.legs == 0 and not is_settled(goal):
        descent.error = start_greedily(run, descent)
        if descent.error < 0 or not is_settled(goal) and plan_legs(run, descent) < 0:
            return -1
    while not is_settled(goal):
        if run.work >= pause_at:
            return 1
        if advance(run, descent) < 0:
            return -1
    return 0
