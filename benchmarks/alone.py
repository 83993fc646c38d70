"""The sections that time knapfast by itself: its steps' worth, call costs and curves."""

import itertools
import math
from argparse import Namespace
from collections.abc import Iterator
from functools import partial

import numpy as np
from families import ADVERSE, STANDARD, Case, generate
from harness import best_time
from tables import SUMMARY, duration, summary, table

import knapfast
from knapfast._numbers.integers import solve_integers
from knapfast._runtime.limits import Limits

OPTIONAL_STEPS = ("near", "lattice", "cut", "differencing", "bundling", "pairing", "dense", "fold")


def time_without(skip: tuple[str, ...], case: Case, limit: float) -> float:
    record, seconds = best_time(lambda: solve_integers(*case[1:], 0, False, Limits(limit), skip))
    return seconds if knapfast.Solution(record).success else math.inf


def steps(options: Namespace) -> Iterator[str]:
    """Exact solves with each optional step left out in turn."""
    limit = options.time_limit / 4
    grid = itertools.product([*STANDARD, "parabola"], options.sizes, (10**3, 10**5, 10**7))
    cases = [generate(*point, options.seed) for point in grid]
    # Case by case, so that a drift in the machine's speed falls on all variants alike.
    variants = [(), *((step,) for step in OPTIONAL_STEPS)]
    by_case = [[time_without(skip, case, limit) for skip in variants] for case in cases]
    usual, *others = np.array(by_case).T
    rows = [["nothing", *summary(usual, limit)[:3], ""]]
    for step, times in zip(OPTIONAL_STEPS, others, strict=True):
        worst = (times.clip(max=limit) / usual.clip(max=limit)).max()
        rows.append([step, *summary(times, limit)[:3], f"{worst:.1f}×"])
    yield table(["left out", *SUMMARY[:3], "worst slowdown"], rows)


def calls(options: Namespace) -> Iterator[str]:
    """The cost of very small and very large calls."""
    small = [generate("uncorrelated", 20, 1000, options.seed + k)[1:] for k in range(5000)]
    duals = [(profits / 997, weights, capacity) for profits, weights, capacity in small]
    medium = [generate("weakly correlated", 2000, seed=options.seed + k)[1:] for k in range(200)]
    large = generate("uncorrelated", 10**7, seed=options.seed)
    many = partial(knapfast.solve_many, medium, eps=0)
    timed = {
        "`solve`, 20 integer items": (lambda: [knapfast.solve(*c) for c in small], len(small)),
        "`solve`, 20 float profits": (lambda: [knapfast.solve(*c) for c in duals], len(duals)),
        "`solve_many`, 20 integer items": (lambda: knapfast.solve_many(small), len(small)),
        "`solve_many`, 2,000 items, exact, 1 worker": (partial(many, workers=1), len(medium)),
        "`solve_many`, 2,000 items, exact, 2 workers": (partial(many, workers=2), len(medium)),
        "`solve`, 10⁷ items": (lambda: knapfast.solve(*large[1:]), 1),
        "`numpy.argsort`, 10⁷ floats": (partial(np.argsort, large.profits / large.weights), 1),
    }
    rounds = [[best_time(call)[1] / count for call, count in timed.values()] for _ in range(9)]
    rows = zip(timed, map(duration, np.min(rounds, axis=0)), strict=True)
    yield table(["call", "time for each"], rows)


def curves(options: Namespace) -> Iterator[str]:
    """Whole curves at eps = 1e-3 over all families."""
    rows = []
    for count in options.sizes:
        cases = [generate(family, count, seed=options.seed) for family in [*STANDARD, *ADVERSE]]
        times = [best_time(partial(knapfast.profit_curve, *case[1:3]))[1] for case in cases]
        rows.append([count, *summary(times, math.inf)[1:]])
    yield table(["n", *SUMMARY[1:]], rows)
