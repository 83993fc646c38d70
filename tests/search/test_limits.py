"""Every engine obeys every limit, leaves a valid answer and frees its memory."""

import _thread
import gc
import itertools

import numpy as np
import pytest
from instances import shaped, stubborn_instance
from oracles import assert_valid
from steering import steered, steps_of

import knapfast
from knapfast._runtime.native import Limits


def long_run(engine, limits):
    """Run an engine on an instance that it would not finish for a long time."""
    case = stubborn_instance()
    if engine == "classes":
        rng = np.random.default_rng(0)
        weights = np.repeat(rng.integers(2**40, 2**41, 40), 30) + rng.integers(0, 9, 1200)
        case = weights, weights, int(weights.sum() // 2)
    eps = 1e-15 if engine == "scheme" else 0.0
    solution = steered(*case, eps, only=("reduction", engine), limits=limits)
    assert engine in steps_of(solution)
    assert_valid(solution, *case)
    assert not solution.success
    return solution


ENGINES = ["core", "classes", "counts", "fold", "scheme"]


def assert_freed(limits):
    gc.collect()
    assert limits.memory == 0


@pytest.mark.parametrize("engine", ENGINES)
def test_a_time_limit_ends_the_run(engine):
    limits = Limits(time_limit=0.25)
    assert long_run(engine, limits).status == "time_limit"
    assert_freed(limits)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_memory_limit_holds(engine):
    limits = Limits(memory_limit=2**22)
    assert long_run(engine, limits).status == "memory_limit"
    assert 2**19 < limits.peak_memory <= 2**22
    assert_freed(limits)


@pytest.mark.parametrize("engine", ENGINES)
def test_progress_reports_valid_figures_and_can_stop_the_run(engine):
    reports = []
    limits = Limits(progress=lambda *report: reports.append(report) or len(reports) == 2)
    solution = long_run(engine, limits)
    assert solution.status == "stopped"
    assert reports[1][0] - reports[0][0] >= 0.1
    for _, _, profit, upper_bound in reports:
        assert profit <= solution.upper_bound
        assert solution.profit <= upper_bound
    assert_freed(limits)


@pytest.mark.parametrize("engine", ENGINES)
def test_ctrl_c_ends_the_run(engine):
    limits = Limits(progress=lambda *_: _thread.interrupt_main())
    long_run(engine, limits)
    assert isinstance(limits.error, KeyboardInterrupt)
    limits.error = None
    assert_freed(limits)


def test_ctrl_c_and_errors_in_progress_reach_the_caller():
    with pytest.raises(KeyboardInterrupt):
        knapfast.solve(*stubborn_instance(), eps=0, progress=lambda _: _thread.interrupt_main())
    with pytest.raises(ZeroDivisionError):
        knapfast.solve(*stubborn_instance(), eps=0, progress=lambda _: 1 / 0)


def test_with_no_memory_at_all_the_answer_is_still_valid():
    case = np.array([3, 4, 5, 6]), np.array([2, 0, 4, 5]), 7
    solution = knapfast.solve(*case, memory_limit=1)
    assert solution.status == "memory_limit"
    assert_valid(solution, *case, best=13)


@pytest.mark.parametrize(
    ("shape", "count", "top", "eps", "switches"),
    [
        ("noisy_above", 300, 10**5, 0, {"skip": ("fold",)}),
        ("multiples", 300, 1000, 0, {"only": ("core", "bundling", "pairing")}),
        ("line", 300, 10**9, 0, {}),
        ("free", 3000, 10**5, 0, {}),
        ("like_weights", 100, 10**5, 0, {}),
        ("concave", 60, 5000, 0, {"only": ("counts", "pairing")}),
        ("halves", 30, 10**7, 1e-5, {"only": ("reduction", "fold")}),
        ("convex", 24, 10**7, 1e-3, {"scheme_only": True}),
    ],
)
def test_a_failure_at_each_allocation_is_a_memory_limit(shape, count, top, eps, switches):
    profits, weights = shaped(shape, count, top, np.random.default_rng(1))
    case = profits, weights, int(weights.sum() * 0.4)
    best = knapfast.solve(*case, eps=0).profit
    for serial in itertools.count():
        limits = Limits()
        limits.fail_allocation(serial)
        solution = steered(*case, eps, limits=limits, **switches)
        assert solution.success or solution.status == "memory_limit"
        assert_valid(solution, *case, best, eps if solution.success else None)
        if limits.memory:
            assert_freed(limits)
        if limits.allocations <= serial:
            break
    assert serial > 5
