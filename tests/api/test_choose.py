"""`choose`, `choice_curve` and `cover` against brute force and SciPy, and their input."""

import itertools
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import stubborn_instance
from scipy.optimize import Bounds, LinearConstraint, milp

from knapfast import Infeasible, LimitReached, Selection, choice_curve, choose, cover
from knapfast._model.native import Call, choosing, covering

VALUES, WEIGHTS = [[1, 5, 6], [2, 4], [7]], [[1, 3, 6], [1, 4], [2]]
FLAT = {
    "values": [2, 1, 7, 5, 4, 6],
    "weights": [1, 1, 2, 3, 4, 6],
    "groups": ["b", "a", "c", "a", "b", "a"],
}
numbers = st.integers(-20, 20) | st.integers(0, 10**12)
picks = st.sampled_from([(1, 1), (0, 1), (2, 2), (1, 3), (0, math.inf), (0, 0)])
groups = st.lists(st.tuples(st.lists(st.tuples(numbers, numbers), max_size=4), picks), max_size=3)
epsilons = st.sampled_from([0, 1e-3, 0.3])


def assert_proven(found, sign, best, eps):
    assert sign * found.value <= sign * best <= sign * found.bound
    assert abs(found.bound - found.value) <= Fraction(eps) * max(abs(found.bound), abs(found.value))
    assert found.success and (found.status == "optimal") == (found.value == found.bound)


@given(groups, numbers, st.booleans(), epsilons)
def test_choices_agree_with_brute_force(rows, capacity, minimize, eps):
    values, weights = ([[option[k] for option in row] for row, _ in rows] for k in (0, 1))
    model = {"picks": dict(enumerate(pair for _, pair in rows)), "minimize": minimize, "eps": eps}
    subsets = (
        [c for k in range(least, min(most, 4) + 1) for c in itertools.combinations(row, k)]
        for row, (least, most) in rows
    )
    sets = [list(itertools.chain(*parts)) for parts in itertools.product(*subsets)]
    worth = [sum(v for v, _ in s) for s in sets if sum(w for _, w in s) <= capacity]
    if not worth:
        with pytest.raises(Infeasible):
            choose(values, weights, capacity, **model)
        with pytest.raises(Infeasible):
            choice_curve(values, weights, **model)(capacity)
        return
    flat = np.array([option for row, _ in rows for option in row], int).reshape(-1, 2)
    mixed = flat[:, 0].min(initial=0) < 0 < flat[:, 0].max(initial=0)
    curve, sign = choice_curve(values, weights, **model), -1 if minimize else 1
    for found, gap in (
        (choose(values, weights, capacity, **model), eps),
        (curve.solution(capacity), 2 if mixed and eps else eps),
    ):
        assert sorted(map(tuple, flat[found.items].tolist())) in list(map(sorted, sets))
        assert (found.x @ flat).tolist() == [found.value, found.weight]
        assert found.weight <= capacity
        assert_proven(found, sign, sign * max(sign * value for value in worth), gap)


@given(
    st.lists(st.tuples(numbers, st.integers(0, 30), st.integers(0, 3)), max_size=4),
    st.integers(-2, 90),
    epsilons,
)
def test_covers_agree_with_brute_force(items, demand, eps):
    costs, weights, counts = np.array(items, int).reshape(-1, 3).T
    sets = map(np.array, itertools.product(*(range(count + 1) for count in counts)))
    prices = [x @ costs for x in sets if x @ weights >= demand]
    if not prices:
        with pytest.raises(Infeasible, match=f"together weigh {counts @ weights}$"):
            cover(costs, weights, demand, counts=counts)
        return
    found = cover(costs, weights, demand, counts=counts, eps=eps)
    assert (found.x <= counts).all() and (found.x == counts)[costs < 0].all()
    assert found.x @ weights == found.weight >= demand and found.x @ costs == found.value
    assert_proven(found, -1, int(min(prices)), eps)


@pytest.mark.parametrize("seed", range(4))
def test_larger_models_agree_with_milp(seed):
    rng = np.random.default_rng(seed)
    values, weights = rng.integers(1, 300, (2, 60))
    labels, exact = rng.integers(0, 6, 60), {"options": {"mip_rel_gap": 0}, "integrality": 1}
    members = LinearConstraint(np.equal.outer(np.unique(labels), labels), 1, 2)
    fitting = LinearConstraint(weights, ub=700)
    best = milp(-values, constraints=[members, fitting], bounds=Bounds(0, 1), **exact).fun
    assert choose(values, weights, 700, groups=labels, picks=(1, 2), eps=0).value == round(-best)
    least = milp(values + 300, constraints=LinearConstraint(weights, lb=2345), **exact).fun
    assert cover(values + 300, weights, 2345, counts=math.inf, eps=0).value == round(least)


@pytest.mark.parametrize(
    "form",
    [
        list,
        lambda rows: tuple(map(np.array, rows)),
        pd.Series,
        lambda rows: [[Decimal(n) for n in row] for row in rows],
    ],
)
def test_ragged_rows_are_numbered_end_to_end(form):
    found = pickle.loads(pickle.dumps(choose(form(VALUES), form(WEIGHTS), 9)))
    assert (found.items.tolist(), found.choices.tolist()) == ([1, 4, 5], [1, 1, 0])
    assert (found.value, found.weight, found.bound, found.gap) == (16, 9, 16, 0)
    assert repr(found).startswith("<Selection optimal: 3 items, value 16")


@pytest.mark.parametrize("form", [np.array, np.asfortranarray, np.float32, pd.DataFrame])
def test_rectangular_rows_in_any_form(form):
    found = choose(form([[1, 5], [2, 4]]), form([[1, 3], [1, 4]]), 4, picks={0: 1, 1: (0, 1)})
    assert (found.choices.tolist(), found.value) == ([1, 0], 7)


@pytest.mark.parametrize(
    "form",
    [
        list,
        np.array,
        pd.Categorical,
        lambda labels: [(label, 1) for label in labels],
        lambda labels: np.array([ord(label) for label in labels]),
        lambda labels: np.array([ord(label) << 50 for label in labels]),
    ],
)
def test_labels_of_any_kind_come_in_any_order(form):
    model = FLAT | {"groups": form(FLAT["groups"])}
    for found in choose(capacity=9, **model), choice_curve(**model).solution(9):
        assert (found.items.tolist(), found.x.tolist()) == ([2, 3, 4], [0, 0, 1, 1, 1, 0])
        assert found.choices.tolist() == [1, 1, 0]


def test_a_skipped_group_is_minus_one_and_several_picks_have_no_choices():
    assert choose(VALUES, WEIGHTS, 5, picks=(0, 1)).choices.tolist() == [1, -1, 0]
    at_most_two = choose([5, 4, 3], [1, 1, 1], 9, picks=(0, 2))
    for found in at_most_two, cover([1], [1], 1):
        with pytest.raises(ValueError, match="at most one pick"):
            _ = found.choices
    assert at_most_two.items.tolist() == [0, 1]
    with pytest.raises(AttributeError):
        at_most_two.gap = 1


ROWS = {"values": VALUES, "weights": WEIGHTS}
FAULTS = [
    (ROWS | {"weights": [[1, 3, 6], [1], [2]]}, ValueError, "group 1 has 2 values but 1 weights"),
    (ROWS | {"weights": WEIGHTS[:2]}, ValueError, "3 groups, but weights has 2"),
    (ROWS | {"weights": [1, 2, 3]}, ValueError, "both be rows"),
    (ROWS | {"groups": [1, 2, 3]}, ValueError, "rows of groups"),
    (ROWS | {"values": [[1, 5, 6], [2, math.nan], [7]]}, ValueError, r"group 1, option 1\) is NaN"),
    (ROWS | {"values": [[1, 5, 6], [2, "4"], [7]]}, TypeError, r"values\[1\]\[1\] \(group 1"),
    (ROWS | {"values": [[1, 5, 6], 2, [7]]}, TypeError, r"values\[1\] must be a sequence"),
    (ROWS | {"values": np.ones((1, 1, 1))}, ValueError, "one or two dimensions"),
    (ROWS | {"values": [[2**60, 5, 6], [2, 4], [7]]}, ValueError, r"values: .* 2\*\*60"),
    (ROWS | {"weights": [[1, 3, -(10**30)], [1, 4], [2]]}, ValueError, r"weights: .* 2\*\*60"),
    (ROWS | {"picks": 2}, Infeasible, "group 2 has 1 options, too few for 2 picks"),
    (ROWS | {"picks": (2, 1)}, ValueError, "picks must have a finite least"),
    (ROWS | {"picks": math.inf}, ValueError, "picks must have a finite least"),
    (ROWS | {"picks": -1}, ValueError, "picks is negative"),
    (ROWS | {"picks": 1.5}, ValueError, "whole number"),
    (ROWS | {"picks": [1, 1, 1]}, TypeError, "a number or a pair"),
    (ROWS | {"minimize": "no"}, TypeError, "minimize"),
    (ROWS | {"capacity": 3}, Infeasible, "the least possible weight is 4"),
    (ROWS | {"capacity": -math.inf}, Infeasible, "the least possible weight is 4"),
    (ROWS | {"capacity": math.nan}, ValueError, "capacity is NaN"),
    (FLAT | {"weights": [1, 1, 2, None, 4, 6]}, ValueError, r"'a', option 1\) is missing"),
    (FLAT | {"weights": [0.1] * 6, "capacity": 0.25}, Infeasible, r"weight is 0\.3$"),
    (FLAT | {"groups": [*"bacab", None]}, ValueError, r"groups\[5\] is missing"),
    (FLAT | {"groups": [1, 2, math.nan, 1, 2, 3]}, ValueError, r"groups\[2\] is missing"),
    (FLAT | {"groups": [[1]] * 6}, TypeError, r"groups\[0\] must be a hashable"),
    (FLAT | {"groups": "bacaba"}, TypeError, "sequence of labels"),
    (FLAT | {"groups": [1]}, ValueError, "a label for each of 6"),
    (FLAT | {"picks": {"a": 1, "b": 1}}, ValueError, "no entry for group 'c'"),
    (FLAT | {"picks": dict.fromkeys("abcd", 1)}, Infeasible, "group 'd' has 0 options"),
    (FLAT | {"picks": {"a": (1, "2")}}, TypeError, r"picks\['a'\] must be a number"),
]


@pytest.mark.parametrize(("model", "error", "message"), FAULTS)
def test_faults_name_the_group_and_the_option(model, error, message):
    model = {"capacity": 9} | model
    with pytest.raises(error, match=message):
        choose(**model)
    with pytest.raises(error, match=message):
        choice_curve(max_capacity=model.pop("capacity"), **model)


@pytest.mark.parametrize(
    ("model", "error", "message"),
    [
        ({"weights": [1, -1]}, ValueError, r"weights\[1\] is negative"),
        ({"costs": [1, math.inf]}, ValueError, r"costs\[1\] is infinite"),
        ({"costs": [2**61] * 2}, ValueError, r"costs must be under 2\*\*62"),
        ({"costs": [1, -1], "counts": math.inf}, ValueError, r"counts\[1\] .* negative"),
        ({"demand": math.nan}, ValueError, "demand is NaN"),
        ({"demand": math.inf}, Infeasible, "together weigh 3$"),
        ({"weights": [0.1, 0.2], "demand": 0.31}, Infeasible, r"together weigh 0\.3$"),
        ({"weights": [Fraction(1, 4)] * 2, "demand": 10**400}, Infeasible, r"weigh 0\.5$"),
    ],
)
def test_a_cover_names_its_faults(model, error, message):
    with pytest.raises(error, match=message):
        cover(**{"costs": [1, 2], "weights": [1, 2], "demand": 2} | model)


def test_a_choice_curve_answers_in_the_callers_sense():
    losses = [[0.9, 0.2, 0.1], [0.5, 0.25]]
    curve = choice_curve(losses, [[-1, 3, 6], [1, 4]], minimize=True, eps=0, max_capacity=9)
    curve = pickle.loads(pickle.dumps(curve))
    assert curve.weights.tolist() == [0, 3, 4, 7]
    assert curve.values.tolist() == [1.4, 1.15, 0.7, 0.45]
    assert (curve.min_capacity, curve.max_capacity, curve.eps) == (0, 9, 0)
    assert curve([3.5, 9]).tolist() == curve.bound([3.5, 9]).tolist() == [1.15, 0.45]
    assert curve.weight_for([2, 0.7, 0.69]).tolist() == [0, 4, 7]
    assert repr(curve).startswith("<ChoiceCurve: 4 steps up to value 0.45")
    with pytest.raises(Infeasible, match=r"capacity\[1\] -1: the least possible weight is 0"):
        curve([0, -1])
    with pytest.raises(ValueError, match="does not reach"):
        curve.weight_for(0.4)
    axes = curve.plot(pytest.importorskip("matplotlib.figure").Figure().add_subplot())
    assert axes.lines[0].get_ydata()[:-1].tolist() == curve.values.tolist()


def stubborn_calls():
    _, weights, half = stubborn_instance(120)
    rows = weights.reshape(-1, 3)
    return {
        1: lambda **options: choose(rows, rows, half // 3 * 2, eps=0, **options),
        -1: lambda **options: cover(weights, weights, half, eps=0, **options),
    }


@pytest.mark.parametrize("sign", [1, -1])
def test_limits_and_progress_speak_in_the_callers_sense(sign):
    call, reports = stubborn_calls()[sign], []
    found = call(progress=lambda report: reports.append(report) or True)
    assert found.status == "stopped" and not found.success
    figures = [reports[0].value, found.value, found.bound, reports[0].bound]
    assert figures == sorted(figures, reverse=sign < 0) and all(map(math.isfinite, figures))
    assert call(time_limit=0).status == "time_limit"
    assert call(memory_limit=1).status == "memory_limit"
    with pytest.raises(ZeroDivisionError):
        call(progress=lambda report: 1 / 0)


def test_a_choice_curve_raises_at_a_limit():
    rows = stubborn_instance(120)[0].reshape(-1, 3)
    with pytest.raises(LimitReached, match="time limit"):
        choice_curve(rows, rows, eps=0, time_limit=0.01)


@pytest.mark.parametrize("kind", ["choose", "cover"])
def test_every_failed_allocation_leaves_a_feasible_selection(kind):
    values, weights = np.random.default_rng(3).random((2, 8, 3)) ** 9
    model = choosing(values, weights, 0.5, None, 1, True)
    if kind == "cover":
        model = covering(values.ravel(), weights.ravel(), 0.5, 2)
    best = Call(0).solve(Selection, model).value
    for serial in itertools.count():
        call = Call(0, memory_limit=2**24)
        call.limits.fail_allocation(serial)
        found = call.solve(Selection, model)
        assert found.bound <= best <= found.value and (found.weight >= 0.5) == (kind == "cover")
        assert found.success or found.status == "memory_limit"
        if call.limits.allocations <= serial:
            break
    assert serial > 2
