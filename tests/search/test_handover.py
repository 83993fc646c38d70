"""Each step hands over to the next, and the guarantee survives."""

import numpy as np
import pytest
from instances import shaped, small_instance
from oracles import assert_valid, optimum
from steering import steered, steps_of

import knapfast
from knapfast._runtime.native import Limits


def case_of(shape, count, top, seed=0):
    profits, weights = shaped(shape, count, top, np.random.default_rng(seed))
    return profits, weights, int(weights.sum() * 0.4)


def test_greedy_alone_answers_when_it_is_within_eps():
    solution = knapfast.solve(*case_of("free", 5000, 10**6), eps=1e-2)
    assert list(steps_of(solution)) == ["greedy"]
    assert solution.success


def test_a_short_search_follows_reduction():
    solution = knapfast.solve(*case_of("free", 50, 10**6), eps=0)
    assert list(steps_of(solution)) == ["greedy", "reduction", "depth_first"]
    assert solution.status == "optimal"


def test_multipliers_shorten_the_core_search():
    case = case_of("noisy_above", 400, 10**5, seed=1)
    priced, plain = steered(*case, skip=("fold",)), steered(*case, skip=("fold", "counts"))
    assert priced.profit == plain.profit == plain.upper_bound
    assert 2 * sum(steps_of(priced).values()) < steps_of(plain)["core"]


def test_the_fold_takes_over_from_the_core_search():
    case = case_of("concave", 1500, 10**7)
    solution = steered(*case, 1e-6, skip=("counts",))
    alone = steered(*case, 1e-6, only=("fold",))
    assert steps_of(solution)["fold"] > 0
    assert_valid(solution, *case, eps=1e-6)
    assert solution.profit <= alone.upper_bound
    assert alone.profit <= solution.upper_bound


def test_a_budget_that_ends_is_not_a_lack_of_memory():
    limits = Limits()
    case = case_of("concave", 500, 10**9)
    assert_valid(steered(*case, budget=100, limits=limits), *case)
    assert limits.reason == "out_of_work"


@pytest.mark.parametrize(("budget", "eps"), [(0, 0.01), (60, 1e-3)])
def test_the_scheme_takes_over_when_the_budget_runs_out(budget, eps):
    reached = 0
    for seed in range(50):
        case = small_instance(seed)
        solution = steered(*case, eps, budget=budget, skip=("depth_first",))
        reached += "scheme" in steps_of(solution)
        assert solution.success
        assert_valid(solution, *case, optimum(*case), eps)
    assert reached >= 5


def test_a_step_that_runs_out_of_memory_makes_way_for_the_next():
    case = case_of("halves", 300, 10**9)
    expected = steered(*case, 1e-5)
    for serial in range(8, 16):
        limits = Limits()
        limits.fail_allocation(serial)
        solution = steered(*case, 1e-5, limits=limits)
        assert_valid(solution, *case)
        assert solution.upper_bound >= expected.profit
        if solution.success and limits.allocations > serial:
            return
    pytest.fail("no run recovered")


def test_the_same_input_gives_the_same_items_and_work():
    case = case_of("concave", 500, 10**7)
    first, second = (knapfast.solve(*case, eps=1e-6) for _ in range(2))
    assert first.x.tolist() == second.x.tolist()
    assert first.stats == second.stats
