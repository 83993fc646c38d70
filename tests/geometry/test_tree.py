import itertools

import numpy as np
import pytest

from knapfast._runtime.native import Halted, Limits
from knapfast.geometry._native import OverBudget, Unions, convolve_tree, members

SHAPES = ("noise", "convex", "concave", "waves", "line", "plateaus")


def leaf(shape, count, rng):
    """The (weight, profit) steps of a staircase, without (0, 0)."""
    runs, rises, ramp = rng.integers(1, 40, count), rng.integers(1, 40, count), np.arange(count)
    if shape != "noise":
        runs = {
            "convex": 2 * count - ramp,
            "concave": count + ramp,
            "waves": 5 + abs(ramp % 26 - 13) ** 2,
            "line": rises,
            "plateaus": np.where(ramp % 17, runs, 900),
        }[shape]
        rises = rises if shape in ("line", "plateaus") else np.full(count, 20)
    return np.column_stack([runs, rises]).cumsum(axis=0)


def best_by_weight(points, capacity):
    """The greatest profit at each weight up to the capacity."""
    best = np.zeros(capacity + 1, dtype=np.int64)
    np.maximum.at(best, points[:, 0], points[:, 1])
    return np.maximum.accumulate(best)


def exact_sum(leaves, capacity):
    best, shifted = np.zeros((2, capacity + 1), dtype=np.int64)
    for steps in leaves:
        before = best.copy()
        for weight, profit in steps:
            np.add(before[: capacity + 1 - weight], profit, out=shifted[weight:])
            np.maximum(best[weight:], shifted[weight:], out=best[weight:])
    return best


def convolved(leaves, capacity, allowance, limits=None, **options):
    """The tree's staircase and loss, after checking that its points are real."""
    limits = limits or Limits()
    points, unions = np.concatenate(leaves), Unions(limits)
    starts = np.cumsum([0, *map(len, leaves)], dtype=np.int64)
    rows = np.column_stack([points, np.arange(len(points))])
    steps, loss = convolve_tree(rows, starts, capacity, allowance, unions, **options)
    assert 0 <= loss <= allowance
    assert (np.diff(steps[:, :2], axis=0) > 0).all() and (steps[:, 0] <= capacity).all()
    for weight, profit, name in steps[:: len(steps) // 10 + 1]:
        chosen = members(unions.freeze(), name, limits)
        assert len(set(np.searchsorted(starts, chosen, "right"))) == len(chosen)
        assert points[chosen].sum(axis=0).tolist() == [weight, profit]
    return steps, loss


def fitting(leaves, capacity):
    return [steps[steps[:, 0] <= capacity] for steps in leaves]


@pytest.mark.parametrize(
    "shapes", list(itertools.combinations_with_replacement(SHAPES, 2)), ids=str
)
def test_two_staircases_are_convolved_to_within_the_loss(shapes):
    rng = np.random.default_rng(0)
    leaves = [leaf(shape, 260, rng) for shape in shapes]
    for share, allowances in ((1, (0, 27, 200)), (0.6, (3, 60))):
        capacity = int(share * sum(steps[-1, 0] for steps in leaves))
        leaves = fitting(leaves, capacity)
        best = exact_sum(leaves, capacity)
        for allowance in allowances:
            steps, loss = convolved(leaves, capacity, allowance)
            assert (best - best_by_weight(steps, capacity)).max() <= loss


@pytest.mark.parametrize("seed", range(0, 8, 2))
def test_many_staircases_share_one_allowance(seed):
    rng = np.random.default_rng(seed)
    leaves = [leaf(rng.choice(SHAPES), rng.integers(30, 120), rng) for _ in range(5 + 2 * seed)]
    capacity = int(sum(steps[-1, 0] for steps in leaves) * rng.uniform(0.3, 0.6))
    leaves = fitting(leaves, capacity)
    best = exact_sum(leaves, capacity)
    for allowance in (90, 700):
        steps, loss = convolved(leaves, capacity, allowance)
        assert 0 < (best - best_by_weight(steps, capacity)).max() <= loss
        (last,), loss = convolved(leaves, capacity, allowance, best_only=True)
        assert 0 <= best[-1] - last[1] <= loss


def test_a_focus_keeps_the_solutions_within_its_slack_and_saves_work():
    rng = np.random.default_rng(3)
    leaves = [leaf("noise", 60, rng) for _ in range(16)]
    greatest_gain = sum(max(0, (steps[:, 1] - steps[:, 0]).max()) for steps in leaves)
    capacity = sum(steps[(steps[:, 1] - steps[:, 0]).argmax(), 0] for steps in leaves) - 5
    best, plain, focused = exact_sum(leaves, capacity)[-1], Limits(), Limits()
    slack = int(capacity + greatest_gain - best)
    convolved(leaves, capacity, 0, plain)
    steps, _ = convolved(leaves, capacity, 0, focused, focus=(1, 1, slack))
    assert steps[-1, 1] == best
    assert 2 * focused.work < plain.work
    assert len(convolved(fitting(leaves, 900), 900, 0, focus=(1, 1, 0))[0]) == 0


@pytest.mark.parametrize("allowance", [0, 100])
def test_coordinates_near_the_limit_scale_exactly(allowance):
    rng = np.random.default_rng(4)
    leaves = [leaf(shape, 200, rng) for shape in ("noise", "waves", "plateaus")]
    capacity = max(int(steps[-1, 0]) for steps in leaves)
    scales = np.array([(2**62 - 1) // capacity, 2**48])
    large = [steps * scales for steps in leaves]
    steps, loss = convolved(large, capacity * int(scales[0]), allowance << 48)
    found = best_by_weight(steps[:, :2] // scales, capacity)
    assert (exact_sum(leaves, capacity) - found).max() <= loss >> 48


@pytest.mark.parametrize("shape", ["noise", "line", "concave"])
def test_pairs_that_cannot_matter_are_skipped(shape):
    """All pairs of blocks would be sixteen times the work for four times the steps."""
    rng, works = np.random.default_rng(5), []
    for count in (2000, 8000):
        leaves, limits = [leaf(shape, count, rng) * 100 for _ in range(2)], Limits()
        convolved(leaves, 2**61, 1500 if shape == "concave" else 20_000, limits)
        works.append(limits.work)
    assert works[1] < 12 * works[0]


def test_a_tree_with_a_budget_leaves_most_of_the_memory():
    rng, whole = np.random.default_rng(6), Limits()
    leaves = [leaf("line", 100, rng) for _ in range(16)]
    convolved(leaves, 10**6, 0, whole)
    limits = Limits(memory_limit=whole.peak_memory)
    with pytest.raises(OverBudget):
        convolved(leaves, 10**6, 0, limits, budget=10**12)
    assert limits.reason is None


def test_a_budget_runs_out_without_halting_the_run():
    rng, limits = np.random.default_rng(6), Limits()
    leaves = [leaf("noise", 300, rng) for _ in range(4)]
    with pytest.raises(OverBudget):
        convolved(leaves, 10**6, 0, limits, budget=1000)
    assert (limits.reason, limits.memory) == (None, 0)
    convolved(leaves, 10**6, 0, limits, budget=10**12)
    limits.grant_work(1000)
    with pytest.raises(Halted):
        convolved(leaves, 10**6, 0, limits, budget=10**12)
    assert limits.reason == "out_of_work"
