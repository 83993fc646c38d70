"""The steps, each as one function of a solve and a budget of operations.

A step returns -1 if the run has halted, and otherwise a StepEnd. A budget is passed by a constant
factor at most. The steps that cannot stop by themselves let the run halt them with OUT_OF_WORK.
"""

cdef enum StepEnd:
    DONE
    NEEDLESS  # it has nothing more to offer in this solve
    IDLE  # it had nothing to do
    PROMISING  # it should keep its full share of the turns

cdef enum:
    MANY_ITEMS = 200  # fewer are cheaper to sort than to search twice
    FEW_FOR_COUNTS = 1000
    VERY_MANY = 4096  # more take longer to copy and reduce than the search near the break takes
    CLASSES_SHARE = 8  # of the budget that is left: at a coarse eps the fold is cheap too
    EXACT_FOLD_SHARE = 8  # of its turn, for groups: it seldom wins with no gap to spend

cdef i64 FINE_EPS = (<i64>1) << 32  # 2**-30, in its units

cdef struct Solve:
    Search search
    Screen* screen  # the items outside the window, or NULL
    Pricing* pricing
    Changes changes
    Core* core  # these two are NULL unless they have started and can go on
    Tree* tree
    Pause pause  # of the fold
    Block* shelves[<int>STEPS]  # the memory that a step keeps between its turns
    unsigned dropped  # bit k: Step k is needless, or has run out of memory
    unsigned stalled  # it did not narrow the gap in its last turn
    bint short_of_memory
    bint refused  # the free copies' profits are too large
    bint neared
    i64 reduced_at  # the cutoff at the last reduction
    i64 lattice_at  # the number of free items at the last lattice bound
    i64 end  # the work count at which the scheme takes over


cdef int greedy_step(Solve* solve, i64 _budget) noexcept nogil:
    return fill_greedily(&solve.search)


cdef int near_step(Solve* solve, i64 budget) noexcept nogil:
    if solve.neared:
        return IDLE
    solve.neared = True
    if solve.search.model == ONE_PICK:
        return search_near_groups(&solve.search, solve.pricing, budget)
    return search_near_items(&solve.search, budget)


cdef int admit_step(Solve* solve, i64 _budget) noexcept nogil:
    """List the options, or the items outside the window, that the incumbent leaves free."""
    cdef Search* search = &solve.search
    cdef Screen* screen = solve.screen
    if search.model == ONE_PICK:
        return list_all_groups(search, solve.pricing, &solve.changes)
    if screen == NULL:
        return DONE
    cdef bint fixing = wants(search.plan, REDUCTION) and not search.plan.scheme_only
    cdef i64 gain = search.gain
    if mark_free(search, screen, not fixing) < 0:
        return -1
    if fixing and screen.drops + screen.adds >= VERY_MANY:
        if attempt(solve, near_step, NEAR, 200 + (screen.drops + screen.adds) // 2):
            return DONE
        if search.gain > gain and mark_free(search, screen, False) < 0:
            return -1
    if admit_free(search, screen, fixing) < 0:
        return -1
    solve.reduced_at = search.gain if fixing else -1
    if screen.drops + screen.adds:
        attempt(solve, greedy_step, GREEDY, 0)
    return DONE


cdef int split_step(Solve* solve, i64 _budget) noexcept nogil:
    cdef const Plan* plan = solve.search.plan
    cdef int outcome = split_copies(&solve.search, wants(plan, REDUCTION) and not plan.scheme_only)
    solve.refused = outcome > 0
    return min(outcome, 0)


cdef int bound_step(Solve* solve, i64 _budget) noexcept nogil:
    """The LP bound of the columns, and a set near it."""
    cdef Search* search = &solve.search
    cdef i64 bound = search.bound
    if bound_columns(search, search.columns, &bound) < 0:
        return -1
    tighten(search, bound)
    return DONE if proven(search) else find_set(search, search.columns)


cdef int reduction_step(Solve* solve, i64 _budget) noexcept nogil:
    cdef Search* search = &solve.search
    cdef int outcome
    # Fixing items would make a paused fold start again, which is not worth a stalled core.
    if search.cutoff <= solve.reduced_at or solve.pause.descent and solve.stalled >> <int>CORE & 1:
        return IDLE
    solve.reduced_at = search.cutoff
    if search.model != PICKS:
        return fix_items(
            search, search.problem.capacity - search.room if has_whole_copies(search) else 0
        )
    outcome = fix_columns(search, search.columns)
    search.count = search.columns.count
    return outcome


cdef int lattice_step(Solve* solve, i64 _budget) noexcept nogil:
    if solve.search.count >= solve.lattice_at:
        return IDLE
    solve.lattice_at = solve.search.count
    if solve.search.model == PICKS:
        return bound_by_swaps(&solve.search)
    return bound_by_lattice(&solve.search)


cdef int differencing_step(Solve* solve, i64 budget) noexcept nogil:
    cdef i64 gain = solve.search.gain
    if solve.search.count < MANY_ITEMS and not solve.search.regular and solve.end == 0:
        return IDLE
    return fill_by_differencing(&solve.search, budget) or PROMISING * (solve.search.gain > gain)


cdef int depth_first_step(Solve* solve, i64 budget) noexcept nogil:
    """It does best where the items' reduced costs differ."""
    return search_depth_first(&solve.search, 400 if solve.search.regular else budget)


cdef int core_step(Solve* solve, i64 budget) noexcept nogil:
    cdef Search* search = &solve.search
    if solve.core == NULL:
        solve.core = <Core*>allocate(search.run, 1, sizeof(Core))
        if solve.core == NULL or start_core(search, solve.core, plain_origin()) < 0:
            return -1
    if expand_core(search, solve.core, budget) < 0:
        return -1
    return PROMISING if moves_left(&solve.core.moves) <= FEW_MOVES else DONE


cdef int counts_step(Solve* solve, i64 budget) noexcept nogil:
    if solve.tree == NULL:
        solve.tree = <Tree*>allocate(solve.search.run, 1, sizeof(Tree))
        if solve.tree == NULL or plant_tree(&solve.search, solve.tree) < 0:
            return -1
    return branch_on_counts(solve.tree, budget)


cdef int early_counts_step(Solve* solve, i64 budget) noexcept nogil:
    """If hardly any of the room could be used, the number of items may stand in the way."""
    return counts_step(solve, budget) if solve.search.gain < solve.search.bound // 8 else IDLE


cdef int further_counts_step(Solve* solve, i64 budget) noexcept nogil:
    """With few items or hardly any gap to spend, the turns come first, unless rows just helped."""
    cdef bint patient = solve.search.count >= FEW_FOR_COUNTS and solve.search.eps >= FINE_EPS
    if solve.stalled >> <int>COUNTS & 1 and not patient:
        return IDLE
    return counts_step(solve, budget)


cdef int classes_step(Solve* solve, i64 budget) noexcept nogil:
    cdef Search* search = &solve.search
    cdef i64 gap = search.bound - search.gain
    grant_work(search.run, min(budget, (solve.end - search.run.work) // CLASSES_SHARE))
    cdef int outcome = search_by_classes(search)
    return PROMISING if outcome <= 0 and search.bound - search.gain < gap else outcome


cdef int fold_step(Solve* solve, i64 budget) noexcept nogil:
    cdef Search* search = &solve.search
    if search.problem.total != NULL:
        return NEEDLESS
    if search.model >= ONE_PICK:
        grant_work(search.run, budget if search.eps else budget // EXACT_FOLD_SHARE)
        return fold_columns(search)
    if sort_items(search) < 0:
        return -1
    grant_work(search.run, budget)
    return hand_over(search, fold_rest, &solve.pause)


cdef int scheme_step(Solve* solve, i64 _budget) noexcept nogil:
    """The polynomial last resort: Mao's scheme, or for groups the fold."""
    if solve.search.model >= ONE_PICK:
        return fold_step(solve, INT64_MAX)
    return hand_over(&solve.search, scheme_rest, NULL)
