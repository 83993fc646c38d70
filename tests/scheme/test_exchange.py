import itertools
import math
from collections import Counter

import numpy as np
import pytest

from knapfast._runtime.limits import Limits
from knapfast._scheme import rows
from knapfast._scheme.exchange import best_exchange, find_head, plan_exchange
from knapfast._scheme.groups import Group
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.task import Task
from knapfast.geometry._unions import Unions


def fewest_left(classes, removable):
    """D by its definition."""
    kept = max(len(classes) - removable, 0)
    return min(len(set(rest)) for rest in itertools.combinations(classes, kept))


@pytest.mark.parametrize("chunk", [1, 100])
def test_the_head_is_the_longest_prefix_of_its_diversity(chunk, monkeypatch):
    monkeypatch.setattr(rows, "CHUNK", chunk)
    rng = np.random.default_rng(chunk)
    for _ in range(60):
        classes, (diversity, removable) = rng.integers(0, 7, 12), rng.integers([1, 0], 5)
        measures = [fewest_left(classes[:i].tolist(), removable) for i in range(13)]
        end, counts = find_head(classes, 7, diversity, removable, Limits())
        assert set(np.diff(measures)) <= {0, 1}
        assert end == max(i for i, measure in enumerate(measures) if measure <= diversity)
        assert counts.tolist() == np.bincount(classes[:end], minlength=7).tolist()


def profit_sets(low, high, count, rng):
    """Distinct profits: at random, at either end, and in even steps, whose sums leave most gaps."""
    yield rng.choice(np.arange(low, high + 1), count, replace=False).tolist()
    yield range(low, low + count)
    yield range(high, high - count, -1)
    yield range(low, high + 1, (high - low) // (count - 1))[:count]


@pytest.mark.parametrize(("low", "high"), [(100, 199), (1000, 1999), (1000, 1400)])
def test_unused_profits_can_replace_any_tail_just_over_the_cap(low, high):
    rng, cap, tested = np.random.default_rng(0), 200 * low, 0
    for diversity, allowance in itertools.product((30, 50, 90, 300), (0, 40, 400, 4000)):
        exchange = best_exchange(low, high, diversity, cap, allowance, Limits())
        if exchange is None or diversity > high - low:
            continue
        assert exchange.loss <= allowance
        gap = exchange.loss // max(cap // (exchange.tail_cap + 1), 1)
        for profits in profit_sets(low, high, diversity, rng):
            sums = 1
            for profit in profits:
                sums |= sums << profit
            for target in range(exchange.tail_cap + 1, min(exchange.tail_cap + high, cap) + 1):
                assert sums >> max(target - gap, 0) & ((2 << min(gap, target)) - 1)
            tested += 1
    assert tested >= 8


def least_weights(items, cap):
    """The least weight of each exact profit up to the cap."""
    least = np.full(cap + 1, 2**60)
    least[0] = 0
    for weight, profit in items:
        least[profit:] = np.minimum(least[profit:], least[:-profit] + weight)
    return least


@pytest.mark.parametrize("seed", range(4))
def test_capping_the_tail_loses_no_more_than_the_exchange_says(seed):
    rng, low, high, most_items = np.random.default_rng(seed), 64, 127, 60
    cap, profits = most_items * low, rng.integers(low, high + 1, 900)
    items = np.column_stack([profits * 10**4 + rng.integers(0, 10**seed + 1, 900), profits])
    items = items[np.argsort(items[:, 0] / items[:, 1], kind="stable")]
    exchange = plan_exchange(low, high, range(2, 64), cap, 30, Limits())
    end, _ = find_head(items[:, 1] - low, 64, exchange.diversity, most_items, Limits())
    assert end < len(items) and 2 * exchange.tail_cap <= cap
    head, capped = least_weights(items[:end], cap), np.full(cap + 1, 2**60)
    for profit, weight in enumerate(least_weights(items[end:], exchange.tail_cap)):
        capped[profit:] = np.minimum(capped[profit:], head[: cap + 1 - profit] + weight)
    for profit, weight in enumerate(least_weights(items, cap)):
        assert capped[max(profit - exchange.loss, 0) : profit + 1].min() <= weight


@pytest.mark.parametrize("low", [10**3, 10**4, 10**5])
def test_the_papers_diversity_leaves_a_tail_of_about_the_root(low):
    most_items = low
    diversity = low * low.bit_length() // math.isqrt(most_items)
    exchange = best_exchange(low, 2 * low - 1, diversity, most_items * low, most_items, Limits())
    assert exchange.tail_cap // low <= 2 * math.isqrt(most_items)


def test_the_ledger_passes_on_what_is_unused_and_cannot_be_overdrawn():
    ledger = Ledger(100)
    ledger.charge("first", 10)
    assert (ledger.spent, ledger.share(1, 3), ledger.share()) == (10, 30, 90)
    with pytest.raises(AssertionError, match="second lost 91"):
        ledger.charge("second", 91)


@pytest.mark.parametrize("seed", range(8))
def test_a_whole_group_is_within_its_ledger_at_every_capacity(seed):
    """The tail is barely less efficient than the head, so the best sets want much of it."""
    rng, limits = np.random.default_rng(seed), Limits()
    profits = np.sort(rng.integers(150, 300, 700))
    weights = profits * 1000 + rng.integers(0, 4**seed + 1, 700)
    items, capacity = np.column_stack([weights, profits, np.arange(700)]), 150_000 * 90
    task = Task(capacity, 150 * 90, Ledger(10**6), Unions(limits), Counter())
    group = Group(items, task.most_items(items), 150 + 60 * seed, task)
    staircases, rare = group.solve()
    assert task.stats["tail_items"]
    least = least_weights(np.concatenate(rare)[:, :2], task.cap)
    for staircase in staircases:
        before = least.copy()
        for weight, profit, _ in staircase[staircase[:, 1] <= task.cap]:
            least[profit:] = np.minimum(least[profit:], before[: len(least) - profit] + weight)
    found = np.minimum.accumulate(least[::-1])[::-1]
    exact = least_weights(items[:, :2], task.cap)
    for profit in np.flatnonzero(exact <= capacity):
        assert found[max(profit - group.ledger.spent, 0)] <= exact[profit]
