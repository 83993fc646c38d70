# distutils: sources = csrc/options.c csrc/sieve.c
"""The default solver for one capacity. This file is its table of contents, and its one door."""

from libc.math cimport INFINITY, fabs, floor, ldexp, sqrt
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

from knapfast._fold._native cimport Pause, end_pause, fold_capacity, fold_groups
from knapfast._runtime.arithmetic cimport (
    INT64_MAX, Item, Wide, count_bits, gcd, height, i64, low_half, lowest_bit, more_efficient,
    product, product_less, quotient, scale_down, u8, u64, wide_add, wide_less, wide_subtract,
)
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.heap cimport Heap, pop, push
from knapfast._runtime.native cimport (
    MEMORY_LIMIT, OUT_OF_WORK, RUNNING, STRIDE, Block, Keyed, Limits, Reader, Tags, Trail, allocate,
    charge, copy_by_weight, grant_work, halt, mark, open_move, order_by_weight, read_choice,
    reader_of, record, release, reserve, sort_by_efficiency, sort_keyed, start, tick, unwind,
)
from knapfast._runtime.loan cimport lend, take_back
from knapfast._runtime.problem cimport (
    APPROXIMATE, CAPACITY_TOO_LARGE, HALTED, INFEASIBLE, NEGATIVE_WEIGHT, OPTIMAL, PROFIT_TOO_LARGE,
    Group, item_at, plain_problem,
)
from knapfast._runtime.tolerance cimport allowed_gap, eps_units
from knapfast._search.plan cimport (
    BUNDLING, CLASSES, CORE, COUNTS, DEPTH_FIRST, DIFFERENCING, FOLD, GREEDY, LATTICE, NEAR,
    PAIRING, REDUCTION, SCHEME, STEPS, Step, wants,
)

cdef extern from "cpu.h":
    enum:
        KF_AVX2
        KF_KERNELS

include "search.pxi"

include "bounds/selection.pxi"
include "bounds/heights.pxi"
include "bounds/pricing.pxi"
include "bounds/lightest.pxi"
include "bounds/lattice.pxi"

include "reduce/fixing.pxi"
include "reduce/marks.pxi"
include "reduce/screening.pxi"
include "reduce/changes.pxi"
include "reduce/copies.pxi"

include "exact/depth_first.pxi"
include "exact/moves.pxi"
include "exact/bundling.pxi"
include "exact/states.pxi"
include "exact/pairing.pxi"
include "exact/core.pxi"

include "heuristics/greedy.pxi"
include "heuristics/near.pxi"
include "heuristics/subsets.pxi"
include "heuristics/differencing.pxi"

include "bounds/counts/columns.pxi"
include "reduce/dominance.pxi"
include "bounds/counts/simplex.pxi"
include "bounds/counts/lagrangian.pxi"
include "bounds/counts/rounding.pxi"
include "bounds/counts/spacing.pxi"
include "bounds/counts/rows.pxi"
include "bounds/counts/leaf.pxi"
include "bounds/counts/tree.pxi"

include "driver/pool.pxi"
include "driver/rest.pxi"
include "driver/handover.pxi"

include "exact/classes/table.pxi"
include "exact/classes/lists.pxi"
include "exact/classes/members.pxi"
include "exact/classes/walk.pxi"
include "exact/classes/rounds.pxi"

include "driver/steps.pxi"
include "driver/schedule.pxi"
include "driver/items.pxi"
include "driver/copies.pxi"
include "driver/groups.pxi"


cdef Verdict solve_problem(
    Run* run, Plan* plan, const Problem* problem, void* taken, Totals* totals
) noexcept nogil:
    """Solve to within the plan's eps, and free all memory taken on the way.

    `taken` gets a byte of 0 or 1 for each item, or an i64 if the problem has copies.
    """
    cdef i64 since = mark(run), bound_floor = run.bound_floor
    cdef Verdict verdict
    cdef Solve solve
    memset(&solve, 0, sizeof(Solve))
    cdef Search* search = &solve.search
    search.run, search.plan, search.problem, search.taken = run, plan, problem, taken
    search.divisor, search.eps, search.offset = 1, eps_units(plan.eps), problem.offset
    run.bound_floor = INT64_MAX
    if problem.groups != NULL:
        verdict = solve_groups(&solve, totals)
    elif problem.copies != NULL:
        search.model = COPIES
        verdict = solve_copies(&solve, totals)
    else:
        search.model = ITEMS
        verdict = solve_items(&solve, totals)
    unwind(run, since)
    run.bound_floor = bound_floor
    if verdict > HALTED:
        return verdict
    if totals.profit == totals.upper_bound:
        return OPTIMAL
    cdef i64 allowed = allowed_gap(search.eps, problem.offset + totals.profit)
    return APPROXIMATE if totals.upper_bound - totals.profit <= allowed else verdict
