"""The order of the steps and their budgets. Budgets count operations, so runs are repeatable."""

from knapfast._runtime.arithmetic cimport INT64_MAX, i64
from knapfast._runtime.run cimport MEMORY_LIMIT, RUNNING, halt, mark, unwind
from knapfast._fold.capacity cimport end_pause
from knapfast._search.attempts cimport Attempts, attempt, begin_attempts
from knapfast._search.moves cimport moves_left
from knapfast._search.plan cimport (
    BRANCHING, CORE, CULLING, CUT, DENSE, DIFFERENCING, FOLD, GREEDY, KINDS, LATTICE, NEAR,
    POLISHING, REDUCTION, SAMPLING, SCHEME, Step, wants,
)
from knapfast._search.reduction cimport sort_items
from knapfast._search.rest cimport finest_eps
from knapfast._search.screening cimport admit_doubtful, find_doubtful
from knapfast._search.search cimport is_crowded, proven
from knapfast._search.states cimport States

cdef enum:
    FEW = 24  # items, which a short search settles sooner than a bound can be found
    MANY = 200  # fewer items are cheaper to sort than to search twice
    VERY_MANY = 4096  # more take longer to copy and reduce than the search near the break takes
    WORTH_SCOUTING = 2000  # items
    FIRST_TURN = 100000
    LEAST_BUDGET = 4000000
    GROWTH = 4
    KINDS_SHARE = 8  # of the budget that is left: at a coarse eps the fold is cheap too
    FEW_MOVES = 64
    CELLS_PER_STATE = 24

cdef struct Schedule:
    Attempts attempts
    Search* search
    i64 reduced_at  # the cutoff at the last reduction
    i64 lattice_at  # the number of free items at the last lattice bound
    i64 cut_at  # and at the last search for a spacing
    i64 polished_at  # the gain after the last polish
    bint neared
    bint core_stalled
    bint kinds_stalled
    bint filling  # differencing found a better set in its last turn
    i64 end  # the work count at which the scheme takes over


cdef i64 total_budget(const Search* search, const Plan* plan) noexcept nogil:
    """O(n + 1/eps**2) operations, after which the scheme takes over.

    That is about what the scheme itself needs on most input that gets so far.
    """
    if plan.budget >= 0:
        return plan.budget
    cdef double reciprocal = 1 / max(finest_eps(search, plan.eps), 1e-9)
    return <i64>min(4e18, 64 * search.count + 4 * reciprocal * reciprocal + LEAST_BUDGET)


cdef inline bint run_step(Schedule* schedule, Step step, i64 budget=0) noexcept nogil:
    """Whether the solve is over after it, as for every function here that runs steps."""
    return attempt(&schedule.attempts, step, budget)


cdef inline bint take_turn(Schedule* schedule, Step step, i64 budget) noexcept nogil:
    cdef i64 left = schedule.end - schedule.search.run.work
    return left > 0 and run_step(schedule, step, min(budget, left))


cdef bint narrow(Schedule* schedule, i64 fewest=0) noexcept nogil:
    """Reduce, and bound by the lattice of at least so many items, unless nothing has changed."""
    cdef const Search* search = schedule.search
    if search.cutoff > schedule.reduced_at:
        schedule.reduced_at = search.cutoff
        if run_step(schedule, REDUCTION):
            return True
    if not fewest <= search.count < schedule.lattice_at:
        return False
    schedule.lattice_at = search.count
    return run_step(schedule, LATTICE)


cdef bint search_near(Schedule* schedule, i64 count) noexcept nogil:
    """Once, for a better set with which to reduce so many items."""
    if schedule.neared:
        return False
    schedule.neared = True
    return run_step(schedule, NEAR, 200 + count // 2)


cdef bint leave_window(Schedule* schedule, Screen* screen) noexcept nogil:
    """Add the items outside the window, but for those that its best set fixes."""
    cdef Search* search = schedule.search
    cdef const Plan* plan = schedule.attempts.plan
    cdef bint fixing = wants(plan, REDUCTION) and not plan.scheme_only
    cdef i64 gain = search.gain
    if find_doubtful(search, screen, not fixing) < 0:
        return True
    if fixing and screen.drops + screen.adds >= VERY_MANY:
        if search_near(schedule, screen.drops + screen.adds):
            return True
        if search.gain > gain and find_doubtful(search, screen, False) < 0:
            return True
    if admit_doubtful(search, screen, fixing) < 0:
        return True
    schedule.reduced_at = search.gain if fixing else -1
    return screen.drops + screen.adds > 0 and run_step(schedule, GREEDY)


cdef bint open_cheaply(Schedule* schedule) noexcept nogil:
    """The steps in linear time that may spare the sort."""
    cdef const Search* search = schedule.search
    if narrow(schedule, FEW):
        return True
    if search.count >= MANY and search_near(schedule, search.count) or narrow(schedule, FEW):
        return True
    if search.count >= (FEW if search.regular else MANY):
        if run_step(schedule, DIFFERENCING, 1000 + search.count // 2):
            return True
    # If hardly any of the room could be used, the number of items may be what stands in the way.
    if search.count >= FEW // 2 and search.gain < search.bound // 8 and run_step(schedule, CUT):
        return True
    # Branching does best where the items' losses differ.
    cdef i64 steps = 400 if search.regular else 600 + 12 * search.count
    if search.count < MANY and run_step(schedule, BRANCHING, steps):
        return True
    return narrow(schedule)


cdef bint cut_by_spacing(Schedule* schedule, i64 turn) noexcept nogil:
    """Look for a spacing, unless that was done with less than twice as many free items."""
    cdef i64 bound = schedule.search.bound
    if schedule.search.count >= schedule.cut_at // 2:
        return False
    schedule.cut_at = schedule.search.count
    if run_step(schedule, CUT, turn // 2 if schedule.cut_at >= WORTH_SCOUTING else 0):
        return True
    schedule.core_stalled &= schedule.search.bound == bound
    return False


cdef bint polish(Schedule* schedule) noexcept nogil:
    """Polish each new best set of many items."""
    cdef const Search* search = schedule.search
    if search.menu != NULL or search.count < 2 * MANY or search.gain == schedule.polished_at:
        return False
    cdef bint over = run_step(schedule, POLISHING)
    schedule.polished_at = search.gain
    return over


cdef bint open_core(Schedule* schedule) noexcept nogil:
    """A short core search, which settles most input, and then cuts and culling to aid it."""
    cdef const Search* search = schedule.search
    if take_turn(schedule, CORE, 3000 + 8 * search.count) or narrow(schedule):
        return True
    if not schedule.attempts.counted and run_step(schedule, CUT):
        return True
    return search.count >= 2 * MANY and (
        run_step(schedule, CUT)
        or search.menu == NULL and is_crowded(search) and run_step(schedule, CULLING)
    )


cdef bint differencing_turn(Schedule* schedule, i64 turn) noexcept nogil:
    """Differencing gets less unless it has just found a better set."""
    cdef i64 gain = schedule.search.gain
    if take_turn(schedule, DIFFERENCING, turn if schedule.filling else turn // 8):
        return True
    schedule.filling = schedule.search.gain > gain
    return False


cdef bint core_turn(Schedule* schedule, i64 turn) noexcept nogil:
    """The core search gets less while it has many moves left and does not narrow the gap."""
    cdef const Search* search = schedule.search
    cdef i64 gap = search.bound - search.gain
    if take_turn(schedule, CORE, turn // 8 if schedule.core_stalled else 2 * turn):
        return True
    schedule.core_stalled = (
        schedule.attempts.core_started
        and moves_left(&schedule.attempts.core.moves) > FEW_MOVES
        and search.bound - search.gain > gap - gap // 8
    )
    return False


cdef bint kinds_turn(Schedule* schedule, i64 turn) noexcept nogil:
    """Where there are kinds, their search gets the most, while it narrows the gap."""
    cdef const Search* search = schedule.search
    cdef i64 gap = search.bound - search.gain
    cdef i64 share = (schedule.end - search.run.work) // KINDS_SHARE
    if take_turn(schedule, KINDS, min((6 if schedule.kinds_stalled else 32) * turn, share)):
        return True
    schedule.kinds_stalled = search.bound - search.gain == gap
    return False


cdef bint sampling_turn(Schedule* schedule, i64 turn) noexcept nogil:
    """A sample's best set is seldom the optimum, so it is of use only with a gap to spend."""
    cdef const Search* search = schedule.search
    if search.menu != NULL or search.eps == 0 or search.count < WORTH_SCOUTING:
        return False
    return take_turn(schedule, SAMPLING, turn)


cdef bint is_dense(const Attempts* attempts) noexcept nogil:
    """Whether a dense row would be quicker than the core's list, or there is no list to tell by."""
    cdef const States* states = &attempts.core.sets.states
    if not attempts.core_started:
        return True
    return states.data[states.count - 1].x - states.data[0].x < CELLS_PER_STATE * states.count


cdef bint take_turns(Schedule* schedule) noexcept nogil:
    """Give the searches growing budgets in turn.

    No one of them is best on all input, and this stays within a constant factor of the best.
    The core search and the fold of items resume; the others start again, from better bounds.
    """
    cdef const Search* search = schedule.search
    cdef const Plan* plan = schedule.attempts.plan
    cdef i64 turn = FIRST_TURN + 20 * search.count
    while search.run.work < schedule.end and (
        wants(plan, CORE) or wants(plan, KINDS) or wants(plan, FOLD) or wants(plan, DENSE)
    ):
        if differencing_turn(schedule, turn) or core_turn(schedule, turn) or polish(schedule):
            return True
        # Fixing items would make a paused fold start again, which is not worth a stalled core.
        if not (schedule.core_stalled and schedule.attempts.pause.descent) and narrow(schedule):
            return True
        if cut_by_spacing(schedule, turn) or kinds_turn(schedule, turn):
            return True
        if sampling_turn(schedule, turn) or take_turn(schedule, FOLD, turn):
            return True
        if is_dense(&schedule.attempts) and take_turn(schedule, DENSE, 8 * turn):
            return True
        turn = min(turn, INT64_MAX // (32 * GROWTH)) * GROWTH
    return False


cdef bint run_steps(Schedule* schedule) noexcept nogil:
    """The steps between greedy and the scheme."""
    cdef Search* search = schedule.search
    cdef i64 since = mark(search.run)
    cdef bint over = open_cheaply(schedule) or sort_items(search) < 0
    if not over:
        schedule.end = search.run.work + total_budget(search, schedule.attempts.plan)
        over = open_core(schedule) or take_turns(schedule)
        end_pause(search.run, &schedule.attempts.pause)
    unwind(search.run, since)
    return over


cdef int close_gap(Search* search, Plan* plan, Screen* screen) noexcept nogil:
    """Run steps until the gap is proven (0) or the run halts (-1). The screen may be NULL."""
    cdef Schedule schedule
    begin_attempts(&schedule.attempts, search, plan)
    schedule.search, schedule.reduced_at, schedule.polished_at = search, -1, -1
    schedule.lattice_at = schedule.cut_at = INT64_MAX
    schedule.neared = schedule.core_stalled = schedule.kinds_stalled = schedule.filling = False
    cdef bint over = run_step(&schedule, GREEDY)
    if screen != NULL and not over:
        over = leave_window(&schedule, screen)
    if plan.scheme_only and screen == NULL:
        over = search.run.halt != RUNNING
    elif not over and not plan.scheme_only:
        over = run_steps(&schedule)
    if not over and search.eps == 0 and not plan.scheme_only:
        halt(search.run, MEMORY_LIMIT)
    elif not over:
        run_step(&schedule, SCHEME)
    # The scheme alone proves eps itself, of which `proven` knows only 62 bits.
    return 0 if proven(search) or (plan.scheme_only and search.run.halt == RUNNING) else -1
