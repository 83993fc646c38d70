"""The divide-and-conquer tree: staircases of disjoint item sets, convolved in pairs.

Follow any feasible solution up the tree. At one level, its part in each node lies under a chord.
Moving weight from a flatter chord to a steeper one loses nothing, so all parts but one slide to
an end of their chords, and rounding the last one down loses less than delta for the whole level.
Rounding to profit cells loses at most a node's tolerance in each node that the solution uses.
"""

from knapfast._runtime.arithmetic cimport (
    INT64_MAX, Item, Wide, height, i64, product, scale_down, wide_add, wide_less, wide_subtract,
)
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.native cimport (
    OUT_OF_WORK, Limits, Run, allocate, grant_work, halt, mark, tick, unwind,
)

cdef enum:
    CHEAP_PAIRS = 8  # per point of the leaves: a level with no more pairs is convolved exactly
    FREE_PAIRS = 32768  # and so is one with no more than this in all

cdef struct SumTree:
    Run* run
    Links* unions
    i64 capacity
    i64 allowance
    i64 loss
    i64 most_parts  # leaves that one feasible solution can use
    bint best_only
    Point rate  # the price of weight: `y` profit for every `x` weight
    i64 slack  # negative if every point matters
    i64 cheap_pairs
    i64 most_memory  # of the run; beyond it the tree is over its budget
    i64 nodes  # at the current level; node k is the steps from starts[k] up to starts[k + 1]
    StepList steps
    StepList spare
    i64* starts
    Wide* bounds  # of each node: the sum of its leaves' greatest reduced costs


cdef inline Staircase node(const SumTree* tree, i64 k) noexcept nogil:
    return Staircase(tree.steps.points + tree.starts[k], tree.starts[k + 1] - tree.starts[k])


cdef inline Wide reduced_cost(const SumTree* tree, Item point) noexcept nogil:
    """A point's profit less the price of its weight, times `rate.x`."""
    return height(Item(tree.rate.x, tree.rate.y, 0), point.weight, point.profit)


cdef int set_leaves(
    SumTree* tree, const Item* points, const i64* starts, i64 leaves
) noexcept nogil:
    """Spread the leaves evenly over a power of two of nodes, giving each node the empty set."""
    cdef i64 k, i, leaf = 0, spread = 0
    cdef StepList* steps = &tree.steps
    tree.nodes = 1
    while tree.nodes < leaves:
        tree.nodes *= 2
    tree.starts = <i64*>allocate(tree.run, tree.nodes + 1, sizeof(i64))
    tree.bounds = <Wide*>allocate(tree.run, tree.nodes, sizeof(Wide))
    if tree.starts == NULL or tree.bounds == NULL:
        return -1
    if make_room(tree.run, steps, starts[leaves] + tree.nodes) < 0:
        return -1
    for k in range(tree.nodes):
        tree.starts[k], tree.bounds[k] = steps.count, product(0, 0)
        spread += leaves
        if spread < tree.nodes or starts[leaf] == starts[leaf + 1] or points[starts[leaf]].weight:
            steps.points[steps.count] = Item(0, 0, NOTHING)
            steps.count += 1
        if tick(tree.run, 1) < 0:
            return -1
        if spread < tree.nodes:
            continue
        for i in range(starts[leaf], starts[leaf + 1]):
            steps.points[steps.count] = points[i]
            steps.count += 1
            if wide_less(tree.bounds[k], reduced_cost(tree, points[i])):
                tree.bounds[k] = reduced_cost(tree, points[i])
            if tick(tree.run, 4) < 0:
                return -1
        spread -= tree.nodes
        leaf += 1
    tree.starts[tree.nodes] = steps.count
    tree.cheap_pairs = max(CHEAP_PAIRS * steps.count, <i64>FREE_PAIRS)
    return 0


cdef i64 level_allowance(const SumTree* tree) noexcept nogil:
    """This level's share of what is left. The top levels do most work, so they get most.

    The shares fall by a seventh a level, but not below a quarter of the top one's: a share that
    kept falling would cost a power of the number of leaves.
    """
    cdef i64 pairs = 0, share = 1024, total = share, k
    for k in range(0, tree.nodes, 2):
        pairs += min(node(tree, k).count * node(tree, k + 1).count, tree.cheap_pairs + 1)
    if pairs <= tree.cheap_pairs:
        return 0
    k = tree.nodes >> tree.best_only
    while k > 2:
        share = max(share * 6 // 7, 256)
        total += share
        k //= 2
    k = tree.allowance - tree.loss
    return k // total * share + k % total * share // total


cdef inline i64 parent_range(const SumTree* tree, i64 k) noexcept nogil:
    """The range of profits of the sums of nodes 2k and 2k + 1."""
    cdef Staircase left = node(tree, 2 * k), right = node(tree, 2 * k + 1)
    return (
        left.points[left.count - 1].profit - left.points[0].profit
        + right.points[right.count - 1].profit - right.points[0].profit
    )


cdef i64 shared_range(const SumTree* tree, i64 used) noexcept nogil:
    """The sum of the parents' ranges, if they should round in proportion to them; otherwise 0.

    The work is then about that sum squared. Equal shares for the `used` nodes that a solution
    can touch cost `used` times the sum of the squares, which is less if there are few.
    """
    cdef i64 k, total = 0
    cdef double squares = 0
    for k in range(tree.nodes // 2):
        total += parent_range(tree, k)
        squares += <double>parent_range(tree, k) * <double>parent_range(tree, k)
    return total if <double>total * <double>total < used * squares else 0


cdef inline int cell_bits_for(i64 tolerance) noexcept nogil:
    """Cells of at most half the tolerance, so that a full sieve makes further sums needless."""
    cdef int bits = 0
    while <i64>4 << bits <= tolerance:
        bits += 1
    return bits


cdef int convolve_level(SumTree* tree) noexcept nogil:
    """Replace each two nodes by their convolution, and add what that may lose to the loss."""
    cdef i64 k, begin, used = min(tree.nodes // 2, tree.most_parts)
    cdef i64 allowance = level_allowance(tree), rounding = allowance // 4
    cdef i64 ranges = shared_range(tree, used), tallest = 1, coarsest = 0, rounded = 0
    # Profits are integers, so rounding down along a chord of height h loses at most h - 1.
    cdef Precision precision = Precision(tree.capacity, allowance - rounding + 1, 0, 0)
    cdef Loss loss
    tree.spare.count = 0
    for k in range(tree.nodes // 2):
        if tree.run.memory > tree.most_memory:
            return halt(tree.run, OUT_OF_WORK)
        begin, precision.tolerance = tree.spare.count, rounding // used
        if ranges:
            precision.tolerance = scale_down(rounding, parent_range(tree, k), ranges)
        precision.cell_bits = cell_bits_for(precision.tolerance)
        if convolve(
            tree.run, tree.unions, node(tree, 2 * k), node(tree, 2 * k + 1), precision,
            &tree.spare, &loss,
        ) < 0:
            return -1
        tallest, coarsest = max(tallest, loss.chord), max(coarsest, loss.rounding)
        rounded = min(rounded + loss.rounding, rounding)
        tree.starts[k] = begin
        tree.bounds[k] = wide_add(tree.bounds[2 * k], tree.bounds[2 * k + 1])
    tree.nodes //= 2
    tree.starts[tree.nodes] = tree.spare.count
    tree.steps, tree.spare = tree.spare, tree.steps
    tree.loss += tallest - 1 + min(rounded, scale_down(used, coarsest, 1))
    return 0


cdef int drop_by_bound(SumTree* tree) noexcept nogil:
    """Drop the points whose reduced cost falls short by more than the slack and the loss so far.

    If a node is left with none, no solution is within the slack and the tree ends with no steps.
    """
    cdef Wide margin = product(tree.slack + tree.loss, tree.rate.x), least
    cdef i64 k, i, begin, kept = 0
    cdef Item* points = tree.steps.points
    for k in range(tree.nodes):
        begin, least = kept, wide_subtract(tree.bounds[k], margin)
        for i in range(tree.starts[k], tree.starts[k + 1]):
            points[kept] = points[i]
            kept += not wide_less(reduced_cost(tree, points[i]), least)
            if tick(tree.run, 1) < 0:
                return -1
        if kept == begin:
            tree.nodes, tree.steps.count = 1, 0
            return 0
        tree.starts[k] = begin
    tree.starts[tree.nodes] = tree.steps.count = kept
    return 0


cdef int convolve_levels(SumTree* tree) noexcept nogil:
    """Convolve level after level until `steps` is the root."""
    cdef i64 since = tree.unions.count, live = 0
    while tree.nodes > 1:
        if tree.nodes == 2 and tree.best_only:
            tree.spare.count = 0
            if best_sum(
                tree.run, tree.unions, node(tree, 0), node(tree, 1), tree.capacity, &tree.spare
            ) < 0:
                return -1
            tree.steps, tree.spare = tree.spare, tree.steps
            return 0
        if convolve_level(tree) < 0 or (tree.slack >= 0 and drop_by_bound(tree) < 0):
            return -1
        if tree.unions.count - since > 2 * live + (1 << 20):
            if prune(tree.run, tree.unions, since, tree.steps.points, tree.steps.count) < 0:
                return -1
            live = tree.unions.count - since
    return 0


cdef int convolve_within(
    SumTree* tree, const Item* points, const i64* starts, i64 leaves, i64 budget
) noexcept nogil:
    """Convolve the leaves; return 1 if that takes more than `budget` operations."""
    cdef Run* run = tree.run
    cdef i64 work_limit = run.work_limit, links = tree.unions.count
    if tick(run, 0) < 0:
        return -1
    grant_work(run, min(budget, work_limit - run.work))
    cdef int outcome = set_leaves(tree, points, starts, leaves) or convolve_levels(tree)
    run.work_limit = work_limit
    if outcome < 0 and run.halt == OUT_OF_WORK and run.work < work_limit:
        grant_work(run, work_limit - run.work)
        tree.unions.count = links
        return 1
    return outcome


class OverBudget(Exception):
    """The tree was given up. The run goes on."""


def convolve_tree(
    points, starts, i64 capacity, i64 allowance, Unions unions not None, *,
    i64 most_parts=INT64_MAX, bint best_only=False, focus=None, budget=None,
):
    """Convolve the staircases `points[starts[k]:starts[k + 1]]`, whose weights all fit.

    Returns a staircase and a loss, at most `allowance`: for every choice of at most one point from
    each leaf that fits, the staircase has a point no heavier and at most that much poorer.

    best_only: only the last step is wanted.
    focus: (profit, weight, slack). At that price of weight, only the choices matter whose reduced
        cost is within the slack of the greatest. The staircase may come back empty.
    budget: raise OverBudget instead of doing more than this many operations, or going on with
        over a quarter of the memory that was left.
    """
    cdef Limits limits = unions.limits
    cdef SumTree tree
    tree.run, tree.unions, tree.capacity = &limits.run, &unions.links, capacity
    tree.allowance, tree.loss = allowance, 0
    tree.most_parts, tree.best_only = max(most_parts, 1), best_only
    tree.rate.y, tree.rate.x, tree.slack = focus or (0, 1, -1)
    tree.steps = tree.spare = StepList(NULL, 0, 0)
    cdef const Item* leaf_points = rows_of(points)
    cdef const i64* leaf_starts = int64_data(starts)
    cdef i64 leaves = len(starts) - 1, since = mark(tree.run)
    cdef i64 work = INT64_MAX if budget is None else min(budget, INT64_MAX)
    cdef int outcome
    tree.most_memory = INT64_MAX
    if budget is not None:
        tree.most_memory = limits.run.memory + (limits.run.memory_limit - limits.run.memory) // 4
    try:
        with nogil:
            outcome = convolve_within(&tree, leaf_points, leaf_starts, leaves, work)
        if outcome > 0:
            raise OverBudget
        limits.finish(outcome)
        root = limits.empty((tree.steps.count, 3))
        limits.finish(copy_points(tree.run, rows_of(root), tree.steps.points, tree.steps.count))
        return root, tree.loss
    finally:
        unwind(tree.run, since)
