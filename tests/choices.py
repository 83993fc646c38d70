"""Random problems with groups, and their exact answers by enumeration."""

import itertools
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from steering import steered

KINDS = ("uncorrelated", "weak", "strong", "sums", "ties")


class Choices(NamedTuple):
    profits: np.ndarray
    weights: np.ndarray
    groups: np.ndarray  # rows of begin, end, least, most


def numbers(rng, kind, count, top):
    weights = rng.integers(0, top, count, endpoint=True)
    if kind == "uncorrelated":
        return rng.integers(0, top, count, endpoint=True), weights
    if kind == "weak":
        return np.maximum(0, weights + rng.integers(-1 - top // 50, 2 + top // 50, count)), weights
    if kind == "strong":
        return weights + (1 + top // 20) * (weights * 5 // (top + 1)), weights
    if kind == "sums":
        return weights * 2, weights * 2
    return rng.integers(0, 4, count) * (1 + top // 4), weights // (1 + top // 4) * (1 + top // 5)


def draw(rng, group_count, widest, top, most_picks=1, kind=None):
    """Groups of any picks up to `most_picks` (0: exactly one), with numbers of any signs."""
    sizes = rng.integers(0 if most_picks else 1, widest, group_count, endpoint=True)
    ends = sizes.cumsum()
    picks = np.sort(rng.integers(0, most_picks, (group_count, 2), endpoint=True))
    picks[:, 1] = np.maximum(picks[:, 1], rng.random(group_count) < 0.9)
    picks = np.minimum(picks, sizes[:, None]) if most_picks else np.ones_like(picks)
    profits, weights = numbers(rng, kind or rng.choice(KINDS), int(sizes.sum()), top)
    profits = profits - rng.choice([0, top // 2, profits.max(initial=0)])
    weights = weights - rng.choice([0, 0, top // 2])
    return Choices(profits, weights, np.column_stack([ends - sizes, ends, picks]))


def undominated(weights, profits):
    order = np.lexsort((-profits, weights))
    weights, profits = weights[order], profits[order]
    rises = np.r_[True, profits[1:] > np.maximum.accumulate(profits)[:-1]]
    return weights[rises], profits[rises]


def exact_staircase(problem):
    """(weights, profits) of the undominated choices, from every subset of every group."""
    weights = profits = np.zeros(1, np.int64)
    for begin, end, least, most in problem.groups.tolist():
        subsets = [
            list(subset)
            for size in range(least, most + 1)
            for subset in itertools.combinations(range(begin, end), size)
        ]
        weights, profits = undominated(
            np.add.outer(weights, [problem.weights[s].sum() for s in subsets]).ravel(),
            np.add.outer(profits, [problem.profits[s].sum() for s in subsets]).ravel(),
        )
    return weights, profits


def solve_checked(problem, capacity, eps, optimum=None, offset=0, **switches):
    """Solve, and check the picks, the totals, the bound and the certificate."""
    profits, weights, groups = problem
    found = steered(profits, weights, capacity, eps, groups=groups, offset=offset, **switches)
    running = np.r_[0, np.cumsum(found.x)]
    picks = running[groups[:, 1]] - running[groups[:, 0]]
    assert ((groups[:, 2] <= picks) & (picks <= groups[:, 3])).all()
    assert profits[found.items].sum() == found.profit <= found.upper_bound
    assert weights[found.items].sum() == found.weight <= capacity
    assert optimum is None or found.profit <= optimum <= found.least_bound
    value, bound = offset + found.profit, offset + found.upper_bound
    assert not found.success or bound - value <= Fraction(eps) * max(abs(value), abs(bound))
    assert (found.status == "optimal") == (value == bound)
    return found


def staircase_by_count(problem):
    """The same as `exact_staircase` for larger groups, with a list for each number taken."""
    whole = np.zeros(1, np.int64), np.zeros(1, np.int64)
    for begin, end, least, most in problem.groups.tolist():
        lists = [whole]
        for option in range(begin, end):
            grown = [(w + problem.weights[option], p + problem.profits[option]) for w, p in lists]
            pairs = zip(lists[1:], grown, strict=False)
            lists = [whole, *(joined(pair) for pair in pairs), grown[-1]][: most + 1]
        whole = joined(lists[least:])
    return whole


def joined(staircases):
    return undominated(*map(np.concatenate, zip(*staircases, strict=True)))


def some_capacity(rng, staircase):
    """(capacity, optimum) at a step or just before the next, where an error would show."""
    weights, profits = staircase
    at = rng.integers(len(weights))
    last = weights[at + 1] - 1 if at + 1 < len(weights) else weights[at] + 5
    return int(rng.choice([weights[at], last])), int(profits[at])


def equal_groups(profits, weights, size, least=1, most=1):
    begins = np.arange(0, len(profits), size)
    picks = np.tile([least, most], (len(begins), 1))
    return Choices(profits, weights, np.c_[begins, begins + size, picks])
