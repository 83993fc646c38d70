"""Searches for slow input by hill-climbing over a generator's parameters.

`python benchmarks/climb.py` climbs, and prints the slowest shapes. It counts operations, so a climb
is repeatable. Shapes scale with eps, so it can climb at a coarse one where each solve is quick,
and then time its find at the default. The section `slowest` times the worst that it has found.
"""

import argparse
import itertools
from argparse import Namespace
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from drawn import MODELS, by_knapfast, in_model
from families import Case
from harness import best_time
from tables import duration, table

SPACING = 1_000_000_007
DEFAULT_EPS = 1e-4
PATIENCE = 20  # seconds


class Shape(NamedTuple):
    """Nearly collinear items with weights near a lattice. Each parameter is from 0 to 1."""

    items: float  # their number: 0.01 to 10 times 1/eps
    lightest: float  # 1 to 256 spacings
    spread: float  # heaviest to lightest: 1 to 256
    steps: float  # the capacity: 0.01/eps to 2/eps spacings
    spare: float  # and this part of one
    blur: float  # of the weights, relative to a spacing over the capacity
    noise: float  # of the profits, likewise
    bend: float  # of profit against weight, likewise
    shift: float  # above 0.5: added to every weight, up to one spacing
    strays: float  # above 0.5: more and more items are on a second lattice
    second: float  # its spacing: 1/4 to 4 of the first


def signed_size(parameter: float) -> float:
    """From -10 through 0 to 10, on a logarithmic scale."""
    return float(np.sign(parameter - 0.5) * 10 ** (8 * abs(parameter - 0.5) - 3))


def instance(shape: Shape, eps: float, seed: int) -> Case:
    """The instance of this shape for a gap."""
    rng = np.random.default_rng(seed)
    count = max(20, int(1000**shape.items / 100 / eps))
    steps = int(200**shape.steps / 100 / eps) + shape.spare
    units = np.floor(256 ** (shape.lightest + shape.spread * rng.random(count)))
    if shape.strays > 0.5:
        units[: int((count / 2) ** (2 * shape.strays - 1))] *= 16**shape.second / 4
    units += max(0, 2 * shape.shift - 1)
    weights = units * (1 + signed_size(shape.blur) * rng.random(count) / steps)
    bonus = signed_size(shape.noise) * rng.random(count) + signed_size(shape.bend) * np.log2(units)
    profits = weights * (1 + bonus / steps)
    columns = ((column * SPACING).astype(np.int64) for column in (profits, weights))
    return Case(f"n={count}", *columns, int(steps * SPACING))


def solved(model: str, shape: Shape, eps: float, seed: int) -> tuple[Any, float]:
    """The default method's result on a shape in a model, and its seconds."""
    problem = in_model(model, *instance(shape, eps, seed)[1:], seed)
    return best_time(lambda: by_knapfast(problem, eps, PATIENCE), repeat=0)


def climb(model: str, eps: float, rounds: int, seed: int) -> tuple[int, Shape]:
    """Start from the slowest of some random shapes, and keep each change that makes it slower."""
    rng, size = np.random.default_rng(seed), len(Shape._fields)

    def scored(parameters: np.ndarray) -> tuple[int, Shape]:
        shape = Shape(*parameters.clip(0, 1).round(2).tolist())
        return sum(solved(model, shape, eps, seed)[0].stats["steps"].values()), shape

    best = max(scored(rng.random(size)) for _ in range(rounds // 2))
    for _ in range(rounds // 2):
        best = max(best, scored(best[1] + rng.normal(0, 0.15, size) * (rng.random(size) < 0.3)))
    return best


# Shapes that climbs, or random steps from their finds, have led to; each with its seed.
SLOWEST = {
    "eight strays": (Shape(1.0, 0.11, 0.74, 0.42, 1.0, 0.76, 0.68, 0.69, 0.0, 0.6, 0.6), 6),
    "two lattices": (Shape(1.0, 0.08, 0.07, 0.11, 0.02, 0.18, 0.51, 0.99, 0.16, 0.62, 0.67), 17),
    "increasing returns": (Shape(1.0, 0.16, 0.6, 0.4, 0.98, 0.17, 0.5, 1.0, 0.68, 0.0, 0.5), 1),
    "three fit": (Shape(0.78, 0.87, 0.32, 0.51, 0.59, 0.72, 0.15, 0.28, 0.73, 0.57, 0.9), 0),
}
# And the slowest that they have found in each model, and against `method="mao"`.
SLOWEST_BY_MODEL = {
    "items": (Shape(1.0, 0.0, 0.23, 0.03, 0.92, 0.3, 0.4, 0.32, 0.69, 0.31, 0.72), 0),
    "copies": (Shape(1.0, 0.0, 0.23, 0.13, 0.92, 0.34, 0.53, 0.32, 0.69, 0.31, 0.84), 0),
    "cover": (Shape(0.89, 0.0, 0.23, 0.07, 0.87, 0.69, 0.5, 0.23, 0.61, 0.3, 0.57), 0),
    "several picks": (Shape(0.99, 0.23, 0.29, 0.83, 0.8, 0.18, 0.54, 0.61, 1.0, 0.1, 0.82), 0),
    "a total of picks": (Shape(1.0, 0.0, 0.23, 0.1, 0.67, 0.45, 0.5, 0.09, 0.74, 0.32, 0.71), 0),
}
SLOWEST_FOR_SCHEME = Shape(1.0, 0.0, 0.6, 0.72, 1.0, 0.62, 0.0, 0.42, 0.49, 0.23, 1.0), 4


def outcome(model: str, shape: Shape, eps: float, seed: int) -> list[str]:
    """The size, time, status and gap of a solve under the default memory limit."""
    result, seconds = solved(model, shape, eps, seed)
    return [f"{len(result.x):,}", duration(seconds), f"`{result.status}`", f"{result.gap:.1e}"]


def slowest(options: Namespace) -> Iterator[str]:
    """The slowest shapes that climbing has found."""
    finds = [(name, "items", *find) for name, find in SLOWEST.items()]
    finds += [(model, model, *find) for model, find in SLOWEST_BY_MODEL.items()]
    rows = ([name, *outcome(model, shape, options.eps, seed)] for name, model, shape, seed in finds)
    yield table(["instance", "items", "time", "status", "gap"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--eps", type=float, default=1e-3)
    parser.add_argument("--models", nargs="+", choices=MODELS, default=MODELS)
    parser.add_argument("--rounds", type=int, default=400, help="solves in each climb")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2], help="one to a climb")
    options = parser.parse_args()
    for model, seed in itertools.product(options.models, options.seeds):
        work, shape = climb(model, options.eps, options.rounds, seed)
        print(f"{model}, seed {seed}: {work * options.eps**2:.2f} / eps² operations for {shape}")
        print("  at the default eps:", *outcome(model, shape, DEFAULT_EPS, seed), flush=True)


if __name__ == "__main__":
    main()
