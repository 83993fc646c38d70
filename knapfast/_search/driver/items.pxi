"""Opens the search for items that come once."""

cdef enum:
    SCREENED_FROM = 400
    SCHEME_SCREENED_FROM = 32768  # with fewer items, the scheme runs even if greedy proves the gap

cdef struct Inventory:
    i64 usable  # items of positive profit and weight that fit
    i64 profit  # of those and the weightless ones
    i64 weightless_profit
    i64 weight  # of the usable items, at most 2**62


cdef inline i64 copy_usable(
    Problem problem, i64 begin, i64 end, Item* items, Inventory* found
) noexcept nogil:
    """Add items to the inventory until one is not usable or too profitable; where that is."""
    cdef u64 limit = (<u64>1) << 62, total_profit = found.profit, total_weight = found.weight
    cdef i64 profit, weight, i = begin, shift = found.usable - begin
    while i < end:
        profit, weight = problem.profits[i], problem.weights[i]
        if <u64>profit - 1 >= limit - 1 - total_profit or <u64>weight - 1 >= <u64>problem.capacity:
            break
        total_profit, total_weight = total_profit + profit, min(total_weight + weight, limit)
        if items != NULL:
            items[i + shift] = Item(weight, profit, i)
        i += 1
    found.usable, found.profit, found.weight = i + shift, total_profit, total_weight
    return i


cdef Verdict take_inventory(
    Run* run, Problem problem, Item* items, u8* taken, Inventory* found, i64* culprit
) noexcept nogil:
    """Check the input, take the weightless items and copy the usable ones (to NULL: nowhere).

    A halt does not end this pass, as without it nothing valid can be returned.
    """
    cdef i64 profit, weight, end, i = 0, limit = (<i64>1) << 62
    found[0] = Inventory(0, 0, 0, 0)
    memset(taken, 0, problem.count)
    while i < problem.count:
        end = min(problem.count, (i | (STRIDE - 1)) + 1)
        i = copy_usable(problem, i, end, items, found)
        if i == end:
            if i < problem.count and tick(run, STRIDE) < 0:
                items = NULL
            continue
        culprit[0], profit, weight = i, problem.profits[i], problem.weights[i]
        if weight < 0:
            return NEGATIVE_WEIGHT
        if profit > 0 and weight <= problem.capacity:
            if profit >= limit - found.profit:
                return PROFIT_TOO_LARGE
            taken[i] = 1
            found.profit += profit
            found.weightless_profit += profit
        i += 1
    return CAPACITY_TOO_LARGE if min(found.weight, problem.capacity) >= limit else OPTIMAL


cdef void take_in_order(Problem problem, u8* taken, Totals* totals) noexcept nogil:
    """Take every profitable item that still fits. This needs no memory."""
    cdef i64 i, profit = 0, room = problem.capacity
    cdef bint fits
    for i in range(problem.count):
        fits = (problem.profits[i] > 0) & (problem.weights[i] <= room)
        taken[i] = fits
        profit += problem.profits[i] if fits else 0
        room -= problem.weights[i] if fits else 0
    totals.profit, totals.weight = profit, problem.capacity - room


cdef int open_window_search(Search* search, Window window) noexcept nogil:
    """Find the break solution of items that do not all fit, and take it."""
    cdef Break found
    cdef i64 i
    if find_break(search.run, window.items, window.count, window.capacity, &found) < 0:
        return -1
    search.items, search.count, search.split = window.items, window.count, found.position
    for i in range(search.split):
        (<u8*>search.taken)[search.items[i].index] = 1
    return open_search(
        search, window.items[found.position], found.room, window.profit + found.profit
    )


cdef Verdict solve_whole(Solve* solve, Totals* totals) noexcept nogil:
    """Solve with a copy of every usable item."""
    cdef Search* search = &solve.search
    cdef Problem problem = search.problem[0]
    cdef u8* taken = <u8*>search.taken
    cdef Item* items = <Item*>allocate(search.run, problem.count, sizeof(Item))
    cdef Inventory found
    cdef Verdict verdict = take_inventory(
        search.run, problem, items, taken, &found, &totals.culprit
    )
    if verdict != OPTIMAL:
        return verdict
    publish(search.run, found.weightless_profit, found.profit)
    cdef Window everything = Window(items, found.usable, problem.capacity, found.weightless_profit)
    if found.weight > problem.capacity and search.run.halt == RUNNING:
        if open_window_search(search, everything) == 0:
            return close_gap(solve, totals)
    take_in_order(problem, taken, totals)
    totals.upper_bound = found.profit
    return HALTED


cdef Verdict solve_items(Solve* solve, Totals* totals) noexcept nogil:
    """Of many items, only those that matter are copied, if screening gets so far."""
    cdef Search* search = &solve.search
    cdef i64 since = mark(search.run)
    cdef Screen screen
    cdef Window window
    if search.problem.count >= (SCHEME_SCREENED_FROM if search.plan.scheme_only else SCREENED_FROM):
        if screen_items(
            search.run, search.problem[0], search.plan.kernel, <u8*>search.taken, &screen, &window
        ) == 0 and open_window_search(search, window) == 0:
            solve.screen = &screen
            return close_gap(solve, totals)
        unwind(search.run, since)
    return solve_whole(solve, totals)
