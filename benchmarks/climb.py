"""Searches for slow input by hill-climbing over a generator's parameters.

`python benchmarks/climb.py` climbs, and prints the slowest shapes. It counts operations, so a climb
is repeatable. Shapes scale with eps, so it can climb at a coarse one where each solve is quick.
The section `slowest` times the worst that it has found.
"""

import argparse
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from families import Case
from harness import best_time
from tables import duration, table

import knapfast

SPACING = 1_000_000_007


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


def operations(shape: Shape, eps: float, seed: int) -> int:
    """The work of the default method on a shape."""
    solution = knapfast.solve(*instance(shape, eps, seed)[1:], eps=eps)
    return sum(solution.stats["steps"].values())


def climb(eps: float, rounds: int, seed: int) -> tuple[int, Shape]:
    """Start from the slowest of some random shapes, and keep each change that makes it slower."""
    rng, size = np.random.default_rng(seed), len(Shape._fields)

    def scored(parameters: np.ndarray) -> tuple[int, Shape]:
        shape = Shape(*parameters.clip(0, 1).round(2).tolist())
        return operations(shape, eps, seed), shape

    best = max(scored(rng.random(size)) for _ in range(rounds // 2))
    for _ in range(rounds // 2):
        best = max(best, scored(best[1] + rng.normal(0, 0.15, size) * (rng.random(size) < 0.3)))
    return best


SLOWEST = {
    "two lattices": Shape(0.7, 0.29, 0.32, 0.12, 0.24, 0.6, 0.73, 0.3, 0.34, 0.8, 0.96),
    "shifted lattice": Shape(0.94, 0.51, 0.98, 0.08, 0.61, 0.38, 0.8, 0.17, 0.87, 0.54, 0.9),
}


def slowest(options: Namespace) -> Iterator[str]:
    """The slowest shapes that climbing has found."""
    rows = []
    for name, shape in SLOWEST.items():
        case = instance(shape, options.eps, options.seed)
        solve = partial(knapfast.solve, *case[1:], eps=options.eps, time_limit=options.long_limit)
        solution, seconds = best_time(solve)
        rows.append([f"{name}, {case.name}", duration(seconds if solution.success else np.inf)])
    yield table(["instance", "time"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--eps", type=float, default=1e-3)
    parser.add_argument("--rounds", type=int, default=400, help="solves in each climb")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2], help="one to a climb")
    options = parser.parse_args()
    for seed in options.seeds:
        work, shape = climb(options.eps, options.rounds, seed)
        print(f"{work * options.eps**2:.2f} / eps² operations: {shape}", flush=True)


if __name__ == "__main__":
    main()
