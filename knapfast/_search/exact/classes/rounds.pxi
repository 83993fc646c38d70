"""Searches the count vectors of the weight classes first, and members only for those that matter.

A round lists the light classes and the heavy ones, so that each pair of entries bounds some count
vectors, and walks those of the pairs that pass the cutoff. The first rounds only look for a good
set.
"""

# 0 once the gap is proven, -1 on a halt, and 1 if the free items do not fall into classes.

cdef enum:
    DIVES = 8  # from as many roots, before any is walked in full
    PATIENCE = 4  # a walk that has new lanes to offer gets one of so many parts of a round's work
    FULL_SIZE = 32  # different members of a class, from which the search gets its whole turn
    FIRST_NUMBERS = 10  # numbers on each side of a class's best, in the first lists
    WIDENING = 4  # of the reduced cost, from one early round to the next
    LEAST_GROWTH = 3  # of their work; with less, the reduced cost hardly limits the lists any more

# The entries of the light list that pass the cutoff, by falling bound.
cdef struct Roots:
    Keyed* order
    i64 count


cdef inline double break_worth(const ClassTable* table, int j, i64 number) noexcept nogil:
    return table.worth[SLOPES * (table.classes[j].first_row + number) + BREAK_SLOPE]


cdef i64 best_number(const ClassTable* table, int j) noexcept nogil:
    cdef i64 k, best = 0
    for k in range(table.classes[j].rows):
        best = k if break_worth(table, j, k) > break_worth(table, j, best) else best
    return best


cdef double best_worth(const ClassTable* table, int begin, int end) noexcept nogil:
    """The most that these classes are worth at the break item's slope."""
    cdef double total = 0
    cdef int j
    for j in range(begin, end):
        total += break_worth(table, j, best_number(table, j))
    return total


cdef double highest_worth(const ClassTable* table) noexcept nogil:
    return best_worth(table, 0, table.count) + table.credits[BREAK_SLOPE]


cdef int make_lists(Walk* walk, double least) noexcept nogil:
    """List the sets that may gain so much, from both ends. The cheaper end takes a class next."""
    cdef const ClassTable* table = &walk.table
    cdef const WeightClass* classes = &table.classes[0]
    cdef i64 lighter
    cdef int low = 0, high = table.count
    cdef int outcome = start_list(walk.search.run, &walk.lanes, walk.light)
    walk.heavy[high] = walk.light[0]
    least -= table.credits[BREAK_SLOPE]
    while low < high and outcome == 0:
        lighter = walk.light[low].size * classes[low].rows
        if lighter < walk.heavy[high].size * classes[high - 1].rows:
            outcome = add_class(
                walk.search.run, table, &walk.lanes, classes + low, walk.light + low,
                least - best_worth(table, low + 1, table.count), walk.light + low + 1,
            )
            low += 1
        else:
            high -= 1
            outcome = add_class(
                walk.search.run, table, &walk.lanes, classes + high, walk.heavy + high + 1,
                least - best_worth(table, 0, high), walk.heavy + high,
            )
    walk.middle = low
    return outcome


cdef inline double bound_in(Keyed root) noexcept nogil:
    cdef u64 bits = INT64_MAX - root.key
    cdef double bound
    memcpy(&bound, &bits, sizeof(double))
    return bound


cdef int rank_roots(Walk* walk, Roots* roots) noexcept nogil:
    cdef Run* run = walk.search.run
    cdef const Entries* light = walk.light + walk.middle
    cdef double worth[MOST_LANES]
    cdef double bound
    cdef i64 k
    cdef u64 bits
    cdef int lane
    roots[0] = Roots(<Keyed*>allocate(run, light.size + 1, sizeof(Keyed)), 0)
    if roots.order == NULL:
        return -1
    for k in range(light.size):
        for lane in range(walk.lanes.count):
            worth[lane] = walk.credits[lane] + light.worth[walk.lanes.count * k + lane]
        bound = best_match(
            run, &walk.lanes, walk.heavy + walk.middle, worth,
            walk.table.capacity - light.weights[k], needed(walk),
        )
        memcpy(&bits, &bound, sizeof(u64))  # a positive double's bits order as it does
        roots.order[roots.count] = Keyed(INT64_MAX - bits, k)
        roots.count += bound >= needed(walk)
        if tick(run, 1) < 0:
            return -1
    return sort_keyed(run, roots.order, roots.count)


cdef int walk_roots(Walk* walk, const Roots* roots, bint diving) noexcept nogil:
    """1 if the walk lost patience."""
    cdef i64 k
    cdef int outcome
    walk.diving = diving
    for k in range(min(roots.count, <i64>DIVES) if diving else roots.count):
        if proven(walk.search) or bound_in(roots.order[k]) < needed(walk):
            break
        outcome = walk_from(walk, roots.order[k].index)
        if outcome < 0 or outcome and not diving and not proven(walk.search):
            return outcome
    return 0


cdef int open_round(Walk* walk, double least, Roots* roots) noexcept nogil:
    """List the sets that may gain so much, and pair the lists."""
    cdef int lane
    for lane in range(walk.lanes.count):
        walk.credits[lane] = walk.table.credits[walk.lanes.slopes[lane]]
    walk.patience = INT64_MAX
    return make_lists(walk, least) or rank_roots(walk, roots)


cdef int walk_round(Walk* walk) noexcept nogil:
    """Prove the gap (0), or leave that to a round with more lanes (1)."""
    cdef Search* search = walk.search
    cdef i64 began = search.run.work
    cdef double highest = highest_worth(&walk.table), gap = max(highest - needed(walk), 1.0)
    cdef Roots roots
    if open_round(walk, needed(walk), &roots) < 0:
        return -1
    if roots.count and bound_in(roots.order[0]) < search.bound:
        tighten(search, <i64>bound_in(roots.order[0]))
    cdef double cost = search.run.work - began
    if walk_roots(walk, &roots, True) < 0:
        return -1
    cost *= max(highest - needed(walk), 0.0) / gap  # new lists would shrink with the gap
    walk.patience = search.run.work + <i64>(cost / PATIENCE)
    cdef int outcome = walk_roots(walk, &roots, False)
    if outcome == 0:
        tighten(search, search.cutoff)
    return outcome


cdef double first_cost(const ClassTable* table) noexcept nogil:
    """The least reduced cost at which some class's number gets far from its best."""
    cdef double cost = INFINITY
    cdef i64 k, best
    cdef int j
    for j in range(table.count):
        best = best_number(table, j)
        for k in range(table.classes[j].rows):
            if k - best == FIRST_NUMBERS or best - k == FIRST_NUMBERS:
                cost = min(cost, break_worth(table, j, best) - break_worth(table, j, k))
    return max(cost, 1.0)


cdef int dive_early(Walk* walk) noexcept nogil:
    """Dive in lists of ever more reduced cost, while those are much shorter than the full ones."""
    cdef Run* run = walk.search.run
    cdef double highest = highest_worth(&walk.table), cost = first_cost(&walk.table)
    cdef i64 began, work = 0, since = mark(run)
    cdef Roots roots
    while highest - 2 * cost > needed(walk):
        began = run.work
        if open_round(walk, highest - cost, &roots) < 0 or walk_roots(walk, &roots, True) < 0:
            return -1
        unwind(run, since)
        if proven(walk.search) or run.work - began < LEAST_GROWTH * work:
            break
        cost, work = WIDENING * cost, run.work - began
    return 0


cdef void fill_bank(Lanes* lanes) noexcept nogil:
    """Add the slopes in the middle of the widest gaps, up to a whole number of banks."""
    cdef int gap, widest, middle, above
    cdef int lane, other
    while lanes.count % BANK:
        widest = middle = 0
        for lane in range(lanes.count):
            above = BREAK_SLOPE - 1
            for other in range(lanes.count):
                if lanes.slopes[lane] < lanes.slopes[other] < above:
                    above = lanes.slopes[other]
            gap = above - lanes.slopes[lane]
            if gap > widest:
                widest, middle = gap, above - gap // 2
        ask_for_lane(lanes, middle)


cdef int search_by_classes(Search* search) noexcept nogil:
    cdef Walk* walk = <Walk*>allocate(search.run, 1, sizeof(Walk))
    cdef int outcome = -1 if walk == NULL else find_classes(search, &walk.table)
    if outcome or fill_table(search, &walk.table) < 0:
        return outcome or -1
    walk.search, walk.lanes.count = search, 0
    # It gains on the fold by the members that it takes in one step, so it gets work by those.
    cdef i64 share = max(search.run.work_limit - search.run.work, 0) // FULL_SIZE
    grant_work(search.run, share * min(walk.table.variety // walk.table.count, <i64>FULL_SIZE))
    walk.promises = <double*>allocate(search.run, walk.table.rows, sizeof(double))
    ask_for_lane(&walk.lanes, 0)
    ask_for_lane(&walk.lanes, BREAK_SLOPE)
    ask_for_lane(&walk.lanes, BREAK_SLOPE - 1)
    fill_bank(&walk.lanes)
    walk.next_lanes = walk.lanes
    cdef i64 since = mark(search.run)
    outcome = -1 if walk.promises == NULL or dive_early(walk) < 0 else not proven(search)
    while outcome > 0:
        fill_bank(&walk.next_lanes)
        walk.lanes = walk.next_lanes
        outcome = walk_round(walk)
        unwind(search.run, since)
    return outcome
