"""The free items as a knapsack of their own, for an engine that takes an absolute slack.

With a negative offset, as in a cover, the objective is minus a *cost*, and the allowed gap shrinks
as the cost does. So the cost is first bracketed within a factor of 2 (after Gens and Levner, 1979)
by rounds that each quarter the gap. In every round, an item that alone would cost more than the
incumbent if left out is taken. The n others then total at most n times that set's cost, and the
slack is at least min(eps / 2, 1 / 8) of it.
"""

cdef struct Rest:
    const Item* items
    i64 count
    i64 capacity
    i64 costly  # the free items of more profit are taken, and are not among `items`
    i64 base  # a set's profit here, less its gain
    i64 slack  # the gap that may remain
    u8* taken  # by position among `items`
    i64 profit
    i64 upper_bound  # of the sets not yet set aside


cdef i64 next_slack(const Search* search) noexcept nogil:
    """A gap that is allowed whatever the optimum is, or else a quarter of the present one."""
    cdef i64 value = search.offset + search.base_profit + search.gain
    if value >= 0:
        return allowed_gain(search) - search.gain
    cdef i64 gap = max(search.bound - search.gain, 0)
    cdef i64 sure = allowed_gap(search.eps, min(value + gap, 0))
    return sure if gap <= -value // 2 else max(sure, gap // 4)


cdef double finest_eps(const Search* search, double eps) noexcept nogil:
    """About the ratio to the free items' profit that the gap must reach, for budgets."""
    if search.offset >= 0 or search.model >= ONE_PICK:
        return eps
    cdef double profit = free_part(search).profit + <double>search.bound + 1
    return min(eps, max(next_slack(search) / profit, eps / (search.count + 1)))


cdef inline bint stays(const Rest* rest, Item item) noexcept nogil:
    return item.profit <= rest.costly and item.weight <= rest.capacity


cdef int take_costly(Search* search, Rest* rest) noexcept nogil:
    """Take the items without which a set is worse than the best, and drop those then oversized."""
    cdef Item* kept = <Item*>allocate(search.run, search.count, sizeof(Item))
    cdef i64 i
    if kept == NULL:
        return -1
    rest.costly = -(rest.base + search.gain)
    for i in range(search.count):
        rest.costly += search.items[i].profit
    for i in range(search.count):
        if search.items[i].profit > rest.costly:
            rest.capacity = max(rest.capacity - search.items[i].weight, -1)
            rest.base -= search.items[i].profit
    rest.items, rest.count = kept, 0
    for i in range(search.count):
        kept[rest.count] = search.items[i]
        rest.count += stays(rest, search.items[i])
    return tick(search.run, search.count)


cdef int open_rest(Search* search, Rest* rest) noexcept nogil:
    """Pose the rest, whose gap may be within its slack already. After 0, it must be closed."""
    cdef Item base = free_part(search)
    rest.items, rest.count, rest.costly = search.items, search.count, INT64_MAX
    rest.capacity, rest.base = search.room + base.weight, base.profit
    rest.slack = next_slack(search)
    rest.taken = <u8*>allocate(search.run, search.count, 1)
    if rest.taken == NULL or search.offset < 0 and take_costly(search, rest) < 0:
        return -1
    memset(rest.taken, 0, search.count)
    rest.profit = rest.base + search.gain
    if rest.capacity >= 0:
        rest.profit = max(rest.profit, 0)  # the costly items alone
    rest.upper_bound = max(rest.base + search.bound, rest.profit) if rest.count else rest.profit
    search.run.offset = search.base_profit - rest.base
    return 0


cdef int close_rest(Search* search, const Rest* rest) noexcept nogil:
    """Take over the bound and any better set, even after a halt."""
    cdef i64 i, position = 0
    cdef bint taken
    tighten(search, rest.upper_bound - rest.base)
    if rest.profit - rest.base <= search.gain:
        return 0
    for i in range(search.count):
        taken = search.items[i].profit > rest.costly
        if rest.items == search.items or stays(rest, search.items[i]):
            taken, position = rest.taken[position], position + 1
        if taken != (i < search.split):
            if propose(search, search.items[i].index) < 0:
                return -1
    accept_candidate(search, rest.profit - rest.base)
    return 0
