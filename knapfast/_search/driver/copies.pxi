"""Opens the search for the bounded and unbounded problems.

The selection heeds no limit, so there is a greedy set however a solve ends.
"""


cdef i64 list_whole_items(const Problem* problem, Item* items, i64* x, i64* profit) noexcept nogil:
    """List each item with all its copies, and take the weightless; how many, or -1 at 2**62."""
    cdef i64 i, whole, count = 0
    for i in range(problem.count):
        whole = scale_down(problem.profits[i], problem.copies[i], 1) if problem.copies[i] else 0
        x[i] = problem.copies[i] if problem.weights[i] == 0 else 0
        if whole >= LIMIT - (profit[0] if x[i] else 0):
            return -1
        profit[0] += whole if x[i] else 0
        items[count] = Item(problem.weights[i] * problem.copies[i], whole, i)
        count += items[count].weight > 0
    return count


cdef int load_copies(Search* search, Run* unlimited, Totals* totals) noexcept nogil:
    """Take the break solution, with its bound; 1 if that reaches 2**62, or -1 on a halt."""
    cdef const Problem* problem = search.problem
    cdef Item* items = <Item*>allocate(unlimited, problem.count + 1, sizeof(Item))
    cdef i64* x = <i64*>search.taken
    cdef i64 i, index, part, profit = 0
    cdef Break found
    if items == NULL:
        return -1
    cdef i64 count = list_whole_items(problem, items, x, &profit)
    if count < 0 or find_break(unlimited, items, count, problem.capacity, &found) < 0:
        return 1 if count < 0 else -1
    for i in range(count):
        index = items[i].index
        if i < found.position:
            x[index], profit = problem.copies[index], min(profit + items[i].profit, LIMIT)
        items[i] = Item(problem.weights[index], problem.profits[index], 2 * index + (x[index] == 0))
    search.items, search.count, search.split = items, count, found.position
    search.break_item = items[found.position] if found.position < count else Item(1, 0, 0)
    part = found.room // search.break_item.weight if found.position < count else 0
    if part:  # the break item is on both sides
        x[search.break_item.index >> 1] = part
        items[count] = items[search.split + 1] if search.split + 1 < count else search.break_item
        items[search.split + 1] = search.break_item
        items[search.split].index -= 1
        search.count, search.split = count + 1, search.split + 1
    search.room = found.room - part * search.break_item.weight
    totals.profit = min(profit + part * search.break_item.profit, LIMIT)
    totals.weight = problem.capacity - search.room
    part = scale_down(search.room, search.break_item.profit, search.break_item.weight)
    totals.upper_bound = totals.profit + part
    return totals.upper_bound >= LIMIT


cdef void top_up(const Problem* problem, i64* x, Totals* totals) noexcept nogil:
    """Add every copy that still fits."""
    cdef i64 i, times, weight
    for i in range(problem.count):
        weight = problem.weights[i]
        if x[i] < problem.copies[i] and weight <= problem.capacity - totals.weight:
            times = min(problem.copies[i] - x[i], (problem.capacity - totals.weight) // weight)
            x[i] += times
            totals.weight += times * weight
            totals.profit += times * problem.profits[i]


cdef Verdict take_nothing(const Problem* problem, i64* x, Totals* totals) noexcept nogil:
    """For when the machine itself has no memory for the selection."""
    cdef i64 i
    totals.profit = totals.weight = totals.upper_bound = 0
    for i in range(problem.count):
        x[i] = 0
        totals.upper_bound += min(
            scale_down(max(problem.profits[i], 0), problem.copies[i], 1), LIMIT - totals.upper_bound
        )
    return HALTED if totals.upper_bound < LIMIT else PROFIT_TOO_LARGE


cdef Verdict solve_copies(Solve* solve, Totals* totals) noexcept nogil:
    """Refuses an LP bound of 2**62, and free copies whose profits add up to that."""
    cdef Search* search = &solve.search
    cdef Run* run = search.run
    cdef Run unlimited
    cdef Verdict verdict = HALTED
    if search.problem.capacity >= LIMIT:
        return CAPACITY_TOO_LARGE
    start(&unlimited, INFINITY, INT64_MAX // 2)
    cdef int outcome = load_copies(search, &unlimited, totals)
    if outcome < 0:
        halt(run, MEMORY_LIMIT)
        verdict = take_nothing(search.problem, <i64*>search.taken, totals)
    elif outcome > 0:
        verdict = PROFIT_TOO_LARGE
    elif totals.profit < totals.upper_bound and charge(run, unlimited.memory) == 0:
        if open_search(search, search.break_item, search.room, totals.profit) == 0:
            verdict = close_gap(solve, totals)
        charge(run, -unlimited.memory)
    unwind(&unlimited, 0)
    if verdict <= HALTED and outcome == 0:
        top_up(search.problem, <i64*>search.taken, totals)
    return verdict
