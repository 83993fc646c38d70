"""Folded curves, and the items of their steps."""

from typing import Any, NamedTuple

import numpy as np

from knapfast._runtime.results import Integers


def running_sums(values: Integers) -> Integers:
    """The sums of all prefixes, the empty one first."""
    return np.concatenate([np.zeros(1, np.int64), np.cumsum(values)])


class FoldedFront(NamedTuple):
    """A Front whose steps are nodes of the fold's trail or greedy prefixes."""

    weights: Integers
    profits: Integers
    bounds: Integers
    sources: Integers  # of each step: a node, or minus a position in `order`
    order: Integers  # the items by efficiency, and then those of the detours
    detours: Integers  # where each begins in `order`, and the prefix that it adds to; (0, 0) first
    nodes: Any  # with `fields`, the trail: see _runtime/trail.pxd
    fields: Integers
    names: Integers  # for each name on the trail, where its items begin and end in `members`
    members: Integers

    def items(self, step: int) -> Integers:
        """The indices of a step's items."""
        from knapfast._fold._native import names_at

        node = int(self.sources[step])
        if node <= 0:
            begin, prefix = self._detours_to(-node)
            return np.append(self.order[:prefix], self.order[begin:-node])
        begins, ends = self.names[names_at(self.nodes, self.fields, node)].T
        sizes = ends - begins
        offsets = np.repeat(ends - np.cumsum(sizes), sizes)
        return self.members[offsets + np.arange(len(offsets))]

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of these values over its items."""
        from knapfast._fold._native import sum_nodes

        positions, folded = np.maximum(-self.sources, 0), self.sources > 0
        sums = running_sums(values[self.order[: positions.max()]])
        begins, prefixes = self._detours_to(positions)
        totals: Integers = sums[prefixes] + (sums[positions] - sums[begins])
        if folded.any():
            begins, ends = running_sums(values[self.members])[self.names].T
            totals[folded] = sum_nodes(self.nodes, self.fields, ends - begins)[self.sources[folded]]
        return totals

    def _detours_to(self, positions: Any) -> Any:
        return self.detours[self.detours[1:, 0].searchsorted(positions)].T


class GroupFront(NamedTuple):
    """A Front of choices from groups, each step of which is the lightest choice with some changes.

    Options are numbered as in the normal form. Change k takes option k, and change ~k drops it.
    """

    weights: Integers
    profits: Integers
    bounds: Integers
    changes: FoldedFront  # its items are changes
    lightest: Integers  # the options of the first step
    origins: Integers  # of each option: the caller's index, or -1 for a blank

    def items(self, step: int) -> Integers:
        """The caller's indices of a step's options."""
        changes = np.concatenate([self.lightest, self.changes.items(step)])
        toggles = np.bincount(np.maximum(changes, ~changes))  # taken and dropped by turns
        taken = self.origins[np.flatnonzero(toggles % 2)]
        return taken[taken >= 0]

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of these values over its options."""
        by_option = np.append(values, 0)[self.origins]
        by_change = np.concatenate([by_option, -by_option[::-1]])
        return self.changes.totals(by_change) + int(by_option[self.lightest].sum())
