"""The normal form keeps the optimum at every capacity, and has the shape that it promises."""

import functools

import numpy as np
from choices import Choices, draw, exact_staircase

from knapfast._fold._native import normal_form
from knapfast._runtime.native import Limits


def as_choices(rows):
    options = np.array([option for _, group in rows for option in group], np.int64).reshape(-1, 3)
    sizes = np.array([len(group) for _, group in rows], np.int64)
    ends, picks = sizes.cumsum(), np.array([picks for picks, _ in rows], np.int64)
    return Choices(options[:, 1], options[:, 0], np.c_[ends - sizes, ends, picks, picks])


@functools.cache
def cases():
    rng, found = np.random.default_rng(1), []
    for _ in range(120):
        problem = draw(rng, rng.integers(0, 4), 6, rng.choice([5, 10**15]), rng.integers(0, 6))
        weights, profits = exact_staircase(problem)
        found.append((problem, weights, profits, int(rng.choice([*weights, 2**60]))))
    return found


def test_the_staircase_is_kept_up_to_the_capacity():
    for problem, weights, profits, capacity in cases():
        rows, weight, profit = normal_form(*problem, capacity, Limits())
        got_weights, got_profits = exact_staircase(as_choices(rows))
        fits = got_weights + weight <= capacity
        assert (got_weights[fits] + weight).tolist() == weights[weights <= capacity].tolist()
        assert (got_profits[fits] + profit).tolist() == profits[weights <= capacity].tolist()
        assert normal_form(*problem, int(weights[0]) - 1, Limits()) is None


def test_options_are_ordered_unsigned_and_undominated():
    for problem, _, _, capacity in cases():
        for picks, group in normal_form(*problem, capacity, Limits())[0]:
            assert 1 <= picks <= len(group)
            assert group == sorted(group, key=lambda option: (option[0], -option[1]))
            assert group[0][0] == 0 == min(profit for _, profit, _ in group)
            for at, (_, profit, _) in enumerate(group):
                assert sum(earlier >= profit for _, earlier, _ in group[:at]) < picks
