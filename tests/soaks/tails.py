"""Solves and curves of the scheme in which the greedy exchange splits off a tail, against a table.

Case k draws instances until a solve has a tail, and checks every one of them.
"""

import itertools
from contextlib import contextmanager
from fractions import Fraction
from unittest.mock import patch

import numpy as np
from oracles import assert_valid

from knapfast._runtime.native import Limits
from knapfast._scheme import approximate, curve_scheme, exchange, lots, solve_scheme

CASES = 1000


def least_weights(profits, weights, cap):
    """For each profit up to the cap, the least weight that reaches it."""
    least = np.full(cap + int(profits.max()) + 1, 2**62)
    least[0] = 0
    for profit, weight in zip(profits.tolist(), weights.tolist(), strict=True):
        np.minimum(least[profit:], least[:-profit] + weight, out=least[profit:])
    return np.minimum.accumulate(least[::-1])[::-1]


def draw(rng):
    """Far more items than fit, of many profits, and a capacity that no set comes close to filling.

    The weights are just over a few multiples of a step, and the profits spread around them.
    """
    fitting, low = int(rng.integers(30, 60)), int(rng.integers(20, 120))
    count, step = fitting * int(rng.integers(8, 16)), 10**9
    multiples = rng.choice([[1], [1], [1, 2], [2, 3]][rng.integers(4)], count)
    profits = (multiples * low * rng.uniform(1, rng.uniform(1.5, 2.4), count)).astype(np.int64)
    weights = multiples * step + rng.integers(0, step // (64 * fitting), count)
    return profits, weights, (fitting * int(multiples.max()) + 1) * step - 1


def check_curve(front, least, eps):
    """The front's bounds hold at every weight where the best profit rises, and prove the ratio."""
    steps = np.searchsorted(front.weights, least, "right") - 1
    assert (front.bounds[steps] >= np.arange(len(least))).all()
    assert all(
        profit >= (1 - Fraction(eps)) * bound
        for profit, bound in zip(front.profits.tolist(), front.bounds.tolist(), strict=True)
    )


@contextmanager
def exchanging(rare_to_tree, few_for_bands=10**9):
    """Insists on the exchange, which input small enough for an oracle would seldom need."""
    tree_work = 0 if rare_to_tree else approximate.TREE_WORK
    with (
        patch.multiple(approximate, TREE_BUDGET=0, TREE_WORK=tree_work),
        patch.multiple(exchange, EXCHANGE_WORK=0),
        patch.multiple(lots, FEW_FOR_BANDS=few_for_bands),
    ):
        yield


def run_case(number):
    for attempt in itertools.count():
        rng = np.random.default_rng([number, attempt])
        profits, weights, capacity = draw(rng)
        cap = int(capacity * (profits / weights).max()) + 1
        least, eps = least_weights(profits, weights, cap), 10 ** rng.uniform(-3, -2)
        least = least[least <= capacity]
        with exchanging(rare_to_tree=number % 8 == 1, few_for_bands=10**9 if attempt % 2 else 20):
            answer = solve_scheme(profits, weights, capacity, eps, Limits())
            assert_valid(answer, profits, weights, capacity, len(least) - 1, eps)
            if not answer.stats.get("tail_items"):
                continue
            if number % 8 == 0:
                front = curve_scheme(profits, weights, capacity, 3 * eps, Limits())
                check_curve(front, least, 3 * eps)
                assert (front.totals(weights) == front.weights).all()
                assert (front.totals(profits) == front.profits).all()
        return f"a solve with a tail, of {answer.stats['levels']} levels"
