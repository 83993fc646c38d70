"""`solve`, from extensions built against today's header and against that of version 1."""

import math
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from instances import small_instance, stubborn_instance
from oracles import assert_valid, optimum

import knapfast
from knapfast._capi import interface

GOOD = (np.array([6, 10, 12], np.int64), np.array([1, 2, 3], np.int64), 5)


@pytest.fixture(params=["solve_c", "version_1.solve_c"])
def solve_in_c(built, request):
    def solve(profits, weights, capacity, **options):
        taken = np.full(len(profits), 7, np.uint8)
        addresses = [array.ctypes.data for array in (profits, weights, taken)]
        arguments = (*addresses, len(profits), capacity)
        result = built[request.param].solve(*arguments, **options)
        return SimpleNamespace(**result, taken=taken.tolist(), items=taken.nonzero()[0])

    return solve


@pytest.mark.parametrize("eps", [None, 0, 0.05])
def test_c_gets_the_results_of_solve(solve_in_c, codes, eps):
    options = {} if eps is None else {"eps": eps}
    for instance in map(small_instance, range(70)):
        result, solution = solve_in_c(*instance, **options), knapfast.solve(*instance, **options)
        assert_valid(result, *instance, optimum(*instance), options.get("eps", 1e-4))
        assert result.taken == solution.x.tolist()
        assert (result.weight, result.upper_bound) == (solution.weight, solution.upper_bound)
        assert (result.status, result.bad_index) == (codes[solution.status.name], -1)


def test_threads_take_the_gil_for_the_scheme(solve_in_c, codes):
    instances = [small_instance(seed) for seed in range(20)]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda each: solve_in_c(*each, eps=0.05, method=codes["MAO"]), instances)
    for result, instance in zip(results, instances, strict=True):
        assert_valid(result, *instance, optimum(*instance), 0.05)
        assert result.taken == knapfast.solve(*instance, eps=0.05, method="mao").x.tolist()


@pytest.mark.parametrize(("method", "eps"), [("AUTO", 0), ("MAO", 1e-15)])
@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time_limit": 0.01}, "TIME_LIMIT"),
        ({"memory_limit": 30_000}, "MEMORY_LIMIT"),
        ({"stop_at": 2}, "STOPPED"),
    ],
)
def test_a_limit_leaves_a_feasible_set_and_a_bound(solve_in_c, codes, limit, status, method, eps):
    instance = stubborn_instance()
    result = solve_in_c(*instance, eps=eps, method=codes[method], **limit)
    assert result.status == codes[status]
    assert_valid(result, *instance)
    if status == "STOPPED":
        calls, profit, upper_bound = result.reports
        assert calls == 2
        assert 0 < profit <= result.profit <= upper_bound


def test_ctrl_c_in_the_scheme_is_a_status(solve_in_c, codes, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("knapfast._scheme.solve_scheme", interrupted)
    instance = stubborn_instance()
    result = solve_in_c(*instance, eps=1e-9, method=codes["MAO"])
    assert result.status == codes["INTERRUPTED"]
    assert_valid(result, *instance)


@pytest.mark.parametrize(
    ("profits", "weights", "capacity", "status", "index"),
    [
        ([1, 1], [1, -1], 5, "NEGATIVE_WEIGHT", 1),
        ([1, 2**61, 2**61], [1, 1, 1], 5, "PROFIT_TOO_LARGE", 2),
        ([1, 1], [2**61, 2**61], 2**62, "CAPACITY_TOO_LARGE", -1),
        ([1], [1], -1, "BAD_ARGUMENT", -1),
    ],
)
def test_bad_input_is_a_status(solve_in_c, codes, profits, weights, capacity, status, index):
    result = solve_in_c(np.array(profits, np.int64), np.array(weights, np.int64), capacity)
    assert (result.status, result.bad_index) == (codes[status], index)
    assert result.message != "unknown status"


@pytest.mark.parametrize(
    "options",
    [
        *({"eps": eps} for eps in (-0.1, 1, math.nan)),
        *({"time_limit": seconds} for seconds in (-1, math.nan)),
        {"memory_limit": 0},
        {"method": 2},
        {"method": 1, "eps": 0},
    ],
)
def test_a_bad_option_is_a_status(solve_in_c, codes, options):
    assert solve_in_c(*GOOD, **options).status == codes["BAD_OPTION"]


@pytest.mark.parametrize(
    ("count", "status"), [(0, "OPTIMAL"), (1, "BAD_ARGUMENT"), (-1, "BAD_ARGUMENT")]
)
def test_pointers_may_be_null_only_without_items(built, codes, count, status):
    assert built["solve_c"].solve(0, 0, 0, count, 5)["status"] == codes[status]


def test_cython_solves_in_its_own_loop(built):
    profits, weights, _ = small_instance(4)
    expected = sum(optimum(profits, weights, capacity) for capacity in range(60))
    assert built["from_cython"].sum_of_optima(profits.tobytes(), weights.tobytes(), 60) == expected
    with pytest.raises(ValueError, match="weight is negative"):
        built["from_cython"].sum_of_optima(profits.tobytes(), (-weights).tobytes(), 1)


def test_the_pxd_declares_every_name_of_the_header(header):
    declarations = Path(knapfast.__file__).with_name("capi.pxd").read_text()
    names = re.compile(r"\b(?:knapfast|KNAPFAST)_\w\w+")
    assert set(names.findall(declarations)) == set(names.findall(header))


def test_the_statuses_of_version_1_keep_their_numbers(codes):
    frozen = Path(__file__).with_name("downstream").joinpath("version_1/knapfast.h").read_text()
    released = {name: int(code) for name, code in re.findall(r"KNAPFAST_(\w+) = (-?\d+)", frozen)}
    assert len(released) == 13
    assert released.items() <= codes.items()


def test_a_newer_header_is_refused():
    with pytest.raises(ImportError, match="upgrade knapfast"):
        interface(3)
