"""A folded profit curve, and the items of its steps."""

from typing import Any, NamedTuple

import numpy as np

from knapfast._fold.curve import fold_curve, sum_nodes
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

PAGE = 32  # moves that one node records: see trail.pxd


class FoldedFront(NamedTuple):
    """A Front whose steps are nodes of the fold's trail or greedy prefixes."""

    weights: Integers
    profits: Integers
    bounds: Integers
    sources: Integers  # of each step: a node, or minus the length of a prefix of `order`
    order: Integers  # the items by efficiency
    nodes: Any  # uint32 rows of (parent, page, the moves taken from that page as bits)
    starts: Integers  # move k is the items members[starts[k]:starts[k + 1]]
    members: Integers

    def items(self, step: int) -> Integers:
        """The indices of a step's items."""
        node = int(self.sources[step])
        if node <= 0:
            return self.order[:-node].copy()
        taken: list[int] = []
        while node:
            node, page, bits = self.nodes[node].tolist()
            taken += (page * PAGE + bit for bit in range(bits.bit_length()) if bits >> bit & 1)
        moves = np.array(taken)
        firsts = self.starts[moves]
        sizes = self.starts[moves + 1] - firsts
        offsets = np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes)
        return self.members[offsets + np.arange(len(offsets))]

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of these values over its items."""
        by_move = np.diff(running_sums(values[self.members])[self.starts])
        by_node = sum_nodes(self.nodes, by_move)
        by_prefix = running_sums(values[self.order[: max(0, -int(self.sources.min()))]])
        return by_node[np.maximum(self.sources, 0)] + by_prefix[np.maximum(-self.sources, 0)]


def running_sums(values: Integers) -> Integers:
    """The sums of all prefixes, the empty one first."""
    return np.concatenate([np.zeros(1, np.int64), np.cumsum(values)])


def fold_front(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, limits: Limits
) -> FoldedFront:
    """The profit curve of usable items, each step worth 1 - eps of its bound. Raises Halted."""
    return FoldedFront(*fold_curve(profits, weights, max_capacity, eps, limits))
