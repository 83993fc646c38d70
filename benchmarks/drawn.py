"""The section on problems drawn at random, so that no family can be tuned to.

A draw crosses a model with a kind of weights and a kind of values, in cents. HiGHS gets the same.
"""

import math
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from families import Column
from harness import best_time
from tables import duration, table

import knapfast

DRAWS = 600  # for each model
PEER_DRAWS = 10  # of those
WEIGHTS: dict[str, Callable[[np.random.Generator, int], Any]] = {
    "heavy tail": lambda rng, n: 10 + 10 * rng.pareto(1.2, n),
    "two humps": lambda rng, n: 1 + abs(rng.normal(rng.choice([40, 900], n), rng.choice([1, 30]))),
    "pallets": lambda rng, n: rng.choice([40, 60, 80, 120], n) * rng.integers(1, 9, n) + 25,
    "tensors": lambda rng, n: 2.0 ** rng.integers(3, 14, n) * rng.choice([1, 3], n),
    "quarter hours": lambda rng, n: 15 * rng.integers(1, 33, n) + rng.choice([0, 0, 0, 5, -5], n),
    "ending in 95": lambda rng, n: 5 * rng.integers(1, 60, n) - 0.05,
    "a dozen sizes": lambda rng, n: rng.choice(rng.uniform(20, 3000, 12), n) + rng.random(n),
}
VALUES: dict[str, Callable[[np.random.Generator, Any], Any]] = {
    "unrelated": lambda rng, w: rng.uniform(1, 100, len(w)),
    "the weight": lambda rng, w: w,
    "its root": lambda rng, w: 10 * np.sqrt(w),
    "its square": lambda rng, w: w * w / w.mean(),
    "tiers": lambda rng, w: w * (1 + 0.1 * np.searchsorted(np.quantile(w, [0.3, 0.6, 0.9]), w)),
    "two rates": lambda rng, w: w * rng.choice([1, 1.05], len(w)),
    "a noisy fee": lambda rng, w: (w + 0.1 * w.mean()) * rng.normal(1, 1e-3, len(w)),
}
MODELS = ("items", "copies", "cover", "one pick each", "several picks", "a total of picks")


class Draw(NamedTuple):
    function: str
    values: Column
    weights: Column
    amount: int  # the capacity or the demand
    options: dict[str, Any]


def in_model(model: str, values: Column, weights: Column, amount: int, seed: int) -> Draw:
    """The items as a feasible problem of this model, whose sets weigh about `amount`."""
    rng, count = np.random.default_rng(seed), len(weights)
    taken = int(np.clip(amount / weights.mean(), 2, count // 3))
    if model in ("items", "copies", "cover"):
        options = {} if model == "items" else {"counts": rng.integers(1, 30, count)}
        amount = min(amount, int(weights.sum()))
        return Draw("cover" if model == "cover" else "solve", values, weights, amount, options)
    groups = taken if model == "one pick each" else int(rng.integers(1, min(taken, 8) + 1))
    picks, labels = taken // groups, np.arange(count) % groups
    lightest = sum(int(np.sort(weights[group::groups])[:picks].sum()) for group in range(groups))
    options = {"groups": labels, "picks": picks}
    if model == "a total of picks":
        options |= {"picks": (picks - 1, picks + 1), "total_picks": picks * groups}
    return Draw("choose", values, weights, max(amount, lightest), options)


def draw(model: str, most: int, seed: int) -> Draw:
    """From 20 to `most` items, of which from 2 to a third are taken."""
    rng = np.random.default_rng(seed)
    count = round(20 * (most / 20) ** rng.random())
    weights = WEIGHTS[rng.choice(list(WEIGHTS))](rng, count)
    values = VALUES[rng.choice(list(VALUES))](rng, weights)
    values, weights = (np.ceil(100 * column).astype(np.int64) for column in (values, weights))
    return in_model(
        model, values, weights, int(weights.mean() * 2 * (count / 6) ** rng.random()), seed
    )


def by_knapfast(problem: Draw, eps: float, limit: float | None) -> Any:
    with warnings.catch_warnings(action="ignore"):
        function = getattr(knapfast, problem.function)
        return function(*problem[1:4], eps=eps, time_limit=limit, **problem.options)


def by_highs(problem: Draw, eps: float, limit: float) -> Any:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    sign, options = -1 if problem.function == "cover" else 1, problem.options
    rows = [LinearConstraint(sign * problem.weights, ub=sign * problem.amount)]
    if "groups" in options:
        ones = np.ones(len(problem.weights))
        members = csr_array((ones, (options["groups"], np.arange(len(ones)))))
        rows.append(LinearConstraint(members, *np.broadcast_to(options["picks"], 2)))
        if "total_picks" in options:
            rows.append(LinearConstraint(ones, options["total_picks"], options["total_picks"]))
    return milp(
        -sign * problem.values,
        constraints=rows,
        integrality=1,
        bounds=Bounds(0, options.get("counts", 1)),
        options={"mip_rel_gap": eps, "time_limit": limit},
    )


def seconds_of(problem: Draw, peer: bool, eps: float, limit: float) -> list[float]:
    """knapfast's time and perhaps HiGHS's; infinite if unfinished. Our bound must cover its set."""
    ours, seconds = best_time(lambda: by_knapfast(problem, eps, limit), repeat=0)
    times = [seconds if ours.success else math.inf]
    if peer:
        theirs, seconds = best_time(lambda: by_highs(problem, eps, limit), repeat=0)
        times.append(seconds if theirs.success and seconds <= limit else math.inf)
        x, sign = (
            np.round(theirs.x if theirs.success else ours.x),
            1 - 2 * (problem.function == "cover"),
        )
        bound = ours.upper_bound if problem.function == "solve" else ours.bound
        if sign * (problem.weights @ x - problem.amount) <= 0 < sign * (problem.values @ x - bound):
            raise SystemExit(f"knapfast is wrong on {problem}")
    return times


def drawn(options: Namespace) -> Iterator[str]:
    """Every model, with HiGHS on the first few draws of each."""
    most, rows = options.sizes[-1], []
    draws = min(DRAWS, most)
    by_highs(draw("items", 20, 0), 0.1, 10)  # loads it
    for model in MODELS:
        runs = [
            seconds_of(
                draw(model, most, options.seed + k), k < PEER_DRAWS, options.eps, options.time_limit
            )
            for k in range(draws)
        ]
        ours, theirs = sorted(run[0] for run in runs), [run[1] for run in runs[:PEER_DRAWS]]
        spread = median(ours), ours[draws * 99 // 100 - 1], ours[-1]
        finished = [f"{sum(map(math.isfinite, times))}/{len(times)}" for times in (ours, theirs)]
        rows.append(
            [model, finished[0], *map(duration, spread), finished[1], duration(median(theirs))]
        )
    header = ["model", "finished", "median", "99 in 100", "slowest", "HiGHS finished", "its median"]
    yield table(header, rows)
