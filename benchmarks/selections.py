"""The sections that give `choose` and `cover` the same models as HiGHS and CP-SAT.

The first three kinds of group follow Pisinger, "A minimal algorithm for the multiple-choice
knapsack problem" (1995).
"""

import math
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from families import Case, Column, generate
from harness import best_time, profit_of
from solvers import Claim, Groups, by_cp_sat, by_highs
from tables import duration, table

import knapfast

PEERS = {"CP-SAT": by_cp_sat, "HiGHS": by_highs}
OPTIONS = 10  # in a group
TOP = 10**5
COVERED = ("uncorrelated", "weakly correlated", "inverse strongly", "subset sum", "circle")


class Model(NamedTuple):
    """A problem as knapfast is asked it, and as a peer is: to maximise under a capacity."""

    solve: Callable[..., knapfast.Selection]
    case: Case
    groups: Groups | None = None


def choice(name: str, values: Column, weights: Column, picks: int = 1, sense: int = 1) -> Model:
    """Rows of options, with a capacity a third of the way from the lightest to the heaviest."""
    ordered = np.sort(weights)
    capacity = int(2 * ordered[:, :picks].sum() + ordered[:, -picks:].sum()) // 3
    count, size = weights.shape
    return Model(
        partial(knapfast.choose, values, weights, capacity, picks=picks, minimize=sense < 0),
        Case(f"{name}, {count:,} × {size:,}", sense * values.ravel(), weights.ravel(), capacity),
        Groups(size, picks),
    )


def choices(count: int, seed: int) -> Iterator[Model]:
    """Models of about `count` options."""
    rng, shape = np.random.default_rng(seed), (max(1, count // OPTIONS), OPTIONS)
    values, weights = rng.integers(1, TOP, (2, *shape))
    yield choice("uncorrelated", values, weights)
    yield choice("subset sum", weights, weights)
    yield choice("zigzag", np.sort(values), np.sort(weights))
    bits, numbers = np.arange(2, 2 + OPTIONS), rng.integers(100, TOP // 10, (shape[0], 1))
    losses = (10 ** rng.uniform(6, 9, (shape[0], 1)) / 4.0**bits).astype(np.int64)
    yield choice("bit widths", losses, numbers * bits, sense=-1)
    salaries = weights.reshape(5, -1)
    points = salaries + values.reshape(5, -1) // 5
    yield choice("line-up, 2 picks", points, salaries, picks=2)


def covers(count: int, seed: int) -> Iterator[Model]:
    for family in COVERED:
        name, costs, weights, demand = generate(family, count, seed=seed)
        yield Model(
            partial(knapfast.cover, costs, weights, demand), Case(name, -costs, -weights, -demand)
        )


def value_of(claim: Claim, model: Model) -> int | None:
    """The claimed items' value to a peer, or None if they break a constraint."""
    if model.groups:
        rows = np.asarray(claim.items, np.intp) // model.groups.size
        taken = np.bincount(rows, minlength=len(model.case.weights) // model.groups.size)
        if (taken != model.groups.picks).any():
            return None
    return profit_of(claim, model.case)


def compare(model: Model, eps: float, limit: float) -> list[float]:
    """The seconds of knapfast and of each peer; infinite unless it finished and was right."""
    ours, seconds = best_time(partial(model.solve, eps=eps, time_limit=limit))
    runs = [(Claim(ours.items, ours.success), seconds)]
    runs += [
        best_time(partial(peer, model.case, eps, limit, model.groups)) for peer in PEERS.values()
    ]
    values = [value_of(claim, model) for claim, _ in runs]
    best = max((value for value in values if value is not None), default=0)
    bound = ours.bound if model.case.profits.min() >= 0 else -ours.bound
    if values[0] is None or bound < best:
        raise SystemExit(f"knapfast is wrong on {model.case.name} at eps={eps}")

    def right(value: int | None) -> bool:
        return value is not None and best - value <= eps * max(abs(best), abs(value))

    return [
        seconds if claim.finished and right(value) and seconds <= limit else math.inf
        for (claim, seconds), value in zip(runs, values, strict=True)
    ]


def times_of(models: Iterable[Model], options: Namespace) -> str:
    for peer in PEERS.values():  # loads it
        peer(generate("uncorrelated", 5), 0.1, 10)
    rows = (
        [model.case.name, *map(duration, compare(model, options.eps, options.time_limit))]
        for model in models
    )
    return table(["model", "knapfast", *PEERS], rows)


def choose(options: Namespace) -> Iterator[str]:
    """Five kinds of groups, at the two largest sizes."""
    models = (model for count in options.sizes[-2:] for model in choices(count, options.seed))
    yield times_of(models, options)


def cover(options: Namespace) -> Iterator[str]:
    """Five families, with half the total weight as the demand, at the middle size."""
    yield times_of(covers(options.sizes[len(options.sizes) // 2], options.seed), options)
