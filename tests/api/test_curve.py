"""The public curve against the exact front."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import assert_valid, exact_front

from knapfast import Infeasible, LimitReached, choice_curve, merge_curves, profit_curve
from knapfast._model.curves.rounded_lookup import RoundedLookup

small = st.tuples(st.integers(-2, 30), st.integers(0, 30))
large = st.tuples(st.integers(0, 2**57), st.integers(0, 2**57))
item_lists = st.lists(small, max_size=5) | st.lists(small | large, max_size=4)
epsilons = st.sampled_from([0, 0.01, 0.3])
HARD = np.random.default_rng(0).integers(10**11, 10**12, 60)


def columns(items):
    return [profit for profit, _ in items], [weight for _, weight in items]


def check_against_exact(curve, profits, weights, end):
    front = exact_front(profits, weights, end)
    lows = [(after[0] - 1, before[1]) for before, after in pairwise(front)]
    capacities, best = np.array(front + lows).T
    values, bounds = curve(capacities), curve.upper_bound(capacities)
    assert (values <= best).all() and (best <= bounds).all()
    for k in range(0, len(best), len(best) // 6 + 1):
        found = curve.solution(capacities[k])
        assert_valid(found, profits, weights, capacities[k], best[k], curve.eps)
        assert (found.profit, found.upper_bound) == (values[k], bounds[k])


@given(item_lists, epsilons, st.none() | st.integers(0, 60), st.booleans())
def test_a_curve_holds_at_every_step(items, eps, end, scheme):
    method = "mao" if scheme and eps else "auto"
    curve = profit_curve(*columns(items), eps=eps, max_capacity=end, method=method)
    check_against_exact(curve, *columns(items), math.inf if end is None else end)


@given(
    st.lists(st.tuples(item_lists, epsilons, st.none() | st.integers(0, 90)), max_size=3), epsilons
)
def test_merged_curves_hold_against_the_union(parts, eps):
    curves = [profit_curve(*columns(items), eps=e, max_capacity=end) for items, e, end in parts]
    merged = pickle.loads(pickle.dumps(merge_curves(iter(curves), eps=eps)))
    end = min((end for _, _, end in parts if end is not None), default=None)
    worst = max((e for _, e, _ in parts), default=0)
    assert merged.max_capacity == end and merged.eps <= 1 - (1 - eps) * (1 - worst) + 1e-15
    union = [item for items, _, _ in parts for item in items]
    check_against_exact(merged, *columns(union), math.inf if end is None else end)


@given(
    st.lists(
        st.tuples(
            st.lists(st.tuples(st.integers(-1, 30), st.integers(0, 30)), min_size=1, max_size=3),
            st.sampled_from([1, 0.1, 0.001, Fraction(1, 3), math.pi, math.e * 1e-7, 1e25 / 7]),
            st.sampled_from([1, 0.01, Fraction(1, 7), math.pi * 1e4, math.e * 1e-20]),
            st.integers(1, 2),
        ),
        min_size=2,
        max_size=3,
    ),
    epsilons,
)
def test_curves_on_different_scales_merge(parts, eps):
    def scaled(value, unit):
        return round(value * unit, 3) if unit in (0.1, 0.01, 0.001) else value * unit

    curves, stock = [], []
    for items, weight_unit, profit_unit, count in parts:
        items = [(scaled(p, profit_unit), scaled(w, weight_unit)) for p, w in items]
        curves.append(profit_curve(*columns(items), eps=eps, counts=count))
        stock += [(p, w, count) for p, w in items]
    merged = merge_curves([merge_curves(curves[:2], eps=eps), *curves[2:]], eps=eps)
    profits, weights, counts = (np.array(column, float) for column in zip(*stock, strict=True))
    sets = np.indices(counts.astype(int) + 1).reshape(len(stock), -1).T[::7]
    spare, lost = 1e-14 * weights @ counts, 1e-14 * np.abs(profits) @ counts
    assert (merged.upper_bound(sets @ weights + spare) >= sets @ profits - lost).all()
    for capacity in merged.weights[:: len(merged.weights) // 5 + 1]:
        found = merged.solution(capacity)
        assert (found.x <= counts).all() and found.x @ weights <= capacity * (1 + 1e-14)
        assert found.profit == merged(capacity) == pytest.approx(found.x @ profits, abs=lost)
        assert found.gap <= merged.eps


def test_merged_decimals_stay_exact():
    tenths = profit_curve([0.7], [0.1], max_capacity=Decimal("2.35"))
    merged = merge_curves([tenths, profit_curve([0.1], [0.25]), profit_curve([3], [2])], eps=0)
    assert merged.weights.tolist() == [0, 0.1, 0.35, 2, 2.1, 2.35]
    assert merged.profits.tolist() == [0, 0.7, 0.8, 3, 3.7, 3.8]
    assert merged.solution(2.35).items.tolist() == [0, 1, 2]


def test_merged_profits_past_a_word_are_floats():
    huge = profit_curve([2**61], [1], max_capacity=2)
    assert merge_curves([huge] * 3)([0, 1, 2]).tolist() == [0, 2.0**61, 2.0**62]


@pytest.mark.parametrize("tiny", [1e-305, 1e-40])
def test_a_value_far_under_the_unit_is_found(tiny):
    merged = merge_curves([profit_curve([tiny], [1]), profit_curve([Fraction(1, 3)], [5])])
    assert merged([0, 1, 5]).tolist() == [0, tiny, 1 / 3] and merged(1) == tiny


@pytest.mark.parametrize("eps", [0.3, 0.01, 0])
@pytest.mark.parametrize("spreads", [(0, 25), (25, 0), (25, 25), (250, 250)])
def test_numbers_of_many_magnitudes_hold_against_all_sets(spreads, eps):
    rng = np.random.default_rng(sum(spreads))
    profits, weights = (np.exp(rng.uniform(-2 * s - 1, 2 * s + 1, 8)) for s in spreads)
    curve = pickle.loads(pickle.dumps(profit_curve(profits, weights, eps=eps)))
    sets = np.indices([2] * 8).reshape(8, -1).T
    worth, weigh = (sets @ np.array(list(map(Fraction, c))) for c in (profits, weights))
    capacities = np.sort(np.r_[0, weigh.astype(float)[::5], 1.5 * weights, curve.weights])
    values = curve(capacities)
    for capacity, value in zip(capacities.tolist(), values, strict=True):
        found, best = curve.solution(capacity), float(worth[weigh <= capacity].max())
        assert weigh[int("".join(map(str, found.x.astype(int))), 2)] <= capacity
        assert value == found.profit == pytest.approx(found.x @ profits, rel=1e-14, abs=0)
        assert best <= found.upper_bound and value >= (1 - curve.eps - 1e-15) * found.upper_bound
    assert (curve(curve.weights) == curve.profits).all()


def test_lookups_among_tiny_weights_solve_nothing(monkeypatch):
    rng = np.random.default_rng(0)
    weights = np.exp(rng.normal(0, 8, 300))
    curve = profit_curve(rng.uniform(1, 100, 300), weights / weights.sum())
    monkeypatch.delattr(RoundedLookup, "_solve")
    values = curve(np.r_[0, np.geomspace(1e-30, 0.99, 200)])
    assert values[0] == 0 and (np.diff(values) >= 0).all()


def test_a_lookup_that_solves_keeps_to_the_curves_method():
    """The three weights fit when rounded, and not in truth."""
    curve = profit_curve([5, 4, 3], [0.5, 0.5 - 2**-54, 2**-54 + 2**-100], method="mao")
    assert curve(1.0) == 9 and "core" not in str(curve.solution(1.0).stats)


@pytest.mark.parametrize("unit", [1, 0.25, math.pi])
def test_a_choice_curve_with_rules_agrees_with_enumeration(unit):
    rng, groups = np.random.default_rng(0), np.arange(6) % 2
    for case in range(60):
        values, weights = rng.integers(-9 * (case % 3 == 0), 30, (2, 6))
        counts, sign = rng.integers(0, 4, 6), int(rng.choice([1, -1]))
        required = np.minimum(counts, rng.random(6) < 0.2)
        least, most, total = rng.integers(2), rng.choice([2, 3, 9]), np.sort(rng.integers(0, 7, 2))
        total = total if case % 2 else (0, 18)
        sets = np.indices(counts + 1).reshape(6, -1).T
        picks = sets @ (groups[:, None] == [0, 1])
        allowed = (sets >= required).all(1) & ((least <= picks) & (picks <= most)).all(1)
        sets = sets[allowed & (total[0] <= sets.sum(1)) & (sets.sum(1) <= total[1])]
        rules = {"groups": groups, "picks": (least, most), "counts": counts, "required": required}
        rules |= {"total_picks": tuple(total), "minimize": sign < 0, "eps": case % 4 // 2 / 20}
        if not len(sets):
            with pytest.raises(Infeasible):
                choice_curve(values * unit, weights, **rules)
            continue
        end = int(rng.choice(sets @ weights)) if case % 5 < 2 else None
        curve = choice_curve(values * unit, weights, max_capacity=end, **rules)
        assert curve.min_capacity == (sets @ weights).min()
        for capacity in rng.choice(sets @ weights, 4).clip(max=end):
            best = (sign * sets @ values)[sets @ weights <= capacity].max() * unit
            found = curve.solution(capacity)
            assert (sets == found.x).all(1).any() and found.weight == found.x @ weights <= capacity
            assert (
                found.value == curve(capacity) == pytest.approx(found.x @ values * unit, abs=1e-9)
            )
            scale = np.abs(curve.values).max() if values.min() < 0 else abs(found.value)
            assert (
                best - 1e-9 <= sign * found.bound <= sign * found.value + curve.eps * scale + 1e-9
            )


def test_many_copies_that_no_pick_limits_are_bundled():
    curve = choice_curve([3, 1], [5, 2], picks=(0, 2 * 10**12), counts=10**12)
    assert curve(7 * 10**12) == 4 * 10**12 and curve(12) == 7


def test_merging_refuses_what_it_cannot_join():
    huge = profit_curve([1], [2**61])
    with pytest.raises(ValueError, match=r"2\*\*62"):
        merge_curves([huge, huge])
    with pytest.raises(TypeError, match=r"curves\[1\]"):
        merge_curves([huge, None])
    with pytest.raises(TypeError, match="list of curves"):
        merge_curves(huge)


@pytest.fixture(params=[1, 10], ids=["integers", "decimals"])
def example(request):
    """A curve with steps (0, 1), (2, 4), (3, 6) and (5, 9), and the function for its units."""
    unit = (lambda n: n) if request.param == 1 else (lambda n: np.divide(n, 10).tolist())
    return profit_curve(unit([3, 5, 1]), unit([2, 3, 0]), eps=0, max_capacity=unit(7)), unit


def test_queries_take_scalars_and_arrays(example):
    curve, unit = example
    assert curve.weights.tolist() == unit([0, 2, 3, 5])
    assert curve.profits.tolist() == unit([1, 4, 6, 9])
    assert curve(unit(2.9)) == curve.upper_bound(Decimal(str(unit(2)))) == unit(4)
    assert curve(np.array(unit([[0, 2.5], [3, 7]]))).tolist() == unit([[1, 4], [6, 9]])
    assert curve([Fraction(str(unit(3))), 0]).tolist() == unit([6, 1])
    assert curve([]).shape == curve.weight_for([]).shape == (0,)
    assert curve.weight_for(unit(6)) == curve.weight_for(Decimal(str(unit(4.5)))) == unit(3)
    assert curve.weight_for(unit([-5, 1, 1.5, 9])).tolist() == unit([0, 0, 2, 5])


def test_queries_out_of_range_are_errors(example):
    curve, unit = example
    for query in curve, curve.upper_bound, curve.solution:
        for capacity, fault in (unit(7.5), "past"), (math.inf, "past"), (-1, "negative"):
            with pytest.raises(ValueError, match=fault):
                query(capacity)
    for capacity, fault in (8, "past"), (-1, "negative"), (math.nan, "NaN"):
        with pytest.raises(ValueError, match=rf"capacity\[1\] .*{fault}"):
            curve([0, capacity])
    for profit in unit(9.5), math.inf, 10**400, [0, 10]:
        with pytest.raises(ValueError, match="does not reach"):
            curve.weight_for(profit)


def test_a_curve_is_immutable_and_picklable(example):
    curve = pickle.loads(pickle.dumps(example[0]))
    assert repr(curve) == repr(example[0]) and "4 steps" in repr(curve)
    with pytest.raises(AttributeError):
        curve.eps = 0.5
    with pytest.raises(ValueError, match="read-only"):
        curve.weights[0] = 1


def test_a_plot_shows_the_steps_and_their_bounds():
    curve = profit_curve(HARD[:9], HARD[9:18], eps=0.2)
    axes = pytest.importorskip("matplotlib.figure").Figure().add_subplot()
    assert curve.plot(axes) is axes
    steps, bounds = axes.lines
    assert (steps.get_ydata()[:-1] == curve.profits).all()
    assert (bounds.get_ydata()[:-1] == curve.upper_bound(curve.weights)).all()


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time_limit": 0}, "time_limit"),
        ({"memory_limit": 10**5}, "memory_limit"),
        ({"progress": lambda report: True}, "stopped"),
    ],
)
def test_a_limit_raises(limit, status):
    with pytest.raises(LimitReached, match=status.replace("_", " ")) as caught:
        profit_curve(HARD, HARD, eps=0, **limit)
    assert pickle.loads(pickle.dumps(caught.value)).status == status


def test_an_exception_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        profit_curve(HARD, HARD, eps=0, progress=lambda report: 1 / 0)
