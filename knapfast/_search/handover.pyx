"""Hands the free items or options to the fold or the scheme."""

from libc.math cimport ldexp
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64, u8
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.loan cimport lend, take_back
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport (
    MEMORY_LIMIT, RUNNING, Run, allocate, grant_work, halt, mark, release, tick, unwind,
)
from knapfast._groups.normal cimport BLANK
from knapfast._groups.part cimport add_option, close_group, open_part, pose_part
from knapfast._fold.capacity cimport fold_capacity, fold_groups
from knapfast._search.culling cimport cull
from knapfast._search.plan cimport CULLING, wants
from knapfast._search.rest cimport Reports, Rest, close_rest, enter_part, leave_part, open_rest
from knapfast._search.search cimport Change, accept_draft, is_crowded, proven, rule_out, tighten
from knapfast._search.threshold cimport draft_flip

cdef enum:
    EXACT_SHARE = 8  # of its turn, for the fold on groups: it seldom wins with no gap to spend

ctypedef int (*Engine)(Search* search, const Plan* plan, Rest* rest) noexcept nogil


cdef int fold_pool(Search* search, const Plan* plan, Part* pool) noexcept nogil:
    """Run the fold on groups whose first options are those of the break solution."""
    cdef i64 g, k, weight = 0, base = 0
    cdef Group group
    for g in range(pool.group_count):
        for k in range(pool.groups[g].begin, pool.groups[g].begin + pool.groups[g].most):
            weight, base = weight + pool.options[k].weight, base + pool.options[k].profit
    cdef i64 fixed = search.base_profit - base
    cdef i64 profit = base + search.gain, bound = base + max(search.bound, search.gain)
    if pose_part(search.run, pool, search.room + weight, search.offset + fixed) < 0:
        return -1
    if search.eps == 0:
        grant_work(search.run, (search.run.work_limit - search.run.work) // EXACT_SHARE)
    cdef Reports reports = enter_part(search, fixed)
    cdef int outcome = fold_groups(
        search.run, &pool.problem, search.eps, plan.budget, pool.taken, &profit, &bound
    )
    leave_part(search.run, reports)
    tighten(search, bound - base)
    if profit - base <= search.gain:
        return outcome
    for g in range(pool.group_count):
        group = pool.groups[g]
        for k in range(group.begin, group.end):
            if pool.taken[k] != (k < group.begin + group.most):
                if draft_flip(search, pool.options[k].index) < 0:
                    return -1
    accept_draft(search, profit - base)
    return outcome


cdef int fold_menu(Search* search, const Plan* plan) noexcept nogil:
    """Run the fold on the changes that are not hopeless, with a blank for no change."""
    cdef Run* run = search.run
    cdef Part pool
    cdef Change change
    cdef i64 k, group = -1
    open_part(&pool)
    for k in range(search.menu.count):
        change = search.menu.changes[k]
        if rule_out(search, search.pivot, change.weight, change.profit):
            continue
        if change.group != group:
            if pool.count and close_group(run, &pool, 1) < 0:
                return -1
            if add_option(run, &pool, Item(0, 0, BLANK)) < 0:
                return -1
        if add_option(run, &pool, Item(change.weight, change.profit, change.option)) < 0:
            return -1
        group = change.group
    if pool.count == 0:
        tighten(search, 0)
        return 0
    return close_group(run, &pool, 1) or fold_pool(search, plan, &pool)


cdef inline bint is_plain_scheme(const Search* search, const Plan* plan) noexcept nogil:
    """Whether the scheme is to run once, at the caller's own eps."""
    return plan.scheme_only and search.offset >= 0


cdef int hand_over(Search* search, const Plan* plan, Engine engine, Pause* pause) noexcept nogil:
    """Run an engine until the gap is proven. Only a cost can need a second round (rest.pxd)."""
    cdef Rest rest
    cdef i64 since = mark(search.run)
    cdef int outcome
    while open_rest(search, &rest) == 0:
        outcome, rest.pause = 0, pause
        if rest.upper_bound - rest.profit > rest.slack or is_plain_scheme(search, plan):
            outcome = engine(search, plan, &rest)
        outcome = close_rest(search, &rest) or outcome
        if outcome < 0 or search.offset >= 0 or proven(search):
            return outcome
        unwind(search.run, since)
    return -1


cdef int fold_whole(const Search* search, Rest* rest) noexcept nogil:
    return fold_capacity(
        search.run, rest.pause, rest.items, rest.count, rest.capacity, rest.slack,
        rest.taken, &rest.profit, &rest.upper_bound,
    )


cdef int fold_culled(const Search* search, Rest* rest) noexcept nogil:
    """Spend up to a quarter of the slack on culling, if that halves the items."""
    cdef Run* run = search.run
    cdef Item* kept = <Item*>allocate(run, rest.count, sizeof(Item))
    cdef u8* taken = <u8*>allocate(run, rest.count, 1)
    cdef i64 i, profit = rest.profit, bound = rest.upper_bound
    cdef int precision = 0
    if kept == NULL or taken == NULL:
        return -1
    while bound >> precision > rest.slack // 4:
        precision += 1
    cdef i64 loss = bound >> precision
    cdef i64 count = cull(run, rest.items, rest.count, rest.capacity, precision, kept)
    if count < 0:
        return -1
    if 2 * count > rest.count:
        release(run, kept)
        return fold_whole(search, rest)
    run.bound_floor = INT64_MAX  # the fold's reports would leave out the loss
    cdef int outcome = fold_capacity(
        run, rest.pause, kept, count, rest.capacity, rest.slack - loss, taken, &profit, &bound
    )
    rest.upper_bound = min(rest.upper_bound, bound + loss)
    if profit > rest.profit:
        rest.profit = profit
        memset(rest.taken, 0, rest.count)
        for i in range(count):
            rest.taken[kept[i].index] = taken[i]
    return outcome


cdef int fold_rest(Search* search, const Plan* plan, Rest* rest) noexcept nogil:
    cdef bint crowded = wants(plan, CULLING) and is_crowded(search)
    return fold_culled(search, rest) if crowded else fold_whole(search, rest)


cdef int run_fold(Search* search, const Plan* plan, Pause* pause) noexcept nogil:
    """Run the fold on the free items, which must be sorted and just reduced."""
    if search.menu != NULL:
        return fold_menu(search, plan)
    return hand_over(search, plan, fold_rest, pause)


cdef double scheme_eps(const Search* search, const Plan* plan, const Rest* rest) noexcept nogil:
    """The loosest ratio e on the rest that still keeps its gap within the slack.

    The scheme's gap is an integer, and at most its profit times e / (1 - e). So any e under
    (slack + 1) / (bound + slack + 1) does; the factor covers this quotient's rounding. So does eps
    itself unless the offset is negative, as fixed profit only helps.
    """
    if is_plain_scheme(search, plan):
        return plan.eps
    cdef double above = rest.slack + 1
    cdef double loose = above / (rest.upper_bound + above) * (1 - ldexp(1, -48))
    return loose if search.offset < 0 else max(loose, ldexp(search.eps, -62))


cdef object call_scheme(const Search* search, Rest* rest, double eps, Limits limits):
    from knapfast._scheme import solve_scheme

    cdef i64 i, count = rest.count
    profits, weights = limits.empty(count), limits.empty(count)
    cdef i64* profit = int64_data(profits)
    cdef i64* weight = int64_data(weights)
    cdef const Item* items = rest.items
    with nogil:
        for i in range(count):
            profit[i], weight[i] = items[i].profit, items[i].weight
            if tick(&limits.run, 1) < 0:
                break
    limits.check()
    answer = solve_scheme(profits, weights, rest.capacity, eps, limits)
    chosen = answer.items.astype("int64")
    cdef const i64* position = int64_data(chosen)
    rest.upper_bound = min(answer.upper_bound, rest.upper_bound)
    if answer.profit > rest.profit:
        rest.profit = answer.profit
        memset(rest.taken, 0, count)
        for i in range(len(chosen)):
            rest.taken[position[i]] = 1
    return answer.stats


cdef void lend_run(Search* search, const Plan* plan, Rest* rest) noexcept with gil:
    cdef Limits limits
    try:
        limits = lend(search.run)
    except MemoryError:
        halt(search.run, MEMORY_LIMIT)
        return
    try:
        stats = call_scheme(search, rest, scheme_eps(search, plan, rest), limits)
        if plan.notes != NULL:
            (<dict>plan.notes)["stats"] = stats
    except BaseException as error:
        limits.record(error)
    take_back(search.run, limits, plan.notes)


cdef int scheme_rest(Search* search, const Plan* plan, Rest* rest) noexcept nogil:
    lend_run(search, plan, rest)
    return -(search.run.halt != RUNNING)


cdef int run_scheme(Search* search, const Plan* plan) noexcept nogil:
    """The polynomial last resort: Mao's scheme, which takes the GIL, or for groups the fold.

    No free item may be heavier than their capacity.
    """
    if search.menu != NULL:
        return fold_menu(search, plan)
    return hand_over(search, plan, scheme_rest, NULL)
