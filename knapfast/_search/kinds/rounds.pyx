"""Searches the numbers of each kind first, and the members only for the few tallies that matter.

A round lists the light kinds and the heavy ones, so that each pair of entries bounds some tallies,
and walks those of the pairs that pass the cutoff. The first rounds only scout for a good set.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport INT64_MAX, i64, u64
from knapfast._runtime.run cimport Run, allocate, grant_work, mark, tick, unwind
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._search.search cimport proven, tighten
from knapfast._search.kinds.lists cimport (
    BANK, MOST_LANES, Lanes, List, add_kind, ask_for_lane, best_match, start_list,
)
from knapfast._search.kinds.table cimport PIVOT_SLOPE, SLOPES, Kind, Table, fill_table, find_kinds
from knapfast._search.kinds.walk cimport Walk, needed, walk_from

cdef enum:
    DIVES = 8  # from as many roots, before any is walked in full
    PATIENCE = 4  # a walk that has new lanes to offer gets one of so many parts of a round's work
    FULL_SIZE = 32  # different members of a kind, from which the search gets its whole turn
    SCOUTED = 10  # numbers on each side of a kind's best, in the first lists
    WIDENING = 4  # of the loss, from one scouting round to the next
    LEAST_GROWTH = 3  # of their work; with less, the loss hardly limits the lists any more

# The entries of the light list that pass the cutoff, by falling bound.
cdef struct Roots:
    Keyed* order
    i64 count


cdef inline double pivot_worth(const Table* table, int j, i64 number) noexcept nogil:
    return table.worth[SLOPES * (table.kinds[j].first_row + number) + PIVOT_SLOPE]


cdef i64 best_number(const Table* table, int j) noexcept nogil:
    cdef i64 k, best = 0
    for k in range(table.kinds[j].rows):
        best = k if pivot_worth(table, j, k) > pivot_worth(table, j, best) else best
    return best


cdef double best_worth(const Table* table, int begin, int end) noexcept nogil:
    """The most that these kinds are worth at the pivot's slope."""
    cdef double total = 0
    cdef int j
    for j in range(begin, end):
        total += pivot_worth(table, j, best_number(table, j))
    return total


cdef double highest_gain(const Table* table) noexcept nogil:
    return best_worth(table, 0, table.count) + table.credits[PIVOT_SLOPE]


cdef int make_lists(Walk* walk, double least) noexcept nogil:
    """List the sets that may gain so much, from both ends. The cheaper end takes the next kind."""
    cdef const Table* table = &walk.table
    cdef const Kind* kinds = &table.kinds[0]
    cdef int low = 0, high = table.count
    cdef int outcome = start_list(walk.search.run, &walk.lanes, walk.light)
    walk.heavy[high] = walk.light[0]
    least -= table.credits[PIVOT_SLOPE]
    while low < high and outcome == 0:
        if walk.light[low].size * kinds[low].rows < walk.heavy[high].size * kinds[high - 1].rows:
            outcome = add_kind(
                walk.search.run, table, &walk.lanes, kinds + low, walk.light + low,
                least - best_worth(table, low + 1, table.count), walk.light + low + 1,
            )
            low += 1
        else:
            high -= 1
            outcome = add_kind(
                walk.search.run, table, &walk.lanes, kinds + high, walk.heavy + high + 1,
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
    cdef const List* light = walk.light + walk.middle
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
    cdef double highest = highest_gain(&walk.table), gap = max(highest - needed(walk), 1.0)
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


cdef double first_loss(const Table* table) noexcept nogil:
    """The least at the pivot's slope with which some kind's number gets far from its best."""
    cdef double loss = INFINITY
    cdef i64 k, best
    cdef int j
    for j in range(table.count):
        best = best_number(table, j)
        for k in range(table.kinds[j].rows):
            if k - best == SCOUTED or best - k == SCOUTED:
                loss = min(loss, pivot_worth(table, j, best) - pivot_worth(table, j, k))
    return max(loss, 1.0)


cdef int scout(Walk* walk) noexcept nogil:
    """Dive in lists of ever more loss, while those are much shorter than they would be in full."""
    cdef Run* run = walk.search.run
    cdef double highest = highest_gain(&walk.table), loss = first_loss(&walk.table)
    cdef i64 began, cost = 0, since = mark(run)
    cdef Roots roots
    while highest - 2 * loss > needed(walk):
        began = run.work
        if open_round(walk, highest - loss, &roots) < 0 or walk_roots(walk, &roots, True) < 0:
            return -1
        unwind(run, since)
        if proven(walk.search) or run.work - began < LEAST_GROWTH * cost:
            break
        loss, cost = WIDENING * loss, run.work - began
    return 0


cdef void fill_bank(Lanes* lanes) noexcept nogil:
    """Add the slopes in the middle of the widest gaps, up to a whole number of banks."""
    cdef int gap, widest, middle, above
    cdef int lane, other
    while lanes.count % BANK:
        widest = middle = 0
        for lane in range(lanes.count):
            above = PIVOT_SLOPE - 1
            for other in range(lanes.count):
                if lanes.slopes[lane] < lanes.slopes[other] < above:
                    above = lanes.slopes[other]
            gap = above - lanes.slopes[lane]
            if gap > widest:
                widest, middle = gap, above - gap // 2
        ask_for_lane(lanes, middle)


cdef int search_by_kinds(Search* search) noexcept nogil:
    cdef Walk* walk = <Walk*>allocate(search.run, 1, sizeof(Walk))
    cdef int outcome = -1 if walk == NULL else find_kinds(search, &walk.table)
    if outcome or fill_table(search, &walk.table) < 0:
        return outcome or -1
    walk.search, walk.lanes.count = search, 0
    # It gains on the fold by the members that it takes in one step, so it gets work by those.
    cdef i64 share = max(search.run.work_limit - search.run.work, 0) // FULL_SIZE
    grant_work(search.run, share * min(walk.table.variety // walk.table.count, <i64>FULL_SIZE))
    walk.promises = <double*>allocate(search.run, walk.table.rows, sizeof(double))
    ask_for_lane(&walk.lanes, 0)
    ask_for_lane(&walk.lanes, PIVOT_SLOPE)
    ask_for_lane(&walk.lanes, PIVOT_SLOPE - 1)
    fill_bank(&walk.lanes)
    walk.next_lanes = walk.lanes
    cdef i64 since = mark(search.run)
    outcome = -1 if walk.promises == NULL or scout(walk) < 0 else not proven(search)
    while outcome > 0:
        fill_bank(&walk.next_lanes)
        walk.lanes = walk.next_lanes
        outcome = walk_round(walk)
        unwind(search.run, since)
    return outcome
