import math
import pickle
import re
import threading
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from instances import shaped, small_instance, stubborn_instance
from oracles import assert_valid, optimum

from knapfast import Instance, solve, solve_many

GOOD = ([6, 10, 12], [1, 2, 3], 5)
FEW_ITEMS = [small_instance(seed) for seed in range(140) if seed % 5 < 3]
FORMS = {
    "arrays": lambda p, w, c: (p, w, c),
    "lists": lambda p, w, c: (p.tolist(), tuple(w.tolist()), c),
    "numpy capacity": lambda p, w, c: (p, w, np.int64(c)),
    "float capacity": lambda p, w, c: (p, w, c + 0.5),
    "no capacity": lambda p, w, c: (p, w // 16, math.inf),
    "strided": lambda p, w, c: (p[::-1], w[::-1].astype(">i8"), c),
    "series": lambda p, w, c: (pd.Series(p), pd.Series(w), c),
    "prices": lambda p, w, c: (p * math.pi, w, c),
    "decimals": lambda p, w, c: (p / 100, w / 10, c / 10),
    "floats": lambda p, w, c: (p / 7, (w / 3).tolist(), c / 3),
    "tight floats": lambda p, w, c: (p, w / 3, float((w[::2] / 3).sum())),
    "exact": lambda p, w, c: ([Decimal(int(n)) / 8 for n in p], w, Fraction(c, 3)),
    "empty": lambda p, w, c: ([], [], c),
}


def fields(solution):
    numbers = solution.profit, solution.weight, solution.upper_bound, solution.gap
    return solution.x.tolist(), repr(numbers), solution.status, solution.stats


def assert_same_as_solve(instances, **options):
    expected = [fields(solve(*instance, **options)) for instance in instances]
    for workers in (1, 3):
        assert list(map(fields, solve_many(instances, workers=workers, **options))) == expected


def test_solutions_are_optimal_and_in_order():
    instances = [small_instance(seed) for seed in range(100)]
    for solution, instance in zip(solve_many(iter(instances), eps=0), instances, strict=True):
        assert_valid(solution, *instance, optimum(*instance), 0)


@pytest.mark.parametrize("eps", [0, 1e-4, 0.1])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_input_gives_the_result_of_solve(form, eps):
    assert_same_as_solve([FORMS[form](*instance) for instance in FEW_ITEMS], eps=eps)


def awkward_floats(rng):
    """An instance whose columns and capacity each have some kind of number, at some magnitude."""

    def numbers(size, magnitude):
        values = rng.integers(0, 10 ** rng.integers(1, 17), size)
        kinds = [values, values / 10.0 ** rng.integers(0, 20), values / 7 * magnitude]
        return [*kinds, np.where(rng.random(size) < 0.5, kinds[1], kinds[2])][rng.integers(4)]

    magnitude = 10.0 ** rng.choice([0, 0, 0, 3, -5, 20, -20, 280, -320])
    profits, weights = numbers(9, magnitude), numbers(9, magnitude)
    profits[0] *= rng.choice([1, -1])
    part = weights[rng.random(9) < 0.5].sum().item()
    capacities = [part, part * 1.1, float(f"{part:.3g}"), int(part), part * 4.5, part * 1e9]
    return profits, weights, capacities[rng.integers(6)]


@pytest.mark.parametrize("eps", [0, 1e-17, 0.1])
def test_floats_of_any_magnitude_give_the_result_of_solve(eps):
    rng = np.random.default_rng(1)
    assert_same_as_solve([awkward_floats(rng) for _ in range(1200)], eps=eps)


def test_mixed_forms_and_sizes_keep_their_order():
    rng, forms = np.random.default_rng(0), list(FORMS.values())
    instances = [small_instance(seed) for seed in range(1500)]
    for index in rng.integers(1500, size=60):
        instances[index] = forms[index % len(forms)](*instances[index])
    for index in (0, 700, 701, 1499):
        profits, weights = shaped("noisy_above", 70_000, 10**6, rng)
        instances[index] = profits, weights, int(weights.sum() // 2)
    assert_same_as_solve(instances)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "mao", "eps": 0.05},
        {"counts": 3},
        {"memory_limit": 300},
        {"time_limit": 10**400, "memory_limit": math.inf},
        {"progress": lambda report: False},
    ],
)
def test_options_act_as_in_solve(options):
    instances = [small_instance(seed) for seed in range(1, 60) if seed % 5]
    assert_same_as_solve(instances + [FORMS["floats"](*each) for each in instances], **options)


def test_an_instance_may_be_a_sequence_a_mapping_or_an_instance():
    profits, weights, capacity = GOOD
    mapping = {"profits": profits, "weights": weights, "capacity": capacity}
    arrays = np.array(profits), np.array(weights)
    plain = [GOOD, list(GOOD), (*GOOD, None), mapping, Instance(*arrays, capacity)]
    counted = [(*GOOD, 5), {**mapping, "counts": math.inf}, Instance(*arrays, 5, np.full(3, 5))]
    assert [each.profit for each in solve_many(plain + counted)] == [22] * 5 + [30] * 3
    assert [each.profit for each in solve_many(plain + counted, counts=0)] == [0] * 5 + [30] * 3


def test_no_instances():
    assert solve_many([]) == []


def test_solutions_pickle():
    solution = solve_many([GOOD])[0]
    assert fields(pickle.loads(pickle.dumps(solution))) == fields(solution)


@pytest.mark.parametrize("workers", [1, 4])
@pytest.mark.parametrize(
    ("bad", "kind", "words"),
    [
        (([1, 2], [1, -2], 3), ValueError, "weights[1] is negative"),
        (([1.5, 2], [1, -2], 3), ValueError, "weights[1] is negative"),
        (([2**61] * 2, [1, 1], 3), ValueError, "2**62"),
        (([1, math.nan], [1, 2], 3), ValueError, "profits[1]"),
        (([1e308, 1e308], [1, 2], 3), ValueError, "too large"),
        (([1], [1, 2], 3), ValueError, "same length"),
        (([1], [1], -1), ValueError, "capacity"),
        (([1], [1.5], math.nan), ValueError, "capacity"),
        (("ab", [1], 1), TypeError, "profits"),
        (([1], [1]), ValueError, "not 2 values"),
        ({"profit": [1]}, ValueError, "'profit'"),
        (None, TypeError, "NoneType"),
        (Instance(np.ones(1), np.ones(1)), ValueError, "capacity is missing"),
    ],
)
def test_the_first_bad_instance_is_named(bad, kind, words, workers):
    instances = [GOOD] * 1234 + [bad] + [GOOD, ([1], [-1], 1), 7] * 500
    with pytest.raises(kind, match=r"^instances\[1234\]: .*" + re.escape(words)):
        solve_many(instances, workers=workers)


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({"eps": 1}, ValueError),
        ({"eps": None}, TypeError),
        ({"method": "best"}, ValueError),
        ({"time_limit": -1}, ValueError),
        ({"memory_limit": 0}, ValueError),
        ({"progress": 1}, TypeError),
        ({"epsilon": 0.1}, TypeError),
        ({"workers": 0}, ValueError),
        ({"workers": 1.5}, TypeError),
        ({"executor": 2}, TypeError),
    ],
)
def test_a_bad_option_is_named_even_without_instances(options, kind):
    with pytest.raises(kind, match=next(iter(options))):
        solve_many([], **options)


@pytest.mark.parametrize("instances", [None, "file.csv", {"profits": [1]}])
def test_instances_must_be_a_collection(instances):
    with pytest.raises(TypeError, match="instances must be"):
        solve_many(instances)


def test_the_time_limit_is_each_instances_own():
    instances = [stubborn_instance(), GOOD] * 2
    solutions = solve_many(instances, eps=0, time_limit=0.02, workers=1)
    assert [each.status for each in solutions] == ["time_limit", "optimal"] * 2
    assert_valid(solutions[2], *instances[2])


def test_progress_can_stop_an_instance():
    solutions = solve_many([stubborn_instance(), GOOD], eps=0, progress=lambda report: True)
    assert [each.status for each in solutions] == ["stopped", "optimal"]


def test_an_error_from_progress_is_raised_with_its_instance():
    with pytest.raises(ZeroDivisionError) as caught:
        solve_many([GOOD, stubborn_instance()], eps=0, progress=lambda report: 1 / 0)
    assert caught.value.__notes__ == ["while solving instances[1]"]


def test_the_default_memory_limit_warns(monkeypatch):
    monkeypatch.setattr("knapfast._runtime.native.DEFAULT_MEMORY_LIMIT", 10**5)
    with pytest.warns(RuntimeWarning, match=r"2 of the instances, first on instances\[1\]"):
        solve_many([GOOD, stubborn_instance(), stubborn_instance()], eps=0)


def test_long_solves_run_side_by_side():
    together = threading.Barrier(3, timeout=60)
    solutions = solve_many(
        [stubborn_instance()] * 3, eps=0, workers=3, progress=lambda report: together.wait() >= 0
    )
    assert [each.status for each in solutions] == ["stopped"] * 3
