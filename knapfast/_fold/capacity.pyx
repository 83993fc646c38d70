"""The fold for one capacity: passes from coarse to fine, each pruned by the one before.

The items are ranked by weight, and the passes run through them in alternate directions. So at a
checkpoint, what one pass has folded is just what the next has yet to fold: its U is the next
one's ceiling. A set *matters* if it is worth more than `Search.dropped`; every part of such a
set stays under U.
"""

from libc.string cimport memcpy, memset

from knapfast._runtime.arithmetic cimport INT64_MAX, scale_down, u64
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport allocate, mark, release, report, tick, unwind
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._fold.ceiling cimport Ceiling, Ramp, Verdict, prune, relax, remember
from knapfast._fold.envelope cimport Envelope, Rise, loss_per_item
from knapfast._fold.shifting cimport Span, add_item, reset
from knapfast._fold.thinning cimport thin
from knapfast._fold.trail cimport PAGE, Trail, clear, mark_moves, next_bit, record

import numpy as np

cdef enum:
    SHORTEST_LEG = 8  # items between two checkpoints
    MOST_LEGS = 512
    DESCENT = 4  # each pass divides the error by this
    LONGEST_LEAD = 256  # but no error is more than so many times the gap

# RISE * (1 + THINNING + 1/128) < 1, where 1/128 rise covers the noise and rounding of 2**32 items.
cdef double RISE = 0.95  # of a pass's error
cdef double THINNING = 1.0 / 32  # rises. Every ceiling is raised by what it loses, so it gets few.

cdef struct Search:
    const Item* items
    i64 count
    i64 capacity
    i64 slack
    u8* taken
    i64* profit
    i64* upper_bound
    i64 dropped  # no set that was pruned away is worth more
    i64* ranks  # of each item, heaviest first
    i64* ranked  # the item of each rank
    u8* candidate
    i64 leg
    i64 legs
    Ceiling* ceilings  # one for each checkpoint; the ramps are NULL if none was kept
    i64 ceiling_allowance  # bytes
    Envelope envelope
    Trail trail
    Trail earlier_trail  # of the pass that left the ceilings

cdef struct Pass:
    bint forward
    bint final  # its error is within the slack
    double lost  # rises by which U may be too low
    double spare  # rises that thinning may still spend
    i64 thinned_size


cdef inline i64 gap_of(const Search* search) noexcept nogil:
    return search.upper_bound[0] - search.profit[0]


cdef inline bint is_settled(const Search* search) noexcept nogil:
    return gap_of(search) <= search.slack


cdef void prove(Run* run, Search* search, i64 bound) noexcept nogil:
    """Take note that no set that matters is worth more than `bound`."""
    search.upper_bound[0] = max(
        search.profit[0], min(search.upper_bound[0], max(bound, search.dropped))
    )
    report(run, search.profit[0], search.upper_bound[0])


cdef i64 offer(Run* run, Search* search) noexcept nogil:
    """Fill up the candidate greedily and keep it if it is the best yet. Its profit, or -1."""
    cdef i64 k, room = search.capacity, profit = 0
    for k in range(search.count):
        room -= search.candidate[k] * search.items[k].weight
        profit += search.candidate[k] * search.items[k].profit
    for k in range(search.count):
        if not search.candidate[k] and search.items[k].weight <= room:
            search.candidate[k] = 1
            room -= search.items[k].weight
            profit += search.items[k].profit
    if profit > search.profit[0]:
        memcpy(search.taken, search.candidate, search.count)
        search.profit[0] = profit
        report(run, profit, search.upper_bound[0])
    return profit if tick(run, search.count) == 0 else -1


cdef i64 offer_pair(
    Run* run, Search* search, const Verdict* verdict, i64 page, i64 first_rank, i64 end_rank
) noexcept nogil:
    """Offer an anchor together with a set of the ceiling on the items with these ranks."""
    cdef i64 k
    memset(search.candidate, 0, search.count)
    if page >= 0:
        mark_moves(&search.earlier_trail, verdict.ramp_tag, page, search.candidate)
    else:
        for k in range(<i64>verdict.ramp_tag):
            search.candidate[k] = first_rank <= search.ranks[k] < end_rank
    mark_moves(&search.trail, verdict.anchor_tag, search.trail.move_count // PAGE, search.candidate)
    return offer(run, search)


cdef i64 start_greedily(Run* run, Search* search) noexcept nogil:
    """Offer the greedy set and prove the linear relaxation's bound. Their gap, or -1."""
    cdef i64 k, room = search.capacity, bound = 0
    for k in range(search.count):
        if search.items[k].weight > room:
            bound += scale_down(search.items[k].profit, room, search.items[k].weight)
            break
        room -= search.items[k].weight
        bound += search.items[k].profit
    prove(run, search, bound)
    search.candidate = <u8*>allocate(run, search.count, 1)
    if search.candidate == NULL:
        return -1
    memset(search.candidate, 0, search.count)
    cdef i64 profit = offer(run, search)
    return bound - profit if profit >= 0 else -1


cdef int plan_legs(Run* run, Search* search) noexcept nogil:
    """Rank the items, and set the checkpoints between them."""
    cdef i64 k, count = search.count
    search.leg = max(<i64>SHORTEST_LEG, (count + MOST_LEGS - 1) // MOST_LEGS)
    search.legs = (count + search.leg - 1) // search.leg
    search.ceilings = <Ceiling*>allocate(run, search.legs + 1, sizeof(Ceiling))
    search.ranks = <i64*>allocate(run, 2 * count, sizeof(i64))
    cdef Keyed* entries = <Keyed*>allocate(run, count, sizeof(Keyed))
    if search.ceilings == NULL or search.ranks == NULL or entries == NULL:
        return -1
    memset(search.ceilings, 0, (search.legs + 1) * sizeof(Ceiling))
    search.ranked = search.ranks + count
    for k in range(count):
        entries[k] = Keyed(<u64>(search.capacity - search.items[k].weight), k)
        if tick(run, 1) < 0:
            return -1
    if sort_keyed(run, entries, count) < 0:
        return -1
    for k in range(count):
        search.ranked[k] = entries[k].index
        search.ranks[entries[k].index] = k
        if tick(run, 1) < 0:
            return -1
    release(run, entries)
    search.ceiling_allowance = (run.memory_limit - run.memory) // 3
    return 0


cdef int fold_leg(Run* run, Search* search, Pass* sweep, i64 leg) noexcept nogil:
    """Add the items between checkpoints `leg` and `leg` + 1."""
    cdef i64 k, position, first = leg * search.leg, end = min(first + search.leg, search.count)
    cdef Item item
    cdef Span everywhere
    cdef int changed
    for k in range(end - first):
        position = search.ranked[first + k if sweep.forward else end - 1 - k]
        item = Item(search.items[position].weight, search.items[position].profit, position)
        everywhere = Span(0, INT64_MAX)
        changed = add_item(run, &search.envelope, item, next_bit(&search.trail), &everywhere, 1)
        if changed < 0 or changed and record(run, &search.trail, &search.envelope, item) < 0:
            return -1
        sweep.lost += loss_per_item(&search.envelope)
    return tick(run, end - first)


cdef int prune_at(Run* run, Search* search, Pass* sweep, i64 checkpoint) noexcept nogil:
    """Prune by the checkpoint's ceiling, or else by the linear relaxation, and free it."""
    cdef Ceiling* rest = search.ceilings + checkpoint
    cdef i64 rank = min(checkpoint * search.leg, search.count)
    cdef i64 first = rank if sweep.forward else 0, end = search.count if sweep.forward else rank
    cdef double lost = sweep.lost * search.envelope.rise.fixed
    cdef Verdict verdict
    if rest.ramps != NULL:
        search.ceiling_allowance += rest.size * <i64>sizeof(Ramp)
    elif relax(
        run, rest, search.items, search.ranks, search.count, first, end, search.capacity
    ) < 0:
        return -1
    if prune(run, &search.envelope, lost, rest, search.profit[0] + search.slack, &verdict) < 0:
        return -1
    if verdict.profit > search.profit[0] and offer_pair(
        run, search, &verdict, rest.page, first, end
    ) < 0:
        return -1
    release(run, rest.ramps)
    rest.ramps = NULL
    search.dropped = max(search.dropped, verdict.dropped_bound)
    prove(run, search, verdict.kept_bound)
    return 0


cdef int leave_ceiling(Run* run, Search* search, Pass* sweep, i64 checkpoint) noexcept nogil:
    """Keep U for the next pass, if there will be one and memory allows."""
    cdef i64 size = search.envelope.size * <i64>sizeof(Ramp)
    if sweep.final or size > search.ceiling_allowance // 8:
        return 0
    search.ceiling_allowance -= size
    search.trail.pinned = search.trail.node_count
    return remember(
        run, search.ceilings + checkpoint, &search.envelope,
        sweep.lost * search.envelope.rise.fixed, search.trail.move_count // PAGE,
    )


cdef int thin_if_grown(Run* run, Search* search, Pass* sweep, i64 legs_left) noexcept nogil:
    cdef double lost = 0
    if search.envelope.size <= sweep.thinned_size * 5 // 4 + 32:
        return 0
    if thin(run, &search.envelope, sweep.spare / (1 + legs_left), &lost) < 0:
        return -1
    sweep.lost += lost
    sweep.spare -= lost
    sweep.thinned_size = search.envelope.size
    return 0


cdef int run_pass(Run* run, Search* search, bint forward, i64 error) noexcept nogil:
    """Fold all the items once, leaving a gap of at most `error` or the slack."""
    cdef Pass sweep = Pass(forward, error <= search.slack, 0, THINNING, 0)
    cdef Rise rise = Rise(RISE * <double>error if error > 1 else 0, 0)
    cdef i64 done, leg, checkpoint
    if reset(run, &search.envelope, search.capacity, rise, search.count) < 0:
        return -1
    search.trail, search.earlier_trail = search.earlier_trail, search.trail
    if clear(run, &search.trail) < 0:
        return -1
    for done in range(1, search.legs + 1):
        leg = done - 1 if forward else search.legs - done
        checkpoint = leg + forward
        if fold_leg(run, search, &sweep, leg) < 0:
            return -1
        if prune_at(run, search, &sweep, checkpoint) < 0:
            return -1
        if is_settled(search) or done == search.legs:
            break
        if leave_ceiling(run, search, &sweep, checkpoint) < 0:
            return -1
        sweep.thinned_size = min(sweep.thinned_size, search.envelope.size)
        if thin_if_grown(run, search, &sweep, search.legs - done) < 0:
            return -1
    return 0


cdef int refine(Run* run, Search* search) noexcept nogil:
    """Descend from the greedy gap, however small the known one: a fine pass needs its ceilings."""
    cdef bint forward = True
    cdef i64 error = start_greedily(run, search)
    if error < 0 or not is_settled(search) and plan_legs(run, search) < 0:
        return -1
    while not is_settled(search):
        if error // LONGEST_LEAD > gap_of(search):
            error = gap_of(search) * LONGEST_LEAD
        if error // 3 * 2 <= search.slack:
            error = search.slack
        if run_pass(run, search, forward, error) < 0:
            return -1
        forward, error = not forward, error // DESCENT
    return 0


cdef int fold_capacity(
    Run* run, const Item* items, i64 count, i64 capacity, i64 slack,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil:
    """Close the gap between `profit` and `upper_bound` to `slack`: see capacity.pxd."""
    cdef i64 since = mark(run)
    cdef Search search
    memset(&search, 0, sizeof(Search))
    search.items, search.count, search.capacity, search.slack = items, count, capacity, slack
    search.taken, search.profit, search.upper_bound = taken, profit, upper_bound
    cdef int outcome = 0 if is_settled(&search) else refine(run, &search)
    unwind(run, since)
    return outcome


def solve_sorted(
    profits, weights, i64 capacity, i64 slack, Limits limits not None,
    i64 profit=0, i64 upper_bound=INT64_MAX,
):
    """`fold_capacity` for tests: (whether it finished, taken, profit, upper_bound)."""
    cdef i64 count = len(profits)
    rows = np.column_stack([weights, profits, np.arange(count)]).astype(np.int64)
    taken = np.zeros(count, np.uint8)
    cdef const Item* items = <Item*>int64_data(rows)
    cdef u8* marks = <u8*>data_of(taken, 1)
    cdef int outcome
    with nogil:
        outcome = fold_capacity(
            &limits.run, items, count, capacity, slack, marks, &profit, &upper_bound
        )
    return outcome == 0, taken, profit, upper_bound
