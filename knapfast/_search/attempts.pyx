"""Runs one step, books its work and frees its memory."""

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport MEMORY_LIMIT, RUNNING, Run, grant_work, mark, unwind
from knapfast._search.branching cimport branch_and_bound
from knapfast._search.core cimport expand_core, search_near_break, start_core
from knapfast._search.culling cimport cull_free
from knapfast._search.cut cimport bound_by_cut
from knapfast._search.dense cimport search_densely
from knapfast._search.differencing cimport fill_by_differencing
from knapfast._search.handover cimport run_fold, run_scheme
from knapfast._search.kinds.rounds cimport search_by_kinds
from knapfast._search.lattice cimport bound_by_lattice
from knapfast._search.plan cimport (
    BRANCHING, CORE, CULLING, CUT, DENSE, DIFFERENCING, FOLD, GREEDY, KINDS, LATTICE, NEAR,
    POLISHING, REDUCTION, SAMPLING, SCHEME, STEPS, wants,
)
from knapfast._search.polishing cimport polish_best
from knapfast._search.reduction cimport fill_greedily, fix_items
from knapfast._search.scouting cimport fold_sample, scout_half
from knapfast._search.search cimport proven
from knapfast._search.spacing cimport Spacings, next_density, open_spacings
from knapfast._search.strays cimport branch_on_strays
from knapfast._search.toll cimport no_toll


cdef void begin_attempts(Attempts* attempts, Search* search, Plan* plan) noexcept nogil:
    attempts.search, attempts.plan, attempts.pause = search, plan, Pause(NULL, NULL)
    attempts.halves = Halves(no_toll(), no_toll(), 0)
    attempts.core_started = attempts.counted = False


cdef void drop_core(Attempts* attempts) noexcept nogil:
    if attempts.core_started:
        unwind(attempts.search.run, attempts.core_mark)
    attempts.core_started = False


cdef int run_core(Attempts* attempts, i64 budget) noexcept nogil:
    """Start or resume the core search, and go on to the other half if it was on one."""
    cdef Search* search = attempts.search
    cdef Core* core = &attempts.core
    cdef Halves halves = attempts.halves
    if not attempts.core_started:
        attempts.core_started, attempts.core_mark = True, mark(search.run)
        if start_core(search, core, attempts.plan, halves.toll, halves.other_bound) < 0:
            return -1
    if expand_core(search, core, budget) < 0:
        return -1
    if not core.finished or proven(search):
        return 0
    drop_core(attempts)
    attempts.halves = Halves(halves.other_toll, no_toll(), 0)
    return run_core(attempts, budget)


cdef int cut(Attempts* attempts, double density, i64 budget) noexcept nogil:
    """If the cut helps, the core search starts again under its tolls. If not, it scouts."""
    cdef i64 since = mark(attempts.search.run)
    cdef int outcome = bound_by_cut(attempts.search, density, &attempts.halves)
    unwind(attempts.search.run, since)
    if outcome > 0:
        drop_core(attempts)
    if outcome == 0 and budget:
        outcome = scout_half(attempts.search, attempts.plan, density, budget)
    if outcome >= 0 and budget and not proven(attempts.search):
        return branch_on_strays(attempts.search, attempts.plan, density, budget)
    return min(outcome, 0)


cdef int run_cuts(Attempts* attempts, i64 budget) noexcept nogil:
    """Cut by the number of items the first time, and after that by any spacings."""
    cdef Spacings spacings
    cdef double density
    cdef i64 step, spent = 0
    if not attempts.counted:
        attempts.counted = True
        return cut(attempts, 0, 0)
    for step in range(<int>STEPS):  # not the run's work: screening's depends on the processor
        spent += attempts.plan.work[step]
    open_spacings(attempts.search, &spacings)
    while not proven(attempts.search):
        density = next_density(attempts.search, &spacings, spent)
        if not density:
            break
        if cut(attempts, density, budget) < 0:
            return -1
    return 0


cdef int run_culling(Attempts* attempts) noexcept nogil:
    """If that halves the free items, the core search starts again on them."""
    cdef i64 count = attempts.search.count
    cdef int outcome = cull_free(attempts.search)
    if attempts.search.count <= count // 2:
        drop_core(attempts)
    return outcome


cdef int dispatch(Attempts* attempts, Step step, i64 budget) noexcept nogil:
    cdef Search* search = attempts.search
    if step == GREEDY:
        return fill_greedily(search)
    if step == NEAR:
        return search_near_break(search, attempts.plan, budget)
    if step == REDUCTION:
        return fix_items(search, 0)
    if step == LATTICE:
        return bound_by_lattice(search)
    if step == BRANCHING:
        return branch_and_bound(search, NULL, budget)
    if step == CORE:
        return run_core(attempts, budget)
    if step == CUT:
        return run_cuts(attempts, budget)
    if step == DIFFERENCING:
        return fill_by_differencing(search, budget)
    if step == POLISHING:
        return polish_best(search)
    if step == CULLING:
        return run_culling(attempts)
    if step == SCHEME:
        return run_scheme(search, attempts.plan)
    grant_work(search.run, budget)
    if step == KINDS:
        return search_by_kinds(search)
    if step == SAMPLING:
        return fold_sample(search, attempts.plan)
    if step == FOLD:
        return run_fold(search, attempts.plan, &attempts.pause)
    return search_densely(search, attempts.plan)


cdef bint attempt(Attempts* attempts, Step step, i64 budget) noexcept nogil:
    """Run a step; whether the solve is over. A step that gives up, or lacks memory, is dropped."""
    cdef Run* run = attempts.search.run
    cdef Plan* plan = attempts.plan
    cdef i64 began = run.work, since = mark(run)
    if step != SCHEME and not wants(plan, step):
        return False
    cdef int outcome = dispatch(attempts, step, budget)
    plan.work[<int>step] = max(plan.work[<int>step], 1) + run.work - began
    attempts.search.draft.count = 0
    if step != CORE:
        unwind(run, since)
    if outcome > 0:
        plan.skipped |= 1 << <int>step
    if run.halt == MEMORY_LIMIT and step != SCHEME:
        plan.skipped |= 1 << <int>step
        run.halt = RUNNING
        if step == CORE:
            drop_core(attempts)
    if outcome < 0 or step in (KINDS, SAMPLING, FOLD, DENSE):
        grant_work(run, INT64_MAX)
    return run.halt != RUNNING or proven(attempts.search)
