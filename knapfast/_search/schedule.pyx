"""The order of the steps and their budgets. Budgets count operations, so runs are repeatable."""

from knapfast._runtime.arithmetic cimport INT64_MAX, i64
from knapfast._runtime.run cimport (
    MEMORY_LIMIT, RUNNING, Run, grant_work, halt, mark, unwind,
)
from knapfast._search.cut cimport Halves, bound_by_cut
from knapfast._search.differencing cimport fill_by_differencing
from knapfast._search.spacing cimport find_density
from knapfast._search.toll cimport no_toll
from knapfast._search.core cimport Core, expand_core, search_near_break, start_core
from knapfast._search.handover cimport run_fold, run_scheme
from knapfast._search.lattice cimport bound_by_lattice
from knapfast._search.moves cimport moves_left
from knapfast._search.plan cimport (
    CUT, DIFFERENCING, CORE, FOLD, GREEDY, LATTICE, NEAR, REDUCTION, SCHEME, DENSE, Step, wants,
)
from knapfast._search.search cimport proven
from knapfast._search.reduction cimport fill_greedily, fix_items, sort_items
from knapfast._search.rest cimport finest_eps
from knapfast._search.states cimport States
from knapfast._search.dense cimport search_densely

cdef enum:
    NEAR_FROM = 200  # fewer items are cheaper to sort than to search twice
    FIRST_TURN = 100000
    LEAST_BUDGET = 4000000
    GROWTH = 4
    STALLED_SHARE = 6
    FEW_MOVES = 64
    CELLS_PER_STATE = 24

cdef struct Schedule:
    Search* search
    Plan* plan
    Halves halves
    Core core
    bint core_started
    bint core_stalled
    i64 core_mark
    i64 end  # the work count at which the scheme takes over


cdef void drop_core(Schedule* schedule) noexcept nogil:
    if schedule.core_started:
        unwind(schedule.search.run, schedule.core_mark)
    schedule.core_started = False


cdef int run_core(Schedule* schedule, i64 budget) noexcept nogil:
    """Start or resume the core search, and go on to the other half if it was on one."""
    cdef Search* search = schedule.search
    cdef Core* core = &schedule.core
    cdef Halves halves = schedule.halves
    if not schedule.core_started:
        schedule.core_started, schedule.core_mark = True, mark(search.run)
        if start_core(search, core, schedule.plan, halves.toll, halves.other_bound) < 0:
            return -1
    if expand_core(search, core, budget) < 0:
        return -1
    if not core.finished or proven(search):
        return 0
    drop_core(schedule)
    schedule.halves = Halves(halves.other_toll, no_toll(), 0)
    return run_core(schedule, budget)


cdef int run_cuts(Schedule* schedule) noexcept nogil:
    if bound_by_cut(schedule.search, 0, &schedule.halves) < 0:
        return -1
    cdef double density = 0 if proven(schedule.search) else find_density(schedule.search)
    return bound_by_cut(schedule.search, density, &schedule.halves) if density else 0


cdef int dispatch(Schedule* schedule, Step step, i64 budget) noexcept nogil:
    cdef Search* search = schedule.search
    if step == GREEDY:
        return fill_greedily(search)
    if step == NEAR:
        return search_near_break(search, schedule.plan)
    if step == REDUCTION:
        return fix_items(search)
    if step == LATTICE:
        return bound_by_lattice(search)
    if step == CORE:
        return run_core(schedule, budget)
    if step == CUT:
        return run_cuts(schedule)
    if step == DIFFERENCING:
        return fill_by_differencing(search, budget)
    if step == SCHEME:
        return run_scheme(search, schedule.plan)
    grant_work(search.run, budget)
    if step == FOLD:
        return run_fold(search, schedule.plan)
    return search_densely(search, schedule.plan)


cdef bint attempt(Schedule* schedule, Step step, i64 budget=0) noexcept nogil:
    """Run a step; whether the solve is over. A step that gives up, or lacks memory, is dropped."""
    cdef Run* run = schedule.search.run
    cdef Plan* plan = schedule.plan
    cdef i64 began = run.work, since = mark(run)
    if step != SCHEME and not wants(plan, step):
        return False
    cdef int outcome = dispatch(schedule, step, budget)
    plan.work[<int>step] = max(plan.work[<int>step], 1) + run.work - began
    schedule.search.draft.count = 0
    if step != CORE:
        unwind(run, since)
    if outcome > 0:
        plan.skipped |= 1 << <int>step
    if run.halt == MEMORY_LIMIT and step != SCHEME:
        plan.skipped |= 1 << <int>step
        run.halt = RUNNING
        if step == CORE:
            drop_core(schedule)
    if outcome < 0 or step == FOLD or step == DENSE:
        grant_work(run, INT64_MAX)
    return run.halt != RUNNING or proven(schedule.search)


cdef i64 total_budget(const Search* search, const Plan* plan) noexcept nogil:
    """O(n + 1/eps**2) operations, after which the scheme takes over."""
    if plan.budget >= 0:
        return plan.budget
    cdef double reciprocal = 1 / max(finest_eps(search, plan.eps), 1e-9)
    return <i64>min(4e18, 64 * (search.count + reciprocal * reciprocal) + LEAST_BUDGET)


cdef bint is_dense(const Schedule* schedule) noexcept nogil:
    """Whether a dense row would be quicker than the core's list, or there is no list to tell by."""
    cdef const States* states = &schedule.core.sets.states
    if not schedule.core_started:
        return True
    return states.data[states.count - 1].x - states.data[0].x < CELLS_PER_STATE * states.count


cdef inline bint take_turn(Schedule* schedule, Step step, i64 budget) noexcept nogil:
    cdef i64 left = schedule.end - schedule.search.run.work
    return left > 0 and attempt(schedule, step, min(budget, left))


cdef bint core_turn(Schedule* schedule, i64 turn) noexcept nogil:
    """The core search gets less while it has many moves left and does not narrow the gap."""
    cdef const Search* search = schedule.search
    cdef i64 gap = search.bound - search.gain
    if take_turn(schedule, CORE, turn // STALLED_SHARE if schedule.core_stalled else turn):
        return True
    schedule.core_stalled = (
        schedule.core_started
        and moves_left(&schedule.core.moves) > FEW_MOVES
        and search.bound - search.gain > gap - gap // 8
    )
    return False


cdef bint take_turns(Schedule* schedule) noexcept nogil:
    """Give the three searches growing budgets in turn; whether the solve is over.

    No one of them is best on all input, and this stays within a constant factor of the best.
    The core search resumes; the other two start again, from better bounds.
    """
    cdef Search* search = schedule.search
    cdef const Plan* plan = schedule.plan
    cdef i64 turn = FIRST_TURN + 20 * search.count
    schedule.end = search.run.work + total_budget(search, plan)
    if take_turn(schedule, CORE, 2000 + 8 * search.count) or attempt(schedule, CUT):
        return True
    if schedule.halves.toll.rate:
        drop_core(schedule)
    while search.run.work < schedule.end and (
        wants(plan, CORE) or wants(plan, FOLD) or wants(plan, DENSE)
    ):
        if (
            take_turn(schedule, DIFFERENCING, turn)
            or core_turn(schedule, turn)
            or attempt(schedule, REDUCTION)
            or attempt(schedule, LATTICE)
            or take_turn(schedule, FOLD, 2 * turn)
            or (is_dense(schedule) and take_turn(schedule, DENSE, 8 * turn))
        ):
            return True
        turn = min(turn, INT64_MAX // (8 * GROWTH)) * GROWTH
    return False


cdef bint run_steps(Schedule* schedule) noexcept nogil:
    """The steps between greedy and the scheme; whether the solve is over."""
    cdef Search* search = schedule.search
    if search.count >= NEAR_FROM and attempt(schedule, NEAR):
        return True
    if attempt(schedule, REDUCTION) or attempt(schedule, LATTICE):
        return True
    cdef i64 since = mark(search.run)
    cdef bint over = sort_items(search) < 0 or take_turns(schedule)
    unwind(search.run, since)
    return over


cdef int close_gap(Search* search, Plan* plan) noexcept nogil:
    """Run steps until the gap is proven (0) or the run halts (-1)."""
    cdef Schedule schedule
    cdef bint exact = search.eps == 0
    schedule.search, schedule.plan = search, plan
    schedule.halves, schedule.core_started, schedule.core_stalled = Halves(no_toll(), no_toll(), 0), False, False
    cdef bint over = attempt(&schedule, GREEDY)
    if plan.scheme_only:
        over = search.run.halt != RUNNING
    elif not over:
        over = run_steps(&schedule)
    if not over and exact and not plan.scheme_only:
        halt(search.run, MEMORY_LIMIT)
    elif not over:
        attempt(&schedule, SCHEME)
    # The scheme alone proves eps itself, of which `proven` knows only 62 bits.
    return 0 if proven(search) or (plan.scheme_only and search.run.halt == RUNNING) else -1
