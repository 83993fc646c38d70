import random

import numpy as np
import pytest
from soaks.curves import check_front, steps_by_table

HUGE = 2**60


def draw(kind, count, rng):
    """Rows of (profit, weight) whose profits sum to under 2**62."""
    top = rng.choice([8, 100, 3000, 10**9])
    sizes = [rng.randint(1, top) for _ in range(count)]
    share = 2**61 // (count + 1)
    if kind == "uncorrelated":
        return [(rng.randint(1, top), w) for w in sizes]
    if kind == "strong":
        return [(w + top // 8, w) for w in sizes]
    if kind == "convex":
        return [(1 + w * w // top, w) for w in sizes]
    if kind == "collinear":
        return [(3 * w, 7 * w) for w in sizes]
    if kind == "ties":
        kinds = [(rng.randint(1, top), w) for w in sizes[:3]]
        return [tuple(rng.choice([1, 1, 2]) * v for v in rng.choice(kinds)) for _ in sizes]
    if kind == "unit_chords":
        return [(rng.randint(1, share), rng.randint(1, 3)) for _ in sizes]
    if kind == "huge_weights":
        return [(rng.randint(1, top), HUGE - w) for w in sizes]
    if kind == "huge_and_close":
        return [(share - rng.randint(0, 9), HUGE // 4 - rng.randint(0, 9)) for _ in sizes]
    if kind == "huge_collinear":
        return [(share // top * w + rng.randint(0, 1), HUGE // top * w) for w in sizes]
    if kind == "all_scales":
        return [
            (rng.randint(1, share >> rng.randrange(50)), HUGE >> rng.randrange(61)) for _ in sizes
        ]
    assert kind == "clusters"
    bases = [(top * 64 >> rng.randrange(5)) * (rng.random() < 0.8) for _ in sizes]
    return [(base + rng.randint(1, 20), base + rng.randint(1, 20)) for base in bases]


@pytest.fixture(
    params=[
        "uncorrelated",
        "strong",
        "convex",
        "collinear",
        "ties",
        "unit_chords",
        "huge_weights",
        "huge_and_close",
        "huge_collinear",
        "all_scales",
        "clusters",
    ]
)
def instances(request):
    """Makes seeded (profits, weights, capacity) of usable items, one for each given count."""

    def make(counts, seed=0):
        rng = random.Random(f"{request.param} {seed}")
        for count in counts:
            rows = draw(request.param, count, rng)
            total = sum(w for _, w in rows)
            capacity = min(rng.choice([total + 5, total // 2, total // 5]), 2**62 - 1)
            rows = np.array([row for row in rows if row[1] <= capacity], np.int64).reshape(-1, 2)
            profits, weights = rows.T.copy()
            profits.flags.writeable = weights.flags.writeable = False
            yield profits, weights, capacity

    return make


@pytest.fixture
def assert_front():
    return check_front


@pytest.fixture
def table_front():
    return steps_by_table
