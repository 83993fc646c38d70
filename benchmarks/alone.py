"""The sections that time knapfast by itself: its steps' worth, calls, point sets and curves."""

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
from knapfast._model.native import solve_integers
from knapfast._runtime.native import Limits
from knapfast._search.steps import STEP_NAMES
from knapfast.geometry import MonotonePointSet

NEEDED_STEPS = ("greedy", "reduction", "core", "scheme")
OPTIONAL_STEPS = [name for name in STEP_NAMES if name not in NEEDED_STEPS]


def time_without(skip: tuple[str, ...], case: Case, limit: float, eps: float = 0) -> float:
    """The seconds of a solve that leaves out these steps; infinite if it does not finish."""
    solve = partial(solve_integers, knapfast.Solution, *case[1:], eps, skip=skip)
    solution, seconds = best_time(lambda: solve(Limits(limit)))
    return seconds if solution.success else math.inf


def steps(options: Namespace) -> Iterator[str]:
    """Exact solves with each optional step left out in turn."""
    limit = options.time_limit / 4
    grid = itertools.product([*STANDARD, "parabola"], options.sizes[:2], (10**3, 10**5, 10**7))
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
    count = 1000 * max(options.sizes)
    large = generate("uncorrelated", count, seed=options.seed)
    ratios = large.profits / large.weights
    rows = [column[: count // 2].reshape(-1, 5) for column in (large.profits, large.weights)]
    choose = partial(knapfast.choose, *rows, int(rows[1].sum()) // 10)
    many = partial(knapfast.solve_many, medium, eps=0)
    timed = {
        "`solve`, 20 integer items": (lambda: [knapfast.solve(*c) for c in small], len(small)),
        "`solve`, 20 float profits": (lambda: [knapfast.solve(*c) for c in duals], len(duals)),
        "`solve_many`, 20 integer items": (lambda: knapfast.solve_many(small), len(small)),
        "`solve_many`, 2,000 items, exact, 1 worker": (partial(many, workers=1), len(medium)),
        "`solve_many`, 2,000 items, exact, 2 workers": (partial(many, workers=2), len(medium)),
        f"`solve`, {count:,} items": (lambda: knapfast.solve(*large[1:]), 1),
        f"`numpy.argsort`, {count:,} floats": (partial(np.argsort, ratios), 1),
        f"`choose`, {count // 10:,} groups of 5": (choose, 1),
    }
    rounds = [[best_time(call)[1] / each for call, each in timed.values()] for _ in range(4)]
    times = map(duration, np.min(rounds, axis=0))
    yield table(["call", "time for each"], zip(timed, times, strict=True))


def pointset(options: Namespace) -> Iterator[str]:
    """The public point set, on random integers."""
    rng, count = np.random.default_rng(options.seed), 100 * max(options.sizes)
    weights, profits = rng.integers(1, 1000, (2, count)).cumsum(axis=1)
    build = partial(MonotonePointSet.from_staircase, weights, profits)
    steps = [
        MonotonePointSet.from_staircase(*rng.integers(1, 1000, (2, 100)).cumsum(1)) for _ in "ab"
    ]
    slopes = [MonotonePointSet(rng.integers(1, 1000, (200, 2)).cumsum(axis=0)) for _ in "ab"]
    timed = {
        f"`from_staircase`, {count:,} steps": build,
        "`reduce` of those, by 1% of their height": partial(build().reduce, profits[-1] // 100),
        "`convolve`, two staircases of 100 steps": partial(MonotonePointSet.convolve, *steps),
        "`convolve`, two polylines of 200 vertices": partial(MonotonePointSet.convolve, *slopes),
    }
    rows = ([name, duration(best_time(call)[1])] for name, call in timed.items())
    yield table(["`MonotonePointSet`", "time"], rows)


def curves(options: Namespace) -> Iterator[str]:
    """Whole curves at eps = 1e-3 over all families."""
    rows = []
    for count in options.sizes:
        cases = [generate(family, count, seed=options.seed) for family in [*STANDARD, *ADVERSE]]
        times = [best_time(partial(knapfast.profit_curve, *case[1:3]))[1] for case in cases]
        rows.append([count, *summary(times, math.inf)[1:]])
    yield table(["n", *SUMMARY[1:]], rows)
