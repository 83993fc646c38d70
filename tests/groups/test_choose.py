"""Choices from groups against enumeration, with each step alone and with all together."""

import numpy as np
import pytest
from choices import draw, exact_staircase, solve_checked

STEERINGS = {
    "all": {},
    "core": {"only": ["core"]},
    "paired core": {"only": ["core", "pairing", "lattice"]},
    "dense": {"only": ["dense", "reduction"]},
    "fold": {"only": ["fold"]},
}


def cases(seed, count, groups, widest, tops, most_picks):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        problem = draw(rng, rng.integers(1, groups + 1), widest, rng.choice(tops), most_picks)
        weights, profits = exact_staircase(problem)
        for at in rng.integers(0, len(weights), 3):
            last = weights[at + 1] - 1 if at + 1 < len(weights) else weights[at] + 5
            capacity = int(rng.choice([weights[at], last]))
            yield problem, capacity, int(profits[at]), float(rng.choice([0, 0, 1e-3, 0.1]))


@pytest.mark.parametrize("steering", STEERINGS)
@pytest.mark.parametrize("most_picks", [0, 1])
def test_one_pick_agrees_with_enumeration(steering, most_picks):
    tops = [9, 300] if steering == "dense" else [9, 300, 10**15]
    for problem, capacity, optimum, eps in cases(1, 100, 5, 8, tops, most_picks):
        assert solve_checked(problem, capacity, eps, optimum, **STEERINGS[steering]).success


@pytest.mark.parametrize("steering", STEERINGS)
def test_many_groups_agree_with_enumeration(steering):
    for problem, capacity, optimum, eps in cases(2, 15, 40, 20, [30, 500], 0):
        assert solve_checked(problem, capacity, eps, optimum, **STEERINGS[steering]).success


@pytest.mark.parametrize("steering", ["all", "core", "fold"])
def test_several_picks_agree_with_enumeration(steering):
    for problem, capacity, optimum, eps in cases(3, 100, 3, 8, [9, 300, 10**15], 6):
        assert solve_checked(problem, capacity, eps, optimum, **STEERINGS[steering]).success
