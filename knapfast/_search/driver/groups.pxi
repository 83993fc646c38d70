"""Opens the search for groups."""


cdef Group widest_picks(const Problem* problem) noexcept nogil:
    """Its `least` and `most` are the least and the most of any group."""
    cdef Group picks = Group(0, 0, 1, 1)
    cdef i64 g
    for g in range(problem.group_count):
        picks.least = min(picks.least, problem.groups[g].least)
        picks.most = max(picks.most, problem.groups[g].most)
    return picks


cdef bint has_oversized(const Pricing* pricing) noexcept nogil:
    """Whether some group's richest option does not fit with the lightest of the others."""
    cdef const i64* weights = pricing.problem.weights
    cdef i64 g, widest = 0
    for g in range(pricing.problem.group_count):
        widest = max(widest, weights[pricing.heavy.options[g]] - weights[pricing.light.options[g]])
    return widest > pricing.spare


cdef i64* lower_oversized(const Pricing* pricing) noexcept nogil:
    """New profits, or NULL. The options that never fit get too little to spoil the LP bound."""
    cdef const Problem* problem = pricing.problem
    cdef i64* profits = <i64*>allocate(pricing.run, problem.count, sizeof(i64))
    cdef i64 g, k, lightest, heaviest
    for g in range(problem.group_count if profits != NULL else 0):
        lightest = pricing.light.options[g]
        heaviest = problem.weights[lightest] + pricing.spare
        for k in range(problem.groups[g].begin, problem.groups[g].end):
            if problem.weights[k] <= heaviest:
                profits[k] = problem.profits[k]
            else:
                profits[k] = problem.profits[lightest] - 1
    return profits


cdef Verdict choose_one_each(Solve* solve, const Problem* problem, Totals* totals) noexcept nogil:
    cdef Search* search = &solve.search
    cdef Pricing pricing
    cdef Problem lowered
    cdef i64 g
    if find_extremes(search.run, problem, search.plan.kernel, &pricing) < 0:
        return take_lightest(search.problem, search.taken, totals)
    if pricing.spare < 0:
        return INFEASIBLE
    publish(search.run, pricing.light.profit, pricing.heavy.profit)
    if has_oversized(&pricing):
        lowered = problem[0]
        lowered.profits = lower_oversized(&pricing)
        if lowered.profits == NULL:
            return take_lightest(search.problem, search.taken, totals)
        return choose_one_each(solve, &lowered, totals)
    if find_slope(&pricing) < 0 or open_search(
        search, pricing.slope, problem.capacity - pricing.light.weight, pricing.light.profit
    ) < 0:
        return take_lightest(search.problem, search.taken, totals)
    search.plan.price = <double>pricing.slope.profit / <double>pricing.slope.weight
    memset(search.taken, 0, problem.count)
    for g in range(problem.group_count):
        (<u8*>search.taken)[pricing.light.options[g]] = 1
    solve.pricing, search.count = &pricing, problem.count
    return close_gap(solve, totals)


cdef i64* pad_groups(Run* run, const Problem* source, Problem* problem) noexcept nogil:
    """Make groups of at most one pick those of exactly one. Each option's index, or NULL.

    A group that may stay empty gets a blank, and the options of no copies go.
    """
    cdef i64 g, k, index, room = source.count + source.group_count, count = 0
    cdef i64* origins = <i64*>allocate(run, 3 * room + 4 * source.group_count, sizeof(i64))
    if origins == NULL:
        return NULL
    cdef i64* profits = origins + room
    cdef i64* weights = profits + room
    cdef Group* groups = <Group*>(weights + room)
    cdef Group group
    for g in range(source.group_count):
        group, groups[g] = source.groups[g], Group(count, 0, 1, 1)
        for k in range(group.begin - (group.least == 0), group.end if group.most else group.begin):
            index = origins[count] = k if k >= group.begin else BLANK
            profits[count] = 0 if index == BLANK else source.profits[k]
            weights[count] = 0 if index == BLANK else source.weights[k]
            count += index == BLANK or copies_of(source, k) > 0
        groups[g].end = count
    problem[0] = plain_problem(profits, weights, count, source.capacity)
    problem.groups, problem.group_count = groups, source.group_count
    return origins


cdef Verdict choose_one_at_most(Solve* solve, Totals* totals) noexcept nogil:
    cdef Search* search = &solve.search
    cdef const Problem* source = search.problem
    cdef void* taken = search.taken
    cdef Problem padded
    cdef i64* origins = pad_groups(search.run, source, &padded)
    cdef u8* marks = NULL if origins == NULL else <u8*>allocate(search.run, padded.count, 1)
    cdef i64 k
    if marks == NULL:
        return take_lightest(source, taken, totals)
    search.problem, search.taken = &padded, marks
    cdef Verdict verdict = choose_one_each(solve, &padded, totals)
    memset(taken, 0, source.count * (1 if source.copies == NULL else sizeof(i64)))
    for k in range(padded.count if verdict <= HALTED else 0):
        if marks[k] and origins[k] != BLANK:
            put_copies(source, taken, origins[k], 1)
    return verdict


cdef i64 add_options(const Search* search, i64 g, i64 spare, Columns* columns) noexcept nogil:
    """List a group around the lightest choice, but for options that never fit; its picks."""
    cdef const Problem* problem = search.problem
    cdef Group group = problem.groups[g]
    cdef i64 k, taken, copies, picks = 0, heaviest = -LIMIT
    for k in range(group.begin, group.end):
        taken = copies_taken(problem, search.taken, k)
        picks, heaviest = picks + taken, max(heaviest, problem.weights[k] if taken else -LIMIT)
    if picks < group.most:
        heaviest = max(heaviest, 0)
    if problem.total != NULL:  # a pick may then come from another group
        heaviest = LIMIT // 2
    for k in range(group.begin, group.end):
        taken = copies_taken(problem, search.taken, k)
        copies = min(copies_of(problem, k), group.most)
        if problem.weights[k] - spare <= heaviest:
            add_column(columns, problem, k, g, -taken, copies - taken)
    add_column(columns, problem, BLANK, g, picks - group.most, picks - group.least)
    return picks


cdef Columns* list_options(const Search* search, i64 spare) noexcept nogil:
    """Columns for the changes to the lightest choice, which leaves so much capacity; or NULL."""
    cdef const Problem* problem = search.problem
    cdef Columns* columns = new_columns(search.run, problem.count + problem.group_count, NULL)
    cdef i64 g, picks = 0
    if columns == NULL:
        return NULL
    columns.grouped = True
    for g in range(problem.group_count):
        picks += add_options(search, g, spare, columns)
    if problem.total != NULL:
        columns.rows[1], columns.row_count = open_row(ALL_PICKS, 0, 0), 2
        columns.rows[1].low = problem.total.least - picks
        columns.rows[1].high = min(problem.total.most, LIMIT) - picks
    return sort_columns(search.run, columns, spare)


cdef int move_to_optimum(Search* search, Columns* columns, Totals* totals) noexcept nogil:
    """Go from the lightest choice to the rounded LP optimum, and count the columns from there."""
    cdef i64 j, index, since = mark(search.run)
    cdef i64* x = <i64*>allocate(search.run, columns.count, sizeof(i64))
    cdef Item change = Item(INT64_MAX, 0, 0)
    cdef Simplex lp
    cdef int across
    if x == NULL or solve_lp(&lp, search.run, columns, -FAR) < 0:
        return -1
    for across in range(2):
        if round_optimum(columns, across, x):
            change = totals_of(columns, x)
        if change.weight <= columns.rows[0].high and meets_total(columns, change):
            break
    else:
        return 0
    for j in range(columns.count):
        index = columns.data[j].index
        columns.data[j].low -= x[j]
        columns.data[j].high -= x[j]
        if x[j] and index != BLANK:
            apply_flip(search, Flip(index, x[j]))
    columns.rows[0].high -= change.weight
    if total_row(columns) != NULL:
        columns.rows[1].low -= change.index
        columns.rows[1].high -= change.index
    totals.weight, totals.profit = totals.weight + change.weight, totals.profit + change.profit
    unwind(search.run, since)
    return 0


cdef Verdict choose_any(Solve* solve, Totals* totals) noexcept nogil:
    cdef Search* search = &solve.search
    cdef i64 capacity = search.problem.capacity
    if take_lightest(search.problem, search.taken, totals) == INFEASIBLE:
        return INFEASIBLE
    publish(search.run, totals.profit, totals.upper_bound)
    search.columns = list_options(search, capacity - totals.weight)
    if search.columns == NULL or drop_dominated(search.run, search.columns) < 0:
        return HALTED
    if move_to_optimum(search, search.columns, totals) < 0:
        return HALTED
    if open_search(search, Item(1, 0, 0), capacity - totals.weight, totals.profit) < 0:
        return HALTED
    search.count, search.bound = search.columns.count, totals.upper_bound - totals.profit
    return close_gap(solve, totals)


cdef Verdict solve_groups(Solve* solve, Totals* totals) noexcept nogil:
    cdef Search* search = &solve.search
    cdef Group picks = widest_picks(search.problem)
    search.run.profit = -INT64_MAX
    search.model = ONE_PICK if picks.most == 1 and search.problem.total == NULL else PICKS
    if search.model == PICKS:
        return choose_any(solve, totals)
    if picks.least == 0 or search.problem.copies != NULL:
        return choose_one_at_most(solve, totals)
    return choose_one_each(solve, search.problem, totals)
