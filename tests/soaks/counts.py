"""Branching on counts in every model, against a table by weight and by number of picks.

The weights lie in a few sizes or near a lattice, and the profits near a curve, so that the LP takes
fractional numbers of items and nodes really branch.
"""

from fractions import Fraction

import numpy as np
from steering import steered, steps_of

from knapfast._runtime.native import Limits

CASES = 6000
NOTHING = -(2**62)
ALONE = {"only": ["counts"]}, {"only": ["counts", "pairing", "reduction", "lattice"]}


def draw_numbers(rng, count):
    blur = int(rng.choice([1, 3, 12]))
    weights = [
        rng.choice(rng.integers(20, 300, rng.integers(2, 6)), count),
        rng.integers(1, 8, count) * rng.integers(30, 50),
        rng.integers(1, 250, count),
    ][rng.integers(3)] + rng.integers(0, blur, count)
    bent = 200 * (weights / 200) ** rng.choice([0.8, 1, 1, 1.02, 1.6]) + rng.choice([0, 0, 30])
    scale = rng.choice([0.1, 1, 100, 2**40])
    noise = rng.integers(0, 1 + int(scale * rng.choice([0, 0.02, 3])), count)
    return (bent * scale).astype(np.int64) + noise + 1, weights


def draw_groups(rng, count, copies):
    """Rows of begin, end, least and most, and the total of picks or None."""
    groups = int(rng.choice([1, 2, 4, 9]))
    ends = np.arange(1, groups + 1) * count // groups
    begins = np.r_[0, ends[:-1]]
    picks = np.sort(rng.integers(0, 1 + rng.choice([1, 2, 10 // groups + 1]), (groups, 2)))
    picks = picks[:, [rng.integers(2), 1]] if rng.random() < 0.8 else np.ones_like(picks)
    picks = np.minimum(picks, np.add.reduceat(copies, begins)[:, None])
    total = np.sort(rng.integers(picks[:, 0].sum(), picks[:, 1].sum() + 1, 2)).tolist()
    return np.c_[begins, ends, picks], (None, tuple(total), (total[1],) * 2)[rng.integers(3)]


def shifted(table, weight, profit):
    """The table after one more pick, of a weight of either sign."""
    moved = np.roll(table, weight, -1)
    return np.where(moved > NOTHING // 2, moved + profit, NOTHING)


def best_by_weight(profits, weights, copies, groups, total):
    """(weights, the greatest profit of exactly that weight)."""
    most = int(groups[:, 3].sum())
    low, high = most * min(weights.min(), 0), most * max(weights.max(), 0)
    table = np.full((most + 1 if total else 1, high - low + 1), NOTHING)
    table[0, -low] = 0
    for begin, end, least, picks in groups.tolist():
        by_picks = [table] + [np.full_like(table, NOTHING)] * picks
        for k in np.repeat(np.arange(begin, end), np.minimum(copies[begin:end], picks)):
            for taken in range(picks, 0, -1):
                moved = np.roll(shifted(by_picks[taken - 1], weights[k], profits[k]), 1, 0)
                by_picks[taken] = np.maximum(by_picks[taken], moved)
        table = np.max(by_picks[least:], axis=0)
    rows = table[total[0] : total[1] + 1] if total else table
    return np.arange(low, high + 1), rows.max(axis=0)


def best_packed(profits, weights, copies, capacity):
    table = np.zeros(capacity + 1, np.int64)
    for k in np.repeat(np.arange(len(copies)), copies):
        table[weights[k] :] = np.maximum(table[weights[k] :], table[: -weights[k]] + profits[k])
    return int(table[-1])


def draw_case(rng):
    """(profits, weights, copies, capacity, the optimum, the model's switches)."""
    grouped, many = rng.random() < 0.6, rng.random() < 0.4
    count = int(rng.choice([14, 40, 70] if grouped else [20, 100, 600]))
    profits, weights = draw_numbers(rng, count)
    copies = rng.integers(0, rng.choice([2, 4, 30]), count) if many else np.ones(count, np.int64)
    model = {"copies": copies} if many else {}
    if not grouped:
        capacity = int(rng.integers(400, 4000))
        copies[:] = np.minimum(copies, capacity // weights)
        best = best_packed(profits, weights, copies, capacity)
        return profits, weights, copies, capacity, best, model
    profits = profits - rng.choice([0, 0, profits.max(), profits.max() // 2])
    weights = weights - rng.choice([0, 0, 100, 350])
    model["groups"], model["total_picks"] = draw_groups(rng, count, copies)
    totals, bests = best_by_weight(profits, weights, copies, model["groups"], model["total_picks"])
    reached = totals[bests > NOTHING]
    capacity = int(rng.integers(reached[0], reached[-1] + 1))
    return profits, weights, copies, capacity, int(bests[totals <= capacity].max()), model


def check(case, eps, offset=0, **switches):
    profits, weights, copies, capacity, best, model = case
    found = steered(profits, weights, capacity, eps, offset=offset, **model, **switches)
    assert ((found.x >= 0) & (found.x <= copies)).all()
    assert weights @ found.x == found.weight <= capacity
    assert profits @ found.x == found.profit <= best <= found.least_bound
    for begin, end, least, most in model.get("groups", ()):
        assert least <= found.x[begin:end].sum() <= most
    least, most = model.get("total_picks") or (0, np.inf)
    assert least <= found.x.sum() <= most
    size = max(abs(found.profit + offset), abs(found.upper_bound + offset))
    assert not found.success or found.upper_bound - found.profit <= Fraction(eps) * size
    return found


def run_case(number):
    """Check one problem with all steps, by counts alone and short of memory; the tree's size."""
    rng = np.random.default_rng(number)
    case, work = draw_case(rng), 0
    profits, weights, copies, capacity, best, model = case
    most = model["groups"][:, 3].sum() + 1 if "groups" in model else 1
    largest = (2**60 - 1) // int(max(abs(weights).max() * most, abs(capacity) + 1))
    scale = int(rng.choice([1, 1, largest]))  # the same sets fit
    case = profits, weights * scale, copies, capacity * scale + scale // 2, best, model
    for eps in (0, 10 ** rng.uniform(-5, -2)):
        offset = int(rng.choice([0, 0, -best, -2 * best]))
        for steering in ({}, *ALONE):
            found = check(case, eps, offset, **steering)
            assert found.success, number
            work = max(work, steps_of(found).get("counts", 0) // len(profits))
        limits = Limits()
        limits.fail_allocation(int(rng.integers(80)))
        check(case, eps, offset, limits=limits, **ALONE[1])
        assert limits.memory == 0
    return "no tree" if work == 0 else "a small tree" if work < 300 else "a large tree"
