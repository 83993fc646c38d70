"""Problems with groups for the fold, and the check of a folded one."""

from fractions import Fraction

import numpy as np
from choices import Choices, joined, numbers

from knapfast._fold import fold_group_front
from knapfast._runtime.native import Limits

ALL = 2**60  # a capacity that every choice fits
SENSES = ("gains", "losses", "positive", "negative", "mixed")


def rows(rng, kind, count, size, top, picks=(1, 1), sense="gains"):
    """Groups of one size. With "gains" or "losses", each group has an option worth 0."""
    profits, weights = (a.reshape(count, size) for a in numbers(rng, kind, count * size, top))
    if sense == "gains":
        profits[np.arange(count), weights.argmin(1)] = 0
    elif sense == "losses":
        profits = profits - profits.max(1, keepdims=True)
    else:
        profits = profits - {"positive": 0, "negative": profits.max(), "mixed": top // 2}[sense]
    begins = np.arange(count) * size
    groups = np.column_stack([begins, begins + size, np.tile(picks, (count, 1))])
    return Choices(profits.ravel(), weights.ravel(), groups)


def staircase_with_total(problem, total):
    """The undominated choices with so many picks in all, from a list for each number of picks."""
    lists = {0: (np.zeros(1, np.int64), np.zeros(1, np.int64))}
    for begin, end, least, most in problem.groups.tolist():
        table = {(before, 0): staircase for before, staircase in lists.items()}
        for option in range(begin, end):
            for (before, own), (weights, profits) in list(table.items()):
                if own < most and before + own < total[1]:
                    grown = weights + problem.weights[option], profits + problem.profits[option]
                    table[before, own + 1] = joined([grown, table.get((before, own + 1), grown)])
        lists = {}
        for (before, own), staircase in table.items():
            if own >= least:
                lists[before + own] = joined([staircase, lists.get(before + own, staircase)])
    return joined([staircase for picks, staircase in lists.items() if picks >= total[0]])


def some_total(rng, problem):
    """A range of picks that the groups can meet; often a single number."""
    least, most = problem.groups[:, 2:].sum(0).tolist()
    return tuple(sorted(rng.choice(rng.integers(least, most + 1, 2), 2).tolist()))


def check_options(front, problem, step, total):
    taken = np.bincount(front.items(step), minlength=len(problem.profits))
    assert taken.max(initial=0) <= 1
    assert taken @ problem.weights == front.weights[step]
    assert taken @ problem.profits == front.profits[step]
    assert total is None or total[0] <= taken.sum() <= total[1]
    begins, ends, least, most = problem.groups.T
    running = np.r_[0, taken.cumsum()]
    assert (least <= running[ends] - running[begins]).all()
    assert (running[ends] - running[begins] <= most).all()


def check_group_front(front, problem, capacity, eps, exact=None, total=None):
    """Every promise of `fold_group_front`. Without the exact steps, bounds are taken on trust."""
    assert (np.diff(front.weights) > 0).all() and (np.diff(front.profits) > 0).all()
    assert front.weights[-1] <= capacity
    if exact is not None:
        assert (front.weights[0], front.profits[0]) == (exact[0][0], exact[1][0])
        serving = np.searchsorted(front.weights, exact[0], "right") - 1
        assert (exact[1] <= front.bounds[serving]).all()
    scales = np.abs(front.profits)
    if problem.profits.min(initial=0) < 0 < problem.profits.max(initial=0):
        scales[:] = scales.max()
    top, bottom = Fraction(eps).as_integer_ratio()
    gaps = (front.bounds - front.profits).astype(object)
    assert (gaps >= 0).all() and (gaps * bottom <= scales.astype(object) * top).all()
    assert (front.totals(problem.weights) == front.weights).all()
    assert (front.totals(problem.profits) == front.profits).all()
    for step in {*range(0, len(gaps), 1 + len(gaps) // 4), len(gaps) - 1}:
        check_options(front, problem, step, total)


def check_folded(problem, exact, capacity, eps, budget=-1, total=None):
    front = fold_group_front(*problem, capacity, eps, Limits(), budget, total)
    fits = exact[0] <= capacity
    check_group_front(front, problem, capacity, eps, (exact[0][fits], exact[1][fits]), total)
    return front
