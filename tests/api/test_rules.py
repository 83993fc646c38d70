"""Required copies, counts and a total of picks, missing labels, `lightest` and runners-up."""

import itertools
import math
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from instances import stubborn_instance
from scipy.optimize import Bounds, LinearConstraint, milp
from soaks import rules

import knapfast
from knapfast import Infeasible, choose, cover, solve, solve_many
from knapfast._model.native import Call, packing
from knapfast._model.rules.regions import Region

PROFITS, WEIGHTS = [3, 4, 4, 2, 5], [30, 55, 40, 20, 70]


def test_every_rule_agrees_with_the_list_of_all_sets():
    assert set(map(rules.run_case, range(1000, 1200))) == {"solve", "cover", "choose"}


@pytest.mark.parametrize("seed", range(12))
def test_rules_and_runners_up_agree_with_milp(seed):
    """Each runner-up is the optimum once the sets before it are cut off."""
    rng, size = np.random.default_rng(seed), 30
    values, weights = rng.integers(1, 1000, (2, size))
    required, amount, labels = rng.random(size) < 0.1, int(weights.sum() * 0.4), np.arange(size) % 4
    function, sign = [(solve, 1), (cover, -1), (choose, 1)][seed % 3]
    options = {"groups": labels, "picks": (1, 5), "total_picks": 12} if function is choose else {}
    rows = [LinearConstraint(sign * weights, ub=sign * amount)]
    if function is choose:
        rows += [LinearConstraint(labels == np.c_[:4], 1, 5), LinearConstraint([1] * size, 12, 12)]
    unit = 100 if seed % 2 else 1  # cents, as floats
    numbers = (
        (values, weights, amount) if unit == 1 else (values / 100, weights / 100, amount / 100)
    )
    first = function(*numbers, required=required, runners_up=2, eps=0, **options)
    for found in (first, *first.runners_up):
        best = milp(
            -sign * values,
            constraints=rows,
            integrality=1,
            bounds=Bounds(required, 1),
            options={"mip_rel_gap": 0},
        )
        assert values @ found.x == round(-sign * best.fun) and found.status == "optimal"
        assert all(((r.lb <= r.A @ found.x) & (r.A @ found.x <= r.ub)).all() for r in rows)
        assert (found.x >= required).all() and found.weight == weights @ found.x / unit
        rows.append(LinearConstraint(2 * found.x - 1, ub=found.x.sum() - 1))


@pytest.mark.parametrize("seed", range(100))
def test_a_regions_best_set_and_reduced_costs_hold_for_all_its_sets(seed):
    rng = np.random.default_rng(seed)
    gains, most = rng.integers(-9, 10, 5), rng.integers(0, 3, 5)
    groups = np.array([[0, 2, *sorted(rng.integers(0, 3, 2))], [2, 5, 0, rng.integers(4)]])
    region = Region(most * (rng.random(5) < 0.15), most, groups, (seed % 3, 2 + seed % 4))
    sets = np.array(list(itertools.product(*map(range, region.least, most + 1))))
    picks = np.column_stack([sets[:, :2].sum(1), sets[:, 2:].sum(1), sets.sum(1)])
    least, most = np.vstack([groups[:, 2:], region.total]).T
    sets = sets[((least <= picks) & (picks <= most)).all(1)]
    if len(sets):
        best = region.best_set(gains)
        down, up = region.reduced_costs(gains, best, 1000)
        losses = np.maximum(down * (best - sets), up * (sets - best)).max(1)
        assert best.tolist() in sets.tolist() and (sets @ gains + losses <= best @ gains).all()


def test_a_required_loss_counts_towards_the_total():
    found = solve([-7.5, 3, 2], [1, 2, 2], 3, required=[True, False, False])
    assert (found.items.tolist(), found.profit, found.upper_bound) == ([0, 1], -4.5, -4.5)
    assert cover([5, 1], [1, 9], 3, counts=math.inf, required=[7, 0]).x.tolist() == [7, 0]


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (Infeasible, "required items .* 50: they weigh 60", {"required": [0, 0, 1, 1, 0]}),
        (Infeasible, r"required\[1\]: the item is heavier", {"required": [0, 1, 0, 0, 0]}),
        (
            Infeasible,
            r"required\[3\] is 2, but counts allows only 1",
            {"required": [0, 0, 0, 2, 0]},
        ),
        (ValueError, "required must have one entry for each of 5 items", {"required": [0, 3]}),
        (ValueError, r"required\[0\] is negative", {"required": [-1, 0, 0, 0, 0]}),
        (ValueError, r"required\[4\] is NaN", {"required": [0, 0, 0, 0, math.nan]}),
        (ValueError, r"required\[0\] must be finite", {"required": math.inf, "counts": math.inf}),
        (ValueError, "runners_up is negative", {"runners_up": -1}),
        (TypeError, "runners_up must be an integer", {"runners_up": True}),
        (TypeError, "lightest must be True or False", {"lightest": "no"}),
    ],
)
def test_a_bad_rule_for_items_is_named(error, message, call):
    with pytest.raises(error, match=message):
        solve(PROFITS, WEIGHTS, 50, **call)
    with pytest.raises(error, match=message):
        solve_many([(PROFITS, WEIGHTS, 50)], **call)


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (Infeasible, "required takes 2 from group 'a', but picks", {"required": [1, 0, 1, 0, 0]}),
        (Infeasible, "group 'b' has 0 copies", {"counts": [1, 0, 1, 0, 1]}),
        (Infeasible, "total_picks=1 cannot .* at least 2", {"total_picks": 1}),
        (Infeasible, r"total_picks=\(3, 9\) cannot .* at most 2", {"total_picks": (3, 9)}),
        (Infeasible, "with required, the least .* is 90", {"required": [0, 0, 0, 0, 1]}),
        (Infeasible, "with total_picks, the least .* is 90", {"picks": (0, 2), "total_picks": 3}),
        (ValueError, r"counts\[3\] \(group 'b', option 1\) is neg", {"counts": [1, 1, 1, -1, 1]}),
        (ValueError, "counts must be a number, or have the shape", {"counts": [[1, 1, 1], [1, 1]]}),
        (ValueError, "total_picks must have a finite least", {"total_picks": (2, 1)}),
        (TypeError, "total_picks must be a number or a pair", {"total_picks": (1, 2, 3)}),
    ],
)
def test_a_bad_rule_for_groups_is_named(error, message, call):
    with pytest.raises(error, match=message):
        choose(PROFITS, WEIGHTS, 60, groups=list("ababa"), **call)


def test_a_forbidden_option_may_be_missing():
    counts = [[1, 0, 1], [0, 1, 1]]
    for values in [[1, None, 3], [math.inf, 5, 2]], np.array([[1, np.nan, 3], [np.inf, 5, 2]]):
        found = choose(values, [[1, math.nan, 2], [None, 2, 1]], 4, counts=counts)
        assert (found.choices.tolist(), found.value) == ([2, 1], 8)
    table = pd.DataFrame([[1, None, 3], [None, 5, 2]], index=["x", "y"], dtype="Int64")
    assert choose(table, table, 6, counts=table.notna()).labels == ["x", "y"]


def test_unbounded_copies_of_options_need_picks_or_the_capacity_to_limit_them():
    free = {"counts": math.inf, "picks": (0, math.inf), "eps": 0}
    assert choose([7, 9, 2], [4, 5, 1], 22, **free).value == 44
    assert choose([7, 9, 2], [4, 5, 1], 22, total_picks=(0, 6), **free).x.tolist() == [0, 4, 2]
    with pytest.raises(ValueError, match=r"counts\[1\].*must limit the copies"):
        choose([7, 9], [4, 0], 22, **free)


@pytest.mark.parametrize("missing", [None, math.nan, pd.NA, pd.NaT])
def test_an_option_with_no_label_is_a_group_of_its_own_if_picks_are_optional(missing):
    labels = [missing, "heat", missing, "heat", missing]
    found = choose(PROFITS, WEIGHTS, 1000, groups=labels, picks=(0, 1))
    assert (found.labels, found.choices.tolist()) == ([None, "heat", None, None], [0, 0, 0, 0])
    for picks in 1, (1, 2), {"heat": (0, 1)}:
        with pytest.raises(ValueError, match=r"groups\[0\] is missing"):
            choose(PROFITS, WEIGHTS, 1000, groups=labels, picks=picks)


def test_labels_are_in_the_order_of_choices():
    assert choose(PROFITS, WEIGHTS, 200, groups=np.array([7, 5, 7, 6, 5])).labels == [7, 5, 6]
    assert choose(np.eye(2), np.eye(2), 2).labels == choose([[1], [2]], [[1], [1]], 2).labels
    curve = knapfast.choice_curve(PROFITS, WEIGHTS, groups=list("babab"))
    assert pickle.loads(pickle.dumps(curve)).solution(99).labels == ["b", "a"]
    with pytest.raises(ValueError, match="no groups"):
        _ = cover([1], [1], 1).labels


def test_a_list_of_two_picks_for_two_groups_is_a_range_and_warns():
    with pytest.warns(UserWarning, match="from 1 to 2 picks from each") as caught:
        found = choose(PROFITS, WEIGHTS, 1000, groups=list("ababa"), picks=[1, 2])
    assert len(found.items) == 4 and caught[0].filename == __file__
    assert len(choose(PROFITS, WEIGHTS, 1000, groups=list("abcab"), picks=[1, 2]).items) == 5


def test_unbounded_items_have_runners_up():
    first = cover([3, 5], [2, 4], 4, counts=math.inf, runners_up=5, eps=0)
    assert [each.value for each in (first, *first.runners_up)] == [5, 6, 8, 9, 10, 11]
    first = solve([1 / 3, 0.34], [1, 1], 10**9, counts=math.inf, runners_up=2, eps=0)
    assert [each.x[0] for each in (first, *first.runners_up)] == [0, 1, 2]


def test_lightest_reads_long_numbers_exactly():
    tie = Decimal("1.00000000000000000000000000000000001")
    found = choose([tie, 1, tie], [3, 1, 2], 5, lightest=True, eps=0)
    assert found.items.tolist() == [2]
    found = solve([1] * 9, 2**60 - np.arange(9), 2**60, lightest=True, eps=0)
    assert (found.items.tolist(), found.weight) == ([8], 2**60 - 8)


def test_runners_up_are_pickled_with_their_result():
    first = choose(PROFITS, WEIGHTS, 100, groups=list("ababa"), runners_up=2)
    copy = pickle.loads(pickle.dumps(first))
    assert len(copy.runners_up) == 2 and copy.runners_up[1].labels == ["a", "b"]
    assert [r.choices.tolist() for r in copy.runners_up] == [
        r.choices.tolist() for r in first.runners_up
    ]
    assert solve(PROFITS, WEIGHTS, 100).runners_up == copy.runners_up[0].runners_up == ()


def test_a_batch_passes_the_rules_on():
    own = {"profits": PROFITS, "weights": WEIGHTS, "capacity": 90, "required": [0, 1, 0, 0, 0]}
    instances, shared = [(PROFITS, WEIGHTS, 90), own] * 20, [0, 0, 0, 0, 1]
    for options in {}, {"runners_up": 1, "lightest": True}:
        found = solve_many(instances, workers=2, required=shared, **options)
        assert [each.items.tolist() for each in found] == [[3, 4], [0, 1]] * 20
        assert {len(each.runners_up) for each in found} == {options.get("runners_up", 0)}


def many_plans():
    """Each solve is quick, and there are more sets than any limit allows."""
    return *np.random.default_rng(0).integers(1, 1000, (2, 60)), 9000


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time_limit": 0.1}, "time_limit"),
        ({"memory_limit": 3e5}, "memory_limit"),
        ({"progress": lambda report: report.profit <= report.upper_bound}, "stopped"),
    ],
)
def test_a_limit_leaves_the_runners_up_that_are_proven(limit, status):
    first = solve(*many_plans(), eps=0, runners_up=10**9, **limit)
    assert first.status == status and not first.success
    listed = [each.profit for each in (first, *first.runners_up)][:20]
    best = solve(*many_plans(), eps=0, runners_up=len(listed) - 1)
    assert listed == [each.profit for each in (best, *best.runners_up)]
    assert all(each.status == "optimal" for each in first.runners_up)


def test_a_limit_in_the_first_solve_leaves_no_runner_up():
    found = solve(*stubborn_instance(), eps=0, runners_up=3, lightest=True, time_limit=0.02)
    assert (found.status, found.runners_up) == ("time_limit", ())


def test_ctrl_c_among_the_runners_up_carries_those_so_far():
    def interrupt(report):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        solve(*many_plans(), eps=0, runners_up=10**9, progress=interrupt)
    assert caught.value._solution.status == "stopped"


def test_every_failed_allocation_leaves_valid_runners_up():
    for serial in itertools.count():
        call = Call(0, memory_limit=2**20)
        call.limits.fail_allocation(serial)
        first = call.solve(knapfast.Solution, packing(PROFITS, WEIGHTS, 90, None), True, 4)
        profits = [each.profit for each in first.runners_up]
        assert first.upper_bound >= 9 and profits == [7, 7, 7, 6][: len(profits)]
        assert first.status == ("optimal" if first.success else "memory_limit")
        assert len(profits) == 4 or not first.success
        if call.limits.allocations <= serial:
            break
