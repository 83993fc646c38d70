"""The one table of steps, for every model. Budgets count operations, so runs are repeatable.

The opening runs once. Then the searches take turns whose budgets grow fourfold: no one of them is
best on all input, and this stays within a constant factor of the best. For items and copies the
turns end after O(n + 1/eps**2) operations, and Mao's scheme takes over. For groups they go on, as
the fold is among them and is polynomial.
"""

ctypedef int (*Action)(Solve* solve, i64 budget) noexcept nogil

cdef enum:
    FIRST_TURN = 100000  # and 20 for each free item
    GROWTH = 4
    LEAST_BUDGET = 2000000
    MOST_LINES = 32

cdef struct TableLine:
    Action action
    Step step  # as which it is booked and can be left out; STEPS for neither
    unsigned models
    i64 fewest  # it runs with at least so many free items,
    i64 most  # and fewer than these
    double budget  # in the opening: operations; in the turns: a share of the turn
    double other  # in the opening: more for each free item; in the turns: its share while stalled

cdef struct Schedule:
    TableLine lines[MOST_LINES]
    int count


cdef void line(
    Schedule* schedule, Action action, Step step, unsigned models, i64 fewest=0, i64 most=INT64_MAX,
    double budget=0, double other=0,
) noexcept nogil:
    schedule.lines[schedule.count] = TableLine(action, step, models, fewest, most, budget, other)
    schedule.count += 1


cdef Schedule MAO_OPENING, OPENING, TURN
cdef unsigned PLAIN = ITEMS | COPIES, LISTED = PLAIN | ONE_PICK, ALL = LISTED | PICKS
cdef i64 ANY = INT64_MAX

# For method="mao". Either opening ends in the scheme: see `close_gap`.
line(&MAO_OPENING, greedy_step, GREEDY, PLAIN)
line(&MAO_OPENING, admit_step, STEPS, ITEMS)
line(&MAO_OPENING, split_step, STEPS, COPIES)

line(&OPENING, greedy_step, GREEDY, PLAIN)
line(&OPENING, bound_step, STEPS, PICKS)
line(&OPENING, near_step, NEAR, ONE_PICK, MANY_ITEMS, ANY, 4000, 1)
line(&OPENING, admit_step, STEPS, ITEMS | ONE_PICK)
line(&OPENING, near_step, NEAR, ONE_PICK, 48, ANY, 4000, 1)
line(&OPENING, reduction_step, REDUCTION, ALL)
line(&OPENING, lattice_step, LATTICE, ALL, 24)
line(&OPENING, near_step, NEAR, PLAIN, MANY_ITEMS, ANY, 200, 0.5)
line(&OPENING, reduction_step, REDUCTION, PLAIN)
line(&OPENING, lattice_step, LATTICE, PLAIN, 24)
line(&OPENING, differencing_step, DIFFERENCING, PLAIN, 24, ANY, 1000, 0.5)
line(&OPENING, early_counts_step, COUNTS, ITEMS, 12, ANY, 3000, 100)
line(&OPENING, depth_first_step, DEPTH_FIRST, PLAIN, 0, MANY_ITEMS, 600, 12)
line(&OPENING, reduction_step, REDUCTION, PLAIN)
line(&OPENING, lattice_step, LATTICE, ALL)
line(&OPENING, counts_step, COUNTS, COPIES, 500, ANY, 30000, 600)
line(&OPENING, reduction_step, REDUCTION, COPIES)
line(&OPENING, split_step, STEPS, COPIES)
line(&OPENING, core_step, CORE, ITEMS, 0, ANY, 3000, 8)
line(&OPENING, core_step, CORE, COPIES | ONE_PICK, 0, ANY, 60000, 16)
line(&OPENING, reduction_step, REDUCTION, LISTED)
line(&OPENING, lattice_step, LATTICE, LISTED)
line(&OPENING, counts_step, COUNTS, LISTED, 0, ANY, 1000, 80)
line(&OPENING, further_counts_step, COUNTS, ALL, 0, ANY, 30000, 600)

line(&TURN, differencing_step, DIFFERENCING, PLAIN, 0, ANY, 1, 1.0 / 8)
line(&TURN, core_step, CORE, LISTED, 0, ANY, 2, 1.0 / 8)
line(&TURN, reduction_step, REDUCTION, ALL)
line(&TURN, lattice_step, LATTICE, ALL)
line(&TURN, classes_step, CLASSES, PLAIN, 0, ANY, 32, 6)
line(&TURN, counts_step, COUNTS, ALL, 0, ANY, 6, 1)
line(&TURN, reduction_step, REDUCTION, ALL)
line(&TURN, fold_step, FOLD, ALL, 0, ANY, 1, 1)


cdef inline void publish(Run* run, i64 profit, i64 bound) noexcept nogil:
    """Tell progress reports of a profit and a bound of the whole problem."""
    run.profit, run.upper_bound = max(run.profit, profit), min(run.upper_bound, bound)


cdef inline bint is_open(const Solve* solve, Step step) noexcept nogil:
    return step == STEPS or wants(solve.search.plan, step) and not solve.dropped >> <int>step & 1


cdef void clear_shelf(Solve* solve, Step step) noexcept nogil:
    cdef Run* run = solve.search.run
    cdef Block* newest = run.newest
    run.newest, solve.shelves[<int>step] = solve.shelves[<int>step], NULL
    unwind(run, 0)
    run.newest = newest


cdef int run_shelved(Solve* solve, Action action, Step step, i64 budget) noexcept nogil:
    """Run a step with its own list of memory, which `unwind` does not reach between its turns.

    The incumbent may grow meanwhile, which is safe only if it is not the newest of the other list.
    """
    cdef Run* run = solve.search.run
    if allocate(run, 0, 1) == NULL:
        return -1
    run.newest, solve.shelves[<int>step] = solve.shelves[<int>step], run.newest
    cdef int outcome = action(solve, budget)
    run.newest, solve.shelves[<int>step] = solve.shelves[<int>step], run.newest
    return outcome


cdef bint attempt(Solve* solve, Action action, Step step, i64 budget) noexcept nogil:
    """Run a step, book its work and free its memory; whether the solve is over.

    Only here does a bound reach the progress reports, and only that of the whole search. The fold
    and the scheme report as they go, so they are let through when they run on all that is free.
    """
    cdef Search* search = &solve.search
    cdef Run* run = search.run
    cdef i64 began = run.work, since = mark(run), gap = search.bound - search.gain
    if not is_open(solve, step):
        return False
    if step == FOLD or step == SCHEME:
        run.bound_floor = search.base_profit + max(search.gain, search.set_aside)
        if search.model == ONE_PICK:  # listing its columns sets more aside
            run.bound_floor = search.base_profit + search.cutoff
    cdef int outcome = (
        run_shelved(solve, action, step, budget) if step == CORE or step == COUNTS
        else action(solve, budget)
    )
    if outcome == IDLE:
        return proven(search)
    run.bound_floor, run.offset, run.fraction, search.candidate.count = INT64_MAX, 0, -1, 0
    publish(run, search.base_profit + search.gain, search.base_profit + proven_gain(search))
    if step != STEPS:
        unwind(run, since)
        search.plan.work[<int>step] = max(search.plan.work[<int>step], 1) + run.work - began
        if run.halt == MEMORY_LIMIT and step != SCHEME:
            run.halt, solve.short_of_memory, outcome = RUNNING, True, NEEDLESS
            clear_shelf(solve, step)
        solve.dropped |= (outcome == NEEDLESS) << <int>step
        solve.stalled &= ~(1u << <int>step)
        if outcome != PROMISING and search.bound - search.gain > gap - max(gap // 8, 1):
            solve.stalled |= 1u << <int>step
    if run.work_limit != INT64_MAX:
        grant_work(run, INT64_MAX)
    return run.halt != RUNNING or proven(search) or solve.refused


cdef inline bint applies(const Solve* solve, const TableLine* entry) noexcept nogil:
    return entry.models & solve.search.model and entry.fewest <= solve.search.count < entry.most


cdef bint run_once(Solve* solve, const Schedule* schedule) noexcept nogil:
    """Whether the solve is over."""
    cdef const TableLine* entry
    cdef i64 budget
    cdef int k
    for k in range(schedule.count):
        entry = schedule.lines + k
        budget = <i64>(entry.budget + entry.other * solve.search.count)
        if entry.step >= CORE and entry.step != STEPS and solve.search.plan.budget >= 0:
            budget = min(budget, solve.search.plan.budget)
        if applies(solve, entry) and attempt(solve, entry.action, entry.step, budget):
            return True
    return False


cdef i64 total_budget(const Search* search) noexcept nogil:
    """O(n + 1/eps**2) operations: about what a full run of the scheme takes on most input."""
    if search.plan.budget >= 0:
        return search.plan.budget
    if search.model >= ONE_PICK:
        return LIMIT
    cdef double reciprocal = 1 / max(finest_eps(search, search.plan.eps), 1e-9)
    return <i64>min(4e18, 64 * search.count + 0.3 * reciprocal * reciprocal + LEAST_BUDGET)


cdef bint take_turns(Solve* solve) noexcept nogil:
    """Whether the solve is over. The turns end early if no step that can prove the gap is left."""
    cdef Run* run = solve.search.run
    cdef const TableLine* entry
    cdef double share, turn = FIRST_TURN + 20 * solve.search.count
    cdef bint proving = True
    cdef int k
    solve.end = run.work + 1 + total_budget(&solve.search)
    solve.stalled = solve.stalled & 1u << <int>COUNTS | 1u << <int>DIFFERENCING
    while proving and run.work + 1 < solve.end:
        proving = False
        for k in range(TURN.count):
            entry = TURN.lines + k
            if not applies(solve, entry) or not is_open(solve, entry.step) or run.work >= solve.end:
                continue
            share = entry.other if solve.stalled >> <int>entry.step & 1 else entry.budget
            if attempt(
                solve, entry.action, entry.step, <i64>min(share * turn, solve.end - run.work)
            ):
                return True
            proving |= entry.step >= CORE and is_open(solve, entry.step)
        turn = min(turn * GROWTH, 1e18)
    return False


cdef inline void apply_flip(const Search* search, Flip flip) noexcept nogil:
    cdef i64 copies = copies_taken(search.problem, search.taken, flip.index)
    put_copies(search.problem, search.taken, flip.index, copies + flip.times)


cdef void take_incumbent(const Search* search, Totals* totals) noexcept nogil:
    """Go from the break solution to the incumbent. On the way, the weight may wrap around."""
    cdef u64 weight = search.problem.capacity - search.room
    cdef Flip flip
    cdef i64 k
    for k in range(search.incumbent.count):
        flip = search.incumbent.data[k]
        weight += <u64>flip.times * <u64>search.problem.weights[flip.index]
        apply_flip(search, flip)
    totals.profit, totals.weight = search.base_profit + search.gain, <i64>weight
    totals.upper_bound = search.base_profit + proven_gain(search)


cdef Verdict close_gap(Solve* solve, Totals* totals) noexcept nogil:
    """Run steps on an open search until the gap is proven (APPROXIMATE) or the run halts."""
    cdef Search* search = &solve.search
    cdef Run* run = search.run
    cdef bint over, scheme_only = search.plan.scheme_only and search.model < ONE_PICK
    solve.reduced_at, solve.lattice_at = -1, INT64_MAX
    publish(run, search.base_profit, search.base_profit + search.bound)
    if scheme_only:
        over = run_once(solve, &MAO_OPENING)
        if solve.screen == NULL and not has_whole_copies(search):
            over = run.halt != RUNNING
    else:
        over = search.model == ONE_PICK and proven(search)
        over = over or run_once(solve, &OPENING) or take_turns(solve)
        clear_shelf(solve, CORE)
        clear_shelf(solve, COUNTS)
        if solve.pause.blocks != NULL:
            end_pause(run, &solve.pause)
    if not over and (search.eps or scheme_only):
        attempt(solve, scheme_step, SCHEME, 0)
    take_incumbent(search, totals)
    if solve.refused:
        return PROFIT_TOO_LARGE
    # The scheme alone proves eps itself, of which `proven` knows only 62 bits.
    if proven(search) or scheme_only and run.halt == RUNNING:
        return APPROXIMATE
    halt(run, MEMORY_LIMIT if solve.short_of_memory else OUT_OF_WORK)
    return HALTED
