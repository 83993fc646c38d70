"""Families shaped like people's own data, and the section that solves them exactly."""

import math
from argparse import Namespace
from collections.abc import Callable, Iterator

import numpy as np
from families import Case, Column
from harness import knapfast_seconds
from numpy.random import Generator
from tables import duration, table

Instance = tuple[Column, Column, int]
SEEDS = 3


def skewed(rng: Generator, count: int, median: float, factor: float) -> Column:
    """Positive integers, two thirds of them within this factor of the median."""
    return np.ceil(median * factor ** rng.standard_normal(count)).astype(np.int64)


def coins(rng: Generator, count: int) -> Instance:
    """Spend as much as possible of a sum, from amounts of four to nine digits."""
    amounts = (10 ** rng.uniform(3, 9, count)).astype(np.int64)
    return amounts, amounts, int(amounts.sum()) * 2 // 5


def invoices(rng: Generator, count: int) -> Instance:
    """Find the five invoices, in cents, that a payment settles."""
    cents = skewed(rng, count, 50_000, 4)
    return cents, cents, int(rng.choice(cents, min(5, count), replace=False).sum())


def files(rng: Generator, count: int) -> Instance:
    """Fill a 50 GB disc, or take a third of the bytes if that is less."""
    sizes = skewed(rng, count, 3e8, 8)
    return sizes, sizes, min(50 * 10**9, int(sizes.sum()) // 3)


def prices(rng: Generator, count: int) -> Instance:
    """Use up a voucher that ends in 50 on prices that end in 99, each with a rebate of cents."""
    cents = 100 * rng.integers(0, 400, count) + 99
    return cents + rng.integers(0, 4, count), cents, 100 * min(50 * count, 4000) + 50


def projects(rng: Generator, count: int) -> Instance:
    """Fund a quarter of the projects' cost. All return 8%, to the cent."""
    costs = skewed(rng, count, 5e6, 3)
    return costs * 108 // 100, costs, int(costs.sum()) // 4


def tensors(rng: Generator, count: int) -> Instance:
    """Keep activations of a few shapes, some padded, that save a few amounts of work a byte."""
    sizes = rng.choice([1, 3, 4, 11, 32], count) << rng.integers(19, 25, count)
    sizes += 256 * (rng.random(count) < 0.3)
    return sizes * rng.choice([1, 8, 128], count), sizes, int(sizes.sum()) * 2 // 5


def duals(rng: Generator, count: int) -> Instance:
    """Price a cutting pattern late in column generation: proportional to nine digits."""
    widths = rng.integers(20_000, 400_000, count)
    return widths * 10**9 + rng.integers(-widths, widths), widths, 10**6


EVERYDAY: list[Callable[[Generator, int], Instance]] = [
    coins, invoices, files, prices, projects, tensors, duals,
]  # fmt: skip


def everyday(options: Namespace) -> Iterator[str]:
    """The slowest of a few exact solves, for each family and size."""

    def slowest(family: Callable[[Generator, int], Instance], count: int) -> float:
        seconds = 0.0
        for seed in range(options.seed, options.seed + SEEDS):
            case = Case(family.__name__, *family(np.random.default_rng(seed), count))
            seconds = max(seconds, knapfast_seconds(case, 0, options.time_limit))
            if math.isinf(seconds):
                break
        return seconds

    rows = (
        [family.__name__, *(duration(slowest(family, count)) for count in options.sizes)]
        for family in EVERYDAY
    )
    yield table(["family", *(f"n = {count:,}" for count in options.sizes)], rows)
