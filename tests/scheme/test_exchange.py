import itertools
import math
from collections import Counter

import numpy as np
import pytest
from soaks import tails

from knapfast._runtime.native import Limits
from knapfast._scheme._native import match_pairs, most_profit
from knapfast._scheme.approximate import approximate
from knapfast._scheme.exchange import HeadTerms, find_exchange, tail_cap_after
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.lots import RARE, lot_of, profit_groups, split_rare
from knapfast._scheme.rows import efficient_first
from knapfast._scheme.table.plan import Tabulation
from knapfast._scheme.task import PassTask
from knapfast.geometry._native import Unions


def task_for(capacity, cap, allowance=0):
    return PassTask(capacity, cap, Ledger(allowance), Unions(Limits()), Counter())


def rows_of(profits):
    return np.column_stack([profits, profits, profits]).astype(np.int64)


def most_pairs(values, least, most):
    """The size of a greatest matching, by trying everything."""
    if len(values) < 2:
        return 0
    first, *rest = values
    partners = (k for k, value in enumerate(rest) if least <= value - first <= most)
    paired = (1 + most_pairs(rest[:k] + rest[k + 1 :], least, most) for k in partners)
    return max([most_pairs(rest, least, most), *paired])


def test_the_pairs_exist_and_are_at_least_half_of_the_most():
    rng = np.random.default_rng(0)
    for _ in range(150):
        values, (least, most) = np.sort(rng.integers(0, 20, 8)), np.sort(rng.integers(1, 12, 2))
        lowers = [match_pairs(values, least, most, wanted, Limits()) for wanted in range(1, 6)]
        found = lowers.index(None)
        assert found <= most_pairs(values.tolist(), least, most) <= 2 * found
        assert lowers[:found] == sorted(lowers[:found]) and set(lowers[:found]) <= set(values)


def test_no_set_within_the_slack_has_more_than_the_most_profit():
    rng = np.random.default_rng(0)
    sets = np.array(list(itertools.product((0, 1), repeat=9)))
    for slack in range(0, 60, 3):
        items = efficient_first(*rng.integers(20, 40, (2, 9)), Limits())
        shortfalls = (5 * items[:, 0] - 4 * items[:, 1]).clip(0)
        best = (sets @ items[:, 1])[sets @ shortfalls <= 4 * slack].max()
        assert best <= most_profit(items, (5, 4, slack), Limits()) < best + 40


def heads(low, high, count, rng):
    """Profits at random, at either end, in two clusters, and in steps, whose sums leave gaps."""
    yield rng.integers(low, high + 1, count)
    yield rng.integers(low, low + (high - low) // 3, count)
    yield rng.integers(high - (high - low) // 3, high + 1, count)
    yield rng.choice([low, high - low // 8], count) + rng.integers(0, low // 8, count)
    for step in (5, 16, 50):
        yield rng.choice(np.arange(low, high + 1, step), count)


def leftovers(profits, taken, rng):
    """What a solution may leave of a head, if it takes some items."""
    ascending = np.sort(profits)
    yield from (ascending[taken:], ascending[:-taken], rng.permutation(profits)[taken:])
    yield profits[np.argsort(profits % 7)][taken:]


@pytest.mark.parametrize(("low", "high"), [(100, 199), (1000, 1999), (1000, 1400)])
def test_what_is_left_of_a_head_can_replace_any_tail_just_over_the_cap(low, high):
    rng, taken, outcomes = np.random.default_rng(0), 40, Counter()
    for count, gap in itertools.product((120, 300), (0, 4, 30)):
        for profits in heads(low, high, count, rng):
            tail_cap = tail_cap_after(
                rows_of(profits), HeadTerms(high, taken, gap, 0, 20), Limits()
            )
            outcomes[tail_cap is None] += 1
            for unused in leftovers(profits, taken, rng) if tail_cap else ():
                sums = 1
                for profit in unused.tolist():
                    sums |= sums << profit
                window = sums >> (tail_cap + 1 - gap) & ((1 << (high + gap)) - 1)
                assert "0" * (gap + 1) not in format(window, f"0{high + gap}b")
    assert min(outcomes[True], outcomes[False]) >= 8


@pytest.mark.parametrize("seed", range(4))
def test_capping_the_tail_loses_no_more_than_the_exchange_says(seed):
    rng, cap = np.random.default_rng(seed), 60 * 64
    profits = rng.integers(64, 128, 600)
    items = efficient_first(profits, profits * 10**4 + rng.integers(0, 10**seed + 1, 600), Limits())
    lot = lot_of(items, cap, task_for(2**60, cap))
    exchange = find_exchange(items, lot, 30, Limits())
    assert exchange.head < len(items) and 2 * exchange.tail_cap <= cap and exchange.loss <= 30
    head, tail = (
        tails.least_weights(part[:, 1], part[:, 0], cap)[: cap + 1]
        for part in np.split(items, [exchange.head])
    )
    capped = head.copy()
    for profit in range(1, exchange.tail_cap + 1):
        capped[profit:] = np.minimum(capped[profit:], head[:-profit] + tail[profit])
    exact = tails.least_weights(items[:, 1], items[:, 0], cap)[: cap + 1]
    assert (capped[: cap + 1 - exchange.loss] <= exact[exchange.loss :]).all()


@pytest.mark.parametrize("most_items", [10**2, 10**3, 10**4])
def test_a_diverse_head_is_short_and_leaves_a_tail_of_about_the_root(most_items):
    low = 10**6
    items = rows_of(np.random.default_rng(0).integers(low, 2 * low, 8 * most_items))
    lot = lot_of(items, most_items * low, task_for(2**60, 2**60))
    exchange = find_exchange(items, lot, low // 10, Limits())
    assert exchange.head <= 4 * lot.most_items
    assert exchange.tail_cap // low <= 16 + math.isqrt(most_items)


def test_a_head_grows_until_it_is_diverse():
    rng, low = np.random.default_rng(0), 10**6
    items = rows_of(np.append(np.full(5000, low), rng.integers(low, 2 * low, 5000)))
    lot = lot_of(items, 100 * low, task_for(2**60, 2**60))
    assert 5000 < find_exchange(items, lot, low, Limits()).head <= 5000 + RARE * 100
    assert find_exchange(items[:5000], lot, low, Limits()) is None


def test_the_rare_items_are_those_of_the_emptiest_cells():
    profits = np.repeat([100, 110, 120, 130, 140], [50, 3, 60, 9, 1])
    lot = lot_of(rows_of(profits), 200, task_for(2**60, 200))
    common, rare = split_rare(lot, 0, Limits())
    assert lot.most_items == 2 and len(rare) <= RARE * 2
    assert (set(rare[:, 1]), set(common[:, 1])) == ({110, 140}, {100, 120, 130})


@pytest.mark.parametrize("octaves", [1, 4, 14])
def test_the_longest_tables_fit_the_default_memory(octaves):
    """At eps = 1e-4, from the smallest profits that greedy leaves."""
    cap, rng = 10**13, np.random.default_rng(0)
    profits = (cap // 40_000 * 2 ** (octaves * rng.random(150_000) ** 3)).astype(np.int64)
    task = task_for(cap, cap, cap // 10**4)
    task.limits.charge(400 * 2**20)  # what a million items take
    lots = [lot for _, lot in profit_groups(rows_of(profits), task)]
    assert Tabulation(lots, task.ledger.share(1, 2), task).fits


def test_the_tables_charge_covers_the_remainders_of_all_lots_together():
    cap, rng = 10**9, np.random.default_rng(0)
    profits = (cap // 64 * 32 ** rng.random(3000)).astype(np.int64)
    task = task_for(cap, cap, cap // 100)
    lots = [lot for _, lot in profit_groups(rows_of(profits), task)]
    table = Tabulation(lots, task.ledger.share(), task)
    items, classes, loss = table.classes()
    nominal = np.zeros(len(items), dtype=np.int64)
    for begin, _, pitch, multiple, _ in classes[classes[:, 0].argsort()]:
        nominal[begin:] = pitch * multiple
    remainders = items[:, 1] * table.resolution - nominal
    order = np.argsort(-remainders / items[:, 1])
    worst = order[items[order, 1].cumsum() <= cap]
    assert table.plan.prepaid and remainders.min() >= 0
    changes = sum(new - math.gcd(old, new) for old, new in itertools.pairwise(classes[:, 2]))
    assert loss // 2 < remainders[worst].sum() + changes <= loss <= table.allowance


def test_the_ledger_passes_on_what_is_unused_and_cannot_be_overdrawn():
    ledger = Ledger(100)
    ledger.charge("first", 10)
    assert (ledger.spent, ledger.share(1, 3), ledger.share()) == (10, 30, 90)
    with pytest.raises(AssertionError, match="second lost 91"):
        ledger.charge("second", 91)


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_a_pass_is_within_its_ledger_at_every_capacity(seed, route):
    """The tail is barely less efficient than the head, so the best sets want much of it."""
    rng = np.random.default_rng(seed)
    profits = rng.integers(50, 100 * (1 + seed % 2), 450 * (1 + 2 * (seed % 2)))
    weights = profits * 1000 + rng.integers(0, 16**seed + 1, len(profits))
    task = task_for(50_000 * 70, 50 * 70, 12 * seed)
    steps = approximate(efficient_first(profits, weights, task.limits), task)
    assert bool(task.stats["tail_items"]) == (route != "tree")
    least = tails.least_weights(profits, weights, task.cap)
    least = least[least <= task.capacity]
    found = steps[np.searchsorted(steps[:, 0], least, "right") - 1, 1]
    assert (np.arange(len(least)) - found).max() <= task.ledger.spent


@pytest.mark.parametrize("case", [0, 1, 2, 3, 4])
def test_solves_with_a_tail_agree_with_the_oracle(case):
    assert "with a tail" in tails.run_case(case)
