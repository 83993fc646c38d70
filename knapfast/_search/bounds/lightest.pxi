"""The lightest choice from groups and their greatest profit, by bisection.

They stand in for an answer when a run halts, so they take no memory and do not tick. The choices
that meet the picks are the bases of a matroid, so the least sum is greedy's: each group takes its
numbers under one threshold, or as near to that as its own picks allow.
"""

# The copies whose number is under `value`, and the first `ties` of those whose number equals it.
cdef struct Threshold:
    i64 value
    i64 ties

# The weights, or minus the profits.
cdef struct Costs:
    const Problem* problem
    const i64* data
    i64 sign


cdef inline i64 copies_of(const Problem* problem, i64 index) noexcept nogil:
    return 1 if problem.copies == NULL else problem.copies[index]


cdef i64 picks_under(Costs numbers, Group group, i64 value, i64* nearest) noexcept nogil:
    """The group's picks for a threshold. `nearest` closes in on the numbers around it."""
    cdef i64 k, number, copies, count = 0, below = nearest[0], above = nearest[1]
    for k in range(group.begin, group.end):
        number, copies = numbers.sign * numbers.data[k], copies_of(numbers.problem, k)
        if copies:
            count = min(count + copies * (number < value), group.most)
            below = max(below, number if number < value else -LIMIT)
            above = min(above, number if number >= value else LIMIT)
    nearest[0], nearest[1] = below, above
    return max(count, group.least)


cdef i64 all_picks_under(
    Costs numbers, const Group* groups, i64 count, i64 value, i64* nearest
) noexcept nogil:
    cdef i64 g, picks = 0
    nearest[0], nearest[1] = -LIMIT, LIMIT
    for g in range(count):
        picks = min(picks + picks_under(numbers, groups[g], value, nearest), LIMIT)
    return picks


cdef Threshold find_threshold(
    Costs numbers, const Group* groups, i64 count, i64 picks
) noexcept nogil:
    """The one at which these groups take so many picks, by at most 62 bisections."""
    cdef i64 nearest[2]
    cdef i64 found, low, high, under = all_picks_under(numbers, groups, count, -LIMIT, nearest)
    low = high = nearest[1]
    if picks > under and not (picks == count == 1):
        all_picks_under(numbers, groups, count, LIMIT, nearest)
        high = nearest[0]
    # The last pick lies in [low, high], and `under` picks are taken below that.
    while low < high and picks > under:
        found = all_picks_under(numbers, groups, count, low + (high - low) // 2 + 1, nearest)
        if found >= picks:
            high = nearest[0]
        else:
            low, under = nearest[1], found
    return Threshold(low, picks - under)


cdef inline void put_copies(const Problem* problem, void* taken, i64 k, i64 copies) noexcept nogil:
    if problem.copies == NULL:
        (<u8*>taken)[k] = <u8>copies
    else:
        (<i64*>taken)[k] = copies


cdef inline i64 copies_taken(const Problem* problem, const void* taken, i64 k) noexcept nogil:
    return (<u8*>taken)[k] if problem.copies == NULL else (<i64*>taken)[k]


cdef Item take_least(const Problem* problem, Costs numbers, void* taken) noexcept nogil:
    """Take the choice whose numbers add up to the least; its weight and profit."""
    cdef Threshold own, common = Threshold(0, 0)
    cdef Item totals = Item(0, 0, 0)
    cdef i64 g, k, picks, copies, number
    cdef i64[2] nearest = [0, 0]
    cdef Group group
    if problem.total != NULL:
        picks = all_picks_under(numbers, problem.groups, problem.group_count, 0, nearest)
        if not problem.total.least <= picks <= problem.total.most:
            picks = max(problem.total.least, min(picks, problem.total.most))
            common = find_threshold(numbers, problem.groups, problem.group_count, picks)
    for g in range(problem.group_count):
        group = problem.groups[g]
        picks = picks_under(numbers, group, common.value, nearest)
        if common.ties > 0:
            copies = min(
                picks_under(numbers, group, common.value + 1, nearest) - picks, common.ties
            )
            picks, common.ties = picks + copies, common.ties - copies
        group.least = 0
        own = find_threshold(numbers, &group, 1, picks)
        for k in range(group.begin, group.end):
            number = numbers.sign * numbers.data[k]
            copies = copies_of(problem, k) if number <= own.value else 0
            if number == own.value:
                copies = min(copies, own.ties)
                own.ties -= copies
            put_copies(problem, taken, k, copies)
            totals.weight += copies * problem.weights[k]
            totals.profit += copies * problem.profits[k]
    return totals


cdef Verdict take_lightest(const Problem* problem, void* taken, Totals* totals) noexcept nogil:
    """Take the lightest choice, with the greatest profit as its bound; HALTED or INFEASIBLE."""
    totals.upper_bound = take_least(problem, Costs(problem, problem.profits, -1), taken).profit
    cdef Item lightest = take_least(problem, Costs(problem, problem.weights, 1), taken)
    totals.profit, totals.weight = lightest.profit, lightest.weight
    return INFEASIBLE if totals.weight > problem.capacity else HALTED
