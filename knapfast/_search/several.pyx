"""Groups with several picks: turns of dealing, expanding and the fold, near the thresholds.

The budgets grow fourfold, and the fold is polynomial for eps > 0, so the turns are too. A
complete expansion gets the whole solver for one pick, but for eps > 0 only if its size is linear.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, i64
from knapfast._runtime.problem cimport HALTED, OPTIMAL
from knapfast._runtime.run cimport (
    MEMORY_LIMIT, RUNNING, allocate, grant_work, halt, mark, unwind,
)
from knapfast._groups.normal cimport mark_origin
from knapfast._groups.part cimport Part, pose_part
from knapfast._groups.pricing cimport Pricing, find_extremes, find_slope
from knapfast._search.choosing cimport TO_THE_END, choose_one_each
from knapfast._search.handover cimport fold_pool
from knapfast._search.outcome cimport apply_flips
from knapfast._search.plan cimport CORE, FOLD, LATTICE, NEAR, STEPS, Step, wants
from knapfast._search.rest cimport Reports, enter_part, leave_part
from knapfast._search.search cimport Search, accept_draft, open_search, proven, tighten
from knapfast._search.swaps cimport Swaps, deal, expand
from knapfast._search.threshold cimport bound_pool, draft_flip, fill_pool

cdef enum:
    FIRST_TURN = 4000
    GROWTH = 4
    FOLD_FROM = 200000  # a smaller turn is not worth its start

cdef struct Turns:
    Search search
    Plan* plan
    const Normal* normal
    const u8* base
    unsigned dropped  # bit k: Step k has run out of memory
    i64 round
    i64 budget


cdef inline i64 first_budget(const Turns* turns) noexcept nogil:
    return FIRST_TURN + 4 * turns.normal.problem.count


cdef int solve_swaps(Turns* turns, Swaps* swaps, i64 left_out, i64 budget) noexcept nogil:
    """Take over any better set and bound. The sets that are not there gain at most `left_out`."""
    cdef Search* search = &turns.search
    cdef Part* part = &swaps.part
    cdef Totals totals
    cdef i64 k, j, place
    if pose_part(search.run, part, search.room, search.offset + search.base_profit) < 0:
        return -1
    cdef Reports reports = enter_part(search, search.base_profit)
    search.run.bound_floor = max(search.run.bound_floor, search.run.offset + left_out)
    choose_one_each(search.run, turns.plan, &part.problem, budget, part.taken, &totals)
    leave_part(search.run, reports)
    tighten(search, max(totals.upper_bound, left_out))
    if totals.profit <= search.gain:
        return 0
    for k in range(part.count):
        place = part.options[k].index
        for j in range(swaps.flips.data[place] if part.taken[k] else 0):
            if draft_flip(search, swaps.flips.data[place + 1 + j]) < 0:
                return -1
    accept_draft(search, totals.profit)
    return 0


cdef int search_subsets(Turns* turns, const Part* pool, Swaps* swaps) noexcept nogil:
    cdef Search narrowed = turns.search
    if expand(&narrowed, pool, turns.budget, swaps) < 0:
        return -1
    grant_work(narrowed.run, INT64_MAX)
    cdef bint last = narrowed.set_aside <= turns.search.cutoff and (
        narrowed.eps == 0 or swaps.part.count <= first_budget(turns)
    )
    return solve_swaps(turns, swaps, narrowed.set_aside, TO_THE_END if last else turns.budget)


cdef int dispatch(Turns* turns, Step step) noexcept nogil:
    """NEAR deals, and CORE expands. Each step begins with a pool for the best set so far."""
    cdef Search* search = &turns.search
    cdef Part pool
    cdef Swaps swaps
    memset(&swaps, 0, sizeof(Swaps))
    if fill_pool(search, turns.normal, turns.base, &pool) < 0:
        return -1
    if pool.count == 0:
        tighten(search, 0)
    elif wants(turns.plan, LATTICE) and bound_pool(search, &pool) < 0:
        return -1
    if proven(search):
        return 0
    if step == NEAR:
        if deal(search, &pool, turns.round, &swaps) < 0:
            return -1
        return solve_swaps(turns, &swaps, search.bound, turns.budget)
    grant_work(search.run, turns.budget)
    if step == FOLD:
        return fold_pool(search, turns.plan, &pool)
    return search_subsets(turns, &pool, &swaps)


cdef inline bint is_open(const Turns* turns, Step step) noexcept nogil:
    return wants(turns.plan, step) and not turns.dropped >> <int>step & 1


cdef bint attempt(Turns* turns, Step step) noexcept nogil:
    """Run a step; whether the solve is over. A step that lacks memory is dropped."""
    cdef Run* run = turns.search.run
    cdef i64* work = turns.plan.work
    cdef i64 since = mark(run), unbooked = run.work - booked(turns.plan)
    if not is_open(turns, step):
        return False
    dispatch(turns, step)
    work[<int>step] = max(work[<int>step], 1)
    work[<int>step] += run.work - booked(turns.plan) - unbooked
    turns.search.draft.count = 0
    unwind(run, since)
    if run.halt == MEMORY_LIMIT:
        turns.dropped |= 1 << <int>step
        run.halt = RUNNING
    grant_work(run, INT64_MAX)
    return run.halt != RUNNING or proven(&turns.search)


cdef i64 booked(const Plan* plan) noexcept nogil:
    """The work that the plan has on record, to which the steps of an inner solve add."""
    cdef i64 step, total = 0
    for step in range(<int>STEPS):
        total += max(plan.work[step] - 1, 0)
    return total


cdef void take_turns(Turns* turns) noexcept nogil:
    turns.dropped, turns.round, turns.budget = 0, 0, first_budget(turns)
    while is_open(turns, CORE) or is_open(turns, FOLD):
        if attempt(turns, NEAR) or attempt(turns, CORE):
            return
        if turns.budget >= FOLD_FROM and attempt(turns, FOLD):
            return
        turns.round += 1
        turns.budget = min(turns.budget, INT64_MAX // (2 * GROWTH)) * GROWTH
    halt(turns.search.run, MEMORY_LIMIT)


cdef void take_best(
    const Turns* turns, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil:
    cdef i64 k
    memset(taken, 0, problem.count)
    for k in range(turns.normal.problem.count):
        if turns.base[k]:
            mark_origin(turns.normal, k, taken)
    apply_flips(&turns.search, problem, taken, totals)


cdef Verdict choose_several(
    Run* run, Plan* plan, const Normal* normal, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil:
    """Solve a problem by way of its normal form. A halt may leave the outputs as they were."""
    cdef Turns turns
    cdef Pricing pricing
    cdef u8* base = <u8*>allocate(run, normal.problem.count, 1)
    cdef i64 k
    if base == NULL or find_extremes(run, &normal.problem, plan.kernel, &pricing) < 0:
        return HALTED
    if find_slope(&pricing) < 0:
        return HALTED
    memset(base, 0, normal.problem.count)
    for k in range(pricing.starts[normal.problem.group_count]):
        base[pricing.light.options[k]] = 1
    turns.plan, turns.normal, turns.base = plan, normal, base
    if open_search(
        &turns.search, run, pricing.slope, normal.problem.capacity - pricing.light.weight,
        normal.profit + pricing.light.profit, problem.offset, plan.eps,
    ) == 0 and not proven(&turns.search):
        take_turns(&turns)
    take_best(&turns, problem, taken, totals)
    return OPTIMAL if proven(&turns.search) else HALTED
