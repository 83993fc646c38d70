"""Mao's scheme on input that no early bound settles: its growth, and what each part is worth."""

import math
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from unittest.mock import patch

import climb
import numpy as np
import plots
from families import Case, generate
from harness import best_time, knapfast_seconds, race
from tables import duration, table

import knapfast
from knapfast._scheme import approximate, exchange

# As many items as 1/eps, sixteen times too many to fit, and a capacity between two lattice points.
LATTICE = climb.Shape(
    items=2 / 3, lightest=0.25, spread=0.25, steps=0.77, spare=0.8, blur=0.8, noise=0.74, bend=0.5,
    shift=0, strays=0, second=0,
)  # fmt: skip
# The tree's budget and the crowd at which the exchange begins.
ROUTES = {
    "tree alone": (1e30, math.inf),
    "table alone": (0, math.inf),
    "exchange and table": (0, exchange.CROWD),
    "as chosen": (approximate.TREE_BUDGET, exchange.CROWD),
}


def scheme_seconds(case: Case, eps: float, limit: float) -> float:
    knapfast.solve(*like_weights(500, 50, 0)[1:], method="mao")  # loads all that it needs
    return knapfast_seconds(case, eps, limit, solver="knapfast mao")


def classical_seconds(case: Case, eps: float, limit: float) -> float:
    """In a process of its own, since it knows no time limit."""
    return race(["classical"], [case], eps, limit / 2)["classical"][0].seconds


def growth(options: Namespace) -> str:
    """Time against 1/eps, and the power of 1/eps that fits it best."""
    sizes = [max(round(share / options.eps), 4) for share in (0.02, 0.05, 0.1, 0.2, 0.5, 1)]
    series, rows = {}, []
    for solver, timer in (("knapfast mao", scheme_seconds), ("classical", classical_seconds)):
        times = [math.inf] * len(sizes)
        for k, size in enumerate(sizes):
            case = climb.instance(LATTICE, 1 / size, options.seed)
            times[k] = timer(case, 1 / size, options.long_limit)
            if math.isinf(times[k]):
                break
        done = sum(map(math.isfinite, times))
        power = (
            f"{np.polyfit(*np.log([sizes[:done], times[:done]]), 1)[0]:.2f}" if done > 1 else "–"
        )
        series[f"{solver}, exponent {power}"] = sizes[:done], times[:done]
        rows.append([solver, *map(duration, times), power])
    plots.powers(series, options.output / "scheme.png")
    return table(["n = 1/eps =", *(f"{size:,}" for size in sizes), "fitted exponent"], rows)


def like_weights(count: int, fitting: int, seed: int) -> Case:
    """Varied profits, and weights so alike that the capacity leaves nearly a whole item's room."""
    rng = np.random.default_rng(seed)
    profits = rng.integers(10**6, 2 * 10**6, count)
    weights = 10**9 + rng.integers(0, 10**9 // (16 * fitting), count)
    return Case(f"like weights, n={count}", profits, weights, (fitting + 1) * 10**9 - 1)


def jobs(options: Namespace) -> Iterator[tuple[str, Callable[[], object]]]:
    """Solves and curves at ten times the gap."""
    eps, seed = min(10 * options.eps, 0.1), options.seed
    size = round(1 / eps)
    settings = {"eps": eps, "method": "mao", "time_limit": options.long_limit / 2}
    for case in (
        like_weights(100 * size, size // 3, seed),
        like_weights(3 * size, size // 3, seed),
        climb.instance(LATTICE, eps, seed)._replace(name=f"lattice, n={size}"),
    ):
        yield f"solve: {case.name}", partial(knapfast.solve, *case[1:], **settings)
    case = like_weights(30 * size, size // 3, seed)
    yield (
        f"curve: {case.name}",
        partial(knapfast.profit_curve, *case[1:3], max_capacity=case[3], **settings),
    )
    for family, count in (("subset sum", size // 3), ("uncorrelated", 3 * size)):
        case = generate(family, count, seed=seed)
        yield f"curve: {case.name}", partial(knapfast.profit_curve, *case[1:3], **settings)


def seconds_by_route(job: Callable[[], object], budget: float, crowd: float) -> float:
    """A job's time with the scheme steered; infinite if it meets a limit."""
    with patch.object(approximate, "TREE_BUDGET", budget), patch.object(exchange, "CROWD", crowd):
        try:
            result, seconds = best_time(job)
        except knapfast.LimitReached:
            return math.inf
    return math.inf if getattr(result, "status", "").endswith("limit") else seconds


def scheme(options: Namespace) -> Iterator[str]:
    """Time against 1/eps beside the classical scheme; then the tree against the other routes."""
    yield growth(options)
    rows = [
        [name, *(duration(seconds_by_route(job, *route)) for route in ROUTES.values())]
        for name, job in jobs(options)
    ]
    yield table(["", *ROUTES], rows)
