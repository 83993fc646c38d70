"""A whole profit curve: greedy prefixes where they are within eps, and the fold below that."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport Run, allocate, mark, release, tick, unwind
from knapfast._fold.envelope cimport pace
from knapfast._fold.folding cimport Folding, fold_lineup
from knapfast._fold.lineup cimport Lineup, line_up, precision_for, rounding_share
from knapfast._fold.steps cimport (
    Step, Steps, add_folded_steps, add_steps, find_greedy_steps,
)
from knapfast._fold.trail cimport Node, Trail, sum_by_node

import numpy as np

cdef double GREEDY = 0.99  # of eps; the rest covers rounding


cdef inline i64 end_of_move(const Folding* folding, i64 move) noexcept nogil:
    if move + 1 < folding.trail.move_count:
        return folding.trail.moves[move + 1].index
    return folding.member_count


cdef i64* hidden_profits(Run* run, const Folding* folding, const i64* profits) noexcept nogil:
    """For each node, the profit that rounding hid from the fold; NULL on a halt."""
    cdef i64* by_move = <i64*>allocate(run, folding.trail.move_count, sizeof(i64))
    cdef i64 move, member
    if by_move == NULL:
        return NULL
    for move in range(folding.trail.move_count):
        by_move[move] = -folding.trail.moves[move].profit
        for member in range(folding.trail.moves[move].index, end_of_move(folding, move)):
            by_move[move] += profits[folding.members[member]]
            if pace(run, member) < 0:
                return NULL
    return sum_by_node(run, &folding.trail, by_move)


cdef int read_off(
    Run* run, Steps* steps, const Folding* folding, const i64* profits, double rounding
) noexcept nogil:
    """Add the folded steps with their true profits, and bounds that allow for every loss."""
    cdef double shortfall = folding.lost * folding.envelope.rise.share
    cdef double share = (rounding * folding.rounded + shortfall) / (1 - shortfall)
    cdef i64* hidden = hidden_profits(run, folding, profits) if folding.rounded else NULL
    if folding.rounded and hidden == NULL:
        return -1
    return add_folded_steps(run, steps, &folding.envelope, hidden, share)


cdef int trace(
    Run* run, Lineup* lineup, double eps, Folding* folding, Steps* steps
) noexcept nogil:
    """Find the steps, and leave the trail that leads to their items."""
    cdef int precision = precision_for(lineup.count, eps)
    cdef double rounding = rounding_share(precision)
    cdef Steps greedy = steps[0]
    run.fraction = 0
    if line_up(run, lineup, precision) < 0:
        return -1
    if find_greedy_steps(run, &greedy, lineup, GREEDY * (eps - lineup.disorder)) < 0:
        return -1
    cdef i64 capacity = max(0, greedy.steps.weight - 1) if greedy.count else lineup.capacity
    if (
        fold_lineup(run, folding, lineup, capacity, precision, eps - rounding) < 0
        or read_off(run, steps, folding, lineup.profits, rounding) < 0
    ):
        return -1
    release(run, folding.envelope.pieces)
    run.fraction = 1
    return add_steps(run, steps, &greedy)


cdef object gather(Limits limits, const i64* first, i64 count, size_t width):
    """A new array of one field from records that are `width` bytes long."""
    array = limits.empty(count)
    cdef i64* out = int64_data(array)
    cdef i64 k
    for k in range(count):
        out[k] = (<const i64*>(<const char*>first + k * width))[0]
        limits.finish(pace(&limits.run, k))
    return array


cdef tuple export_trail(Limits limits, const Folding* folding):
    nodes = limits.empty((folding.trail.node_count, 3), np.uint32)
    ends = limits.empty(folding.trail.move_count + 1)
    cdef Node* node = <Node*>data_of(nodes, 4)
    cdef i64* end = int64_data(ends)
    cdef i64 k
    for k in range(folding.trail.node_count):
        node[k] = folding.trail.nodes[k]
        limits.finish(pace(&limits.run, k))
    end[0] = 0
    for k in range(folding.trail.move_count):
        end[k + 1] = end_of_move(folding, k)
        limits.finish(tick(&limits.run, 1))
    return nodes, ends, gather(limits, folding.members, folding.member_count, sizeof(i64))


def fold_curve(profits, weights, i64 max_capacity, double eps, Limits limits not None):
    """The fields of a FoldedFront, in order."""
    rows = limits.empty((len(profits), 3))  # numpy asks for large pages, which suits a scatter
    cdef Lineup lineup = Lineup(
        int64_data(profits), int64_data(weights), len(rows), max_capacity,
        <Item*>int64_data(rows), 0,
    )
    cdef Steps steps = Steps(NULL, 0, 0, profits.sum())
    cdef Folding folding
    cdef i64 since = mark(&limits.run)
    cdef int outcome
    memset(&folding, 0, sizeof(Folding))
    try:
        with nogil:
            outcome = trace(&limits.run, &lineup, min(eps, 0.5), &folding, &steps)
        limits.finish(outcome)
        return (
            gather(limits, &steps.steps.weight, steps.count, sizeof(Step)),
            gather(limits, &steps.steps.profit, steps.count, sizeof(Step)),
            gather(limits, &steps.steps.bound, steps.count, sizeof(Step)),
            gather(limits, &steps.steps.source, steps.count, sizeof(Step)),
            gather(limits, &lineup.items.index, lineup.count, sizeof(Item)),
            *export_trail(limits, &folding),
        )
    finally:
        unwind(&limits.run, since)


def sum_nodes(nodes, by_move):
    """Each node's total of a number for each move."""
    cdef Limits limits = Limits(memory_limit=1 << 62)
    cdef Trail trail
    trail.nodes, trail.node_count = <Node*>data_of(nodes, 4), len(nodes)
    trail.move_count = len(by_move)
    cdef i64* sums = sum_by_node(&limits.run, &trail, int64_data(by_move))
    limits.finish(-1 if sums == NULL else 0)
    return gather(limits, sums, trail.node_count, sizeof(i64))
