# The fold's two entries for one capacity: see _native.pxd.

cdef enum:
    PAUSED_SHARE = 4  # of the memory limit: the other searches need the rest


cdef inline void swap_blocks(Run* run, Pause* pause) noexcept nogil:
    """Make the pause's list of memory the run's, or give it back."""
    run.newest, pause.blocks = pause.blocks, run.newest


cdef void end_pause(Run* run, Pause* pause) noexcept nogil:
    swap_blocks(run, pause)
    unwind(run, 0)
    swap_blocks(run, pause)
    pause.descent = NULL


cdef bint can_resume(const Descent* descent, const PartSet* parts, const Goal* goal) noexcept nogil:
    """Whether it is on the same problem, and has dropped nothing that the goal needs."""
    return (
        descent != NULL
        and descent.parts.count == parts.count
        and descent.parts.capacity == parts.capacity
        and descent.dropped <= goal.profit + goal.slack
        and memcmp(descent.parts.swaps, parts.swaps, parts.count * sizeof(Item)) == 0
    )


cdef Descent* new_descent(Run* run, const PartSet* parts) noexcept nogil:
    """A descent on its own copy of the items, or NULL on a halt."""
    cdef Descent* descent = <Descent*>allocate(run, 1, sizeof(Descent))
    cdef Item* items = <Item*>allocate(run, parts.count, sizeof(Item))
    if descent == NULL or items == NULL:
        return NULL
    memcpy(items, parts.swaps, parts.count * sizeof(Item))
    memset(descent, 0, sizeof(Descent))
    descent.parts = parts_of_items(items, parts.count, parts.capacity)
    return descent


cdef int take_turn(Run* run, Descent* descent, Goal* goal) noexcept nogil:
    """`refine`, with as much work again as the run has left in which to reach a checkpoint."""
    cdef i64 limit = run.work_limit, left = max(limit - run.work, 0)
    grant_work(run, 2 * min(left, INT64_MAX // 2))
    cdef int outcome = refine(run, descent, goal, limit)
    run.work_limit, run.next_check = limit, 0
    return outcome


cdef int fold_capacity(
    Run* run, Pause* pause, const Item* items, i64 count, i64 capacity, i64 slack,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil:
    cdef PartSet parts = parts_of_items(items, count, capacity)
    cdef Goal goal = Goal(slack, 0, 0, taken, profit[0], upper_bound[0])
    if not can_resume(<Descent*>pause.descent, &parts, &goal):
        end_pause(run, pause)
    swap_blocks(run, pause)
    if pause.descent == NULL:
        pause.descent = new_descent(run, &parts)
    cdef int outcome = take_turn(run, <Descent*>pause.descent, &goal) if pause.descent else -1
    swap_blocks(run, pause)
    profit[0], upper_bound[0] = goal.profit, goal.upper_bound
    if outcome <= 0 or run.memory > run.memory_limit // PAUSED_SHARE:
        end_pause(run, pause)
    return halt(run, OUT_OF_WORK) if outcome > 0 else outcome


cdef int settle_on_grid(Run* run, const PartSet* parts, double eps, Goal* goal) noexcept nogil:
    cdef u8* taken = <u8*>allocate(run, parts.option_count, 1)
    cdef Stair best
    if taken == NULL or choose_on_grid(run, parts.hulls, parts.capacity, eps, taken, &best) < 0:
        return -1
    if best.profit > goal.profit:
        goal.profit = best.profit
        memcpy(goal.taken, taken, parts.option_count)
    goal.upper_bound = min(goal.upper_bound, best.bound)
    report(run, goal.profit, goal.upper_bound)
    return 0


cdef int settle(Run* run, const PartSet* parts, Goal* goal, i64 budget) noexcept nogil:
    """By passes with chords, and if they take more than the budget, on the grid."""
    cdef double eps = ldexp(<double>goal.units, -62)
    if goal.units == 0 or not has_one_sign(parts.hulls.problem):
        budget = INT64_MAX
    elif budget < 0:
        budget = grid_cost(parts.hulls.problem, eps)
    cdef Descent descent
    memset(&descent, 0, sizeof(Descent))
    descent.parts = parts[0]
    cdef i64 since = mark(run), outer = open_budget(run, budget)
    cdef int outcome = check(run) or refine(run, &descent, goal, INT64_MAX)
    unwind(run, since)
    return settle_on_grid(run, parts, eps, goal) if close_budget(run, outer) else outcome


cdef int settle_normal(
    Run* run, const Normal* normal, i64 budget, i64 count, Goal* goal
) noexcept nogil:
    """Meet a goal that is in the terms of the normal form's source, which has `count` options."""
    cdef u8* taken = <u8*>allocate(run, normal.problem.count, 1)
    cdef Hulls hulls
    if taken == NULL or find_hulls(run, &normal.problem, &hulls) < 0:
        return -1
    cdef PartSet parts = parts_of_groups(&hulls, normal.problem.capacity - normal.lightest)
    cdef i64 k, first = normal.profit + hulls.lightest.profit
    cdef Goal inner = Goal(
        0, goal.units, goal.offset + first, taken, goal.profit - first, goal.upper_bound - first
    )
    run.offset += first
    cdef int outcome = settle(run, &parts, &inner, budget)
    run.offset -= first
    if inner.profit + first > goal.profit:
        memset(goal.taken, 0, count)
        for k in range(normal.problem.count):
            if taken[k]:
                mark_origin(normal, k, goal.taken)
    goal.profit, goal.upper_bound = inner.profit + first, inner.upper_bound + first
    return outcome


cdef int fold_groups(
    Run* run, const Problem* problem, i64 units, i64 budget,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil:
    cdef i64 since = mark(run)
    cdef Goal goal = Goal(0, units, problem.offset, taken, profit[0], upper_bound[0])
    cdef Normal normal
    cdef int outcome = normalise(run, problem, &normal) or settle_normal(
        run, &normal, budget, problem.count, &goal
    )
    profit[0], upper_bound[0] = goal.profit, goal.upper_bound
    unwind(run, since)
    return outcome
