"""Totals of the caller's numbers in exact arithmetic."""

from collections import Counter
from fractions import Fraction

import numpy as np

from knapfast._numbers.columns import Column
from knapfast._numbers.scales import ratios_of
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers


def exact_total(column: Column, x: Integers, digits: int, limits: Limits | None) -> Fraction:
    """What so many copies of each entry mean together. Raises Halted on a limit."""
    items = np.flatnonzero(x)
    ratios = ratios_of(column[items].tolist(), digits, limits)
    by_denominator: Counter[int] = Counter()
    for (top, bottom), copies in zip(ratios, x[items].tolist(), strict=True):
        by_denominator[bottom] += top * copies
    terms = [Fraction(top, bottom) for bottom, top in by_denominator.items()] or [Fraction(0)]
    for k in range(len(terms) - 1):  # as a queue, so that the sizes stay balanced
        terms.append(terms[2 * k] + terms[2 * k + 1])
        words = terms[-1].denominator.bit_length() // 64
        if limits is not None and words > 64:
            limits.tick(words * words)
    return terms[-1]


def lightest_choice(weights: Column, groups: Integers) -> Integers:
    """A mark for each option of a choice of the least weight."""
    begins, ends, least, most = groups.T
    owners = np.repeat(np.arange(len(groups)), ends - begins)
    order = weights.argsort(kind="stable")
    order = order[owners[order].argsort(kind="stable")]
    ranks = np.arange(len(weights)) - begins[owners]
    x = np.zeros(len(weights), np.int64)
    x[order] = (ranks < least[owners]) | ((ranks < most[owners]) & (weights[order] < 0))
    return x
