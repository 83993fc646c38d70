"""Builds a problem with groups, option by option, and runs the fold on it."""

cdef struct Pool:
    Item* options
    i64 count
    i64 room
    Group* groups
    i64 group_count
    i64 group_room
    u8* taken  # once the fold has run


cdef inline int add_option(Run* run, Pool* pool, Item option) noexcept nogil:
    if pool.count == pool.room:
        if reserve(run, <void**>&pool.options, &pool.room, pool.count + 32, sizeof(Item)) < 0:
            return -1
    pool.options[pool.count] = option
    pool.count += 1
    return tick(run, 1)


cdef inline int close_group(Run* run, Pool* pool, i64 least, i64 most) noexcept nogil:
    """Make a group of the options added since the last."""
    cdef i64 count = pool.group_count, begin = pool.groups[count - 1].end if count else 0
    if count == pool.group_room:
        if reserve(run, <void**>&pool.groups, &pool.group_room, count + 8, sizeof(Group)) < 0:
            return -1
    pool.groups[count] = Group(begin, pool.count, least, min(most, pool.count - begin))
    pool.group_count += 1
    return 0


cdef int fold_pool(
    Search* search, Pool* pool, i64 capacity, i64 fixed, i64 budget, i64* gain, i64* bound
) noexcept nogil:
    """Raise a gain and lower a bound for the choices, which gain `fixed` more than their profit.

    The budget is that of `fold_groups`.
    """
    cdef i64 k, count = pool.count, outside = search.base_profit + fixed
    cdef i64* numbers = <i64*>allocate(search.run, count, 2 * sizeof(i64) + 1)
    if numbers == NULL:
        return -1
    for k in range(count):
        numbers[k], numbers[count + k] = pool.options[k].profit, pool.options[k].weight
    cdef Problem problem = plain_problem(numbers, numbers + count, count, capacity)
    problem.groups, problem.group_count = pool.groups, pool.group_count
    problem.offset, pool.taken = search.offset + outside, <u8*>(numbers + 2 * count)
    cdef i64 profit = gain[0] - fixed, most = max(bound[0], gain[0]) - fixed
    search.run.offset = outside
    cdef int outcome = fold_groups(
        search.run, &problem, search.eps, budget, pool.taken, &profit, &most
    )
    gain[0], bound[0] = profit + fixed, most + fixed
    return outcome


cdef int pool_group(
    Run* run, const Columns* columns, Places group, i64* x, Pool* pool
) noexcept nogil:
    """An option for each step of a column from its lower bound, which goes into x; 1 if too few."""
    cdef const Variable* column
    cdef i64 j, picks = 0, blanks = 0, begin = pool.count
    for j in range(group.begin, group.end):
        x[j], picks = columns.data[j].low, picks - columns.data[j].low
    for j in range(group.begin, group.end):
        column = columns.data + j
        blanks += column.high - column.low if column.index == BLANK else 0
        for _ in range(min(column.high - column.low, picks) if column.index != BLANK else 0):
            if add_option(run, pool, Item(column.weight, column.profit, j)) < 0:
                return -1
    if picks < 0 or picks - blanks > pool.count - begin:
        return 1
    return close_group(run, pool, max(picks - blanks, 0), picks)


cdef int fold_columns(Search* search) noexcept nogil:
    """Run the fold on the free options of groups that have no total of picks."""
    cdef Columns* columns = list_columns(search)
    cdef i64* x = NULL if columns == NULL else <i64*>allocate(
        search.run, columns.count, sizeof(i64)
    )
    cdef Places group = Places(0, 0)
    cdef i64 j, gain = search.gain, bound = search.bound
    cdef int outcome = -1 if x == NULL else 0
    cdef Pool pool
    memset(&pool, 0, sizeof(Pool))
    while outcome == 0 and group.end < columns.count:
        group = Places(group.end, group_end(columns, group.end))
        outcome = pool_group(search.run, columns, group, x, &pool)
    if outcome < 0 or outcome == 0 and pool.count == 0 and offer_set(search, columns, x) < 0:
        return -1
    if outcome or pool.count == 0:
        tighten(search, 0)
        return 0
    cdef Item fixed = totals_of(columns, x)
    outcome = fold_pool(
        search, &pool, search.room - fixed.weight, fixed.profit, search.plan.budget, &gain, &bound
    )
    for j in range(pool.count if gain > search.gain else 0):
        x[pool.options[j].index] += pool.taken[j]
    if gain > search.gain and offer_set(search, columns, x) < 0:
        return -1
    tighten(search, 0 if outcome > 0 else bound)  # 1: not even the lightest choice fits
    return min(outcome, 0)
