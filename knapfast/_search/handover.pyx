"""Hands the free items to the fold or the scheme as a knapsack of their own."""

from libc.math cimport ldexp
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64, u8
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport (
    MEMORY_LIMIT, RUNNING, Run, allocate, halt, release, tick,
)
from knapfast._search.culling cimport cull
from knapfast._search.plan cimport CULLING, wants
from knapfast._search.search cimport accept_draft, allowed_gain, append, free_part, tighten
from knapfast._fold.capacity cimport fold_capacity

cdef enum:
    CROWD = 4  # free items for each that the break solution takes

# How a run's progress reports relate to the search.
cdef struct Reports:
    i64 offset
    i64 bound_floor

cdef struct Rest:
    Reports reports
    i64 capacity
    i64 base  # profit of the free items in the break solution
    i64 slack  # the gap that may remain
    u8* taken  # by position among the free items
    i64 profit
    i64 upper_bound  # of the sets not yet set aside


cdef Reports enter_part(const Search* search, i64 fixed) noexcept nogil:
    """Let an engine report on a part that leaves out this much profit; what to go back to."""
    cdef Run* run = search.run
    cdef Reports before = Reports(run.offset, run.bound_floor)
    cdef i64 settled = search.base_profit + max(search.gain, search.set_aside)
    run.offset, run.bound_floor = run.offset + fixed, max(run.bound_floor, run.offset + settled)
    return before


cdef void leave_part(Run* run, Reports before) noexcept nogil:
    run.offset, run.bound_floor, run.fraction = before.offset, before.bound_floor, -1


cdef int open_rest(Search* search, Rest* rest) noexcept nogil:
    cdef Item base = free_part(search)
    rest.capacity, rest.base = search.room + base.weight, base.profit
    rest.slack = allowed_gain(search) - search.gain
    rest.profit = rest.base + search.gain
    rest.upper_bound = rest.base + max(search.bound, search.gain)
    rest.taken = <u8*>allocate(search.run, search.count, 1)
    if rest.taken == NULL:
        return -1
    rest.reports = enter_part(search, search.base_profit - rest.base)
    return 0


cdef int close_rest(Search* search, const Rest* rest) noexcept nogil:
    """Take over the bound and any better set, even after a halt."""
    cdef i64 i
    leave_part(search.run, rest.reports)
    tighten(search, rest.upper_bound - rest.base)
    if rest.profit - rest.base <= search.gain:
        return 0
    for i in range(search.count):
        if rest.taken[i] != (i < search.split):
            if append(search.run, &search.draft, search.items[i].index) < 0:
                return -1
    accept_draft(search, rest.profit - rest.base)
    return 0


cdef int fold_whole(const Search* search, Rest* rest) noexcept nogil:
    return fold_capacity(
        search.run, search.items, search.count, rest.capacity, rest.slack,
        rest.taken, &rest.profit, &rest.upper_bound,
    )


cdef int fold_culled(const Search* search, Rest* rest) noexcept nogil:
    """Spend up to a quarter of the slack on culling, if that halves the items."""
    cdef Run* run = search.run
    cdef Item* kept = <Item*>allocate(run, search.count, sizeof(Item))
    cdef u8* taken = <u8*>allocate(run, search.count, 1)
    cdef i64 i, profit = rest.profit, bound = rest.upper_bound
    cdef int precision = 0
    if kept == NULL or taken == NULL:
        return -1
    while bound >> precision > rest.slack // 4:
        precision += 1
    cdef i64 loss = bound >> precision
    cdef i64 count = cull(run, search.items, search.count, rest.capacity, precision, kept)
    if count < 0:
        return -1
    if 2 * count > search.count:
        release(run, kept)
        return fold_whole(search, rest)
    run.bound_floor = INT64_MAX  # the fold's reports would leave out the loss
    cdef int outcome = fold_capacity(
        run, kept, count, rest.capacity, rest.slack - loss, taken, &profit, &bound
    )
    rest.upper_bound = min(rest.upper_bound, bound + loss)
    if profit > rest.profit:
        rest.profit = profit
        memset(rest.taken, 0, search.count)
        for i in range(count):
            rest.taken[kept[i].index] = taken[i]
    return outcome


cdef int run_fold(Search* search, const Plan* plan) noexcept nogil:
    """Run the fold on the free items, which must be sorted and just reduced."""
    cdef Rest rest
    if search.menu != NULL:
        return 1
    if open_rest(search, &rest) < 0:
        return -1
    cdef bint crowded = wants(plan, CULLING) and search.count > CROWD * search.split
    cdef int outcome = fold_culled(search, &rest) if crowded else fold_whole(search, &rest)
    return close_rest(search, &rest) or outcome


cdef double scheme_eps(const Search* search, const Plan* plan, const Rest* rest) noexcept nogil:
    """The loosest ratio on the free items that still proves the whole gap.

    slack / (bound + slack) does: the scheme's gap is at most
    its profit times e / (1 - e), and the factor covers this quotient's rounding. So does eps
    itself unless the offset is negative, as fixed profit only helps.
    """
    if plan.scheme_only:
        return plan.eps
    cdef double loose = rest.slack / (<double>rest.upper_bound + rest.slack) * (1 - ldexp(1, -48))
    return loose if search.offset < 0 else max(loose, ldexp(search.eps, -62))


cdef object call_scheme(const Search* search, Rest* rest, double eps, Limits limits):
    from knapfast._scheme import solve_scheme

    cdef i64 i, count = search.count
    profits, weights = limits.empty(count), limits.empty(count)
    cdef i64* profit = int64_data(profits)
    cdef i64* weight = int64_data(weights)
    cdef const Item* items = search.items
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
    """Run the scheme under a Limits object that continues the run, which may have come from C.

    The object keeps the scheme's buffers apart, since a traceback can hold them beyond the call.
    """
    cdef Run* run = search.run
    cdef dict notes = None if plan.notes == NULL else <dict>plan.notes
    cdef Limits limits
    try:
        limits = Limits()
    except MemoryError:
        halt(run, MEMORY_LIMIT)
        return
    limits.run = run[0]
    limits.run.newest = NULL
    try:
        stats = call_scheme(search, rest, scheme_eps(search, plan, rest), limits)
        if notes is not None:
            notes["stats"] = stats
    except BaseException as error:
        limits.record(error)
    cdef Run before = run[0]
    run[0] = limits.run
    run.newest, run.memory = before.newest, before.memory
    if limits.error is not None and notes is not None:
        notes["error"] = limits.error
    elif limits.error is not None and not isinstance(limits.error, KeyboardInterrupt):
        raise limits.error  # a C caller cannot receive it, so it is printed as unraisable


cdef int run_scheme(Search* search, const Plan* plan) noexcept nogil:
    """Run Mao's scheme on the free items, none heavier than their capacity. Takes the GIL."""
    cdef Rest rest
    if open_rest(search, &rest) < 0:
        return -1
    lend_run(search, plan, &rest)
    return close_rest(search, &rest) or -(search.run.halt != RUNNING)
