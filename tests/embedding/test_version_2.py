"""`pack`, `cover` and `choose`, called from C and from Cython without the GIL."""

import math
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from instances import small_instance, stubborn_instance

import knapfast

UNBOUNDED = 2**63 - 1
GAPS = [{}, {"eps": 0}, {"eps": 0.05}]


def address(array):
    return 0 if array is None else array.ctypes.data


def integers(numbers):
    return None if numbers is None else np.array(numbers, np.int64)


@pytest.fixture(params=["select_c", "from_cython"])
def call(built, request):
    def call(function, values, weights, capacity, counts=None, *, minimize=False, **options):
        values = np.array(values)
        columns = (None, values) if values.dtype.kind == "f" else (integers(values), None)
        columns += integers(weights), integers(counts)
        parts = [integers(options.pop(name, None)) for name in ("offsets", "least", "most")]
        items = (len(values), *map(address, columns))
        groups = (0 if parts[0] is None else len(parts[0]) - 1, *map(address, parts))
        x = np.full(len(values), 7, np.int64)
        arguments = (function, items, groups, capacity, minimize, address(x))
        return SimpleNamespace(**built[request.param].call(*arguments, **options), x=x)

    return call


def models(count):
    """A generator of random numbers, values, weights and a capacity; most values are doubles."""
    for seed in range(count):
        values, weights, capacity = small_instance(5 * seed + 1 + seed % 4)
        rng = np.random.default_rng(seed)
        doubles = values * rng.uniform(0.1, 0.11, len(values))
        yield rng, doubles if seed % 3 else values, weights, capacity


@pytest.fixture
def assert_same(codes):
    def assert_same(result, expected, value, bound):
        assert (result.status, result.bad_index) == (codes[expected.status.name], -1)
        assert result.x.tolist() == expected.x.tolist()
        assert (result.weight, result.gap) == (expected.weight, expected.gap)
        assert (result.real_value, result.real_bound) == (value, bound)
        assert (result.value, result.bound) == ((value, bound) if type(value) is int else (0, 0))

    return assert_same


def some_counts(rng, size):
    """The same copies for C and for Python, unbounded ones among them; or none."""
    if rng.random() < 0.4:
        return None, None
    counts = rng.choice([0, 1, 2, 9, UNBOUNDED], size).tolist()
    return counts, [math.inf if count == UNBOUNDED else count for count in counts]


@pytest.mark.parametrize("options", GAPS, ids=str)
def test_pack_gets_the_answers_of_solve(call, assert_same, options):
    for rng, profits, weights, capacity in models(30):
        in_c, counts = some_counts(rng, len(profits))
        best = knapfast.solve(profits, weights, capacity, counts=counts, **options)
        result = call("pack", profits, weights, capacity, in_c, **options)
        assert_same(result, best, best.profit, best.upper_bound)


@pytest.mark.parametrize("options", GAPS, ids=str)
def test_cover_gets_the_answers_of_python(call, assert_same, options):
    for rng, costs, weights, demand in models(30):
        in_c, counts = some_counts(rng, len(costs))
        best = knapfast.cover(costs, weights, demand // 2, counts=counts, **options)
        result = call("cover", costs, weights, demand // 2, in_c, **options)
        assert_same(result, best, best.value, best.bound)


@pytest.mark.parametrize("options", GAPS, ids=str)
@pytest.mark.parametrize(
    ("picks", "least", "most"),
    [(1, None, None), (2, 2, None), ((0, 1), 0, 1), ((1, math.inf), None, UNBOUNDED)],
)
def test_choose_gets_the_answers_of_python(call, assert_same, picks, least, most, options):
    for rng, values, weights, _ in models(16):
        offsets = [*range(0, len(values) - 2, 3), len(values)]
        limits = {"least": least, "most": most}
        groups = {name: [each] * len(offsets) for name, each in limits.items() if each is not None}
        values, minimize = values * rng.choice([1, -1]), bool(rng.integers(2))
        rows = [np.split(column, offsets[1:-1]) for column in (values, weights)]
        capacity = sum(int(np.sort(row)[:2].sum()) for row in rows[1]) + int(weights[0])
        best = knapfast.choose(*rows, capacity, picks=picks, minimize=minimize, **options)
        model = values, weights, capacity
        result = call("choose", *model, offsets=offsets, minimize=minimize, **groups, **options)
        assert_same(result, best, best.value, best.bound)


def test_threads_pack_doubles_with_the_scheme(call, assert_same, codes):
    instances = [model for _, *model in models(12)]
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda one: call("pack", *one, eps=0.05, method=codes["MAO"]), instances)
    for result, instance in zip(results, instances, strict=True):
        best = knapfast.solve(*instance, eps=0.05, method="mao")
        assert_same(result, best, best.profit, best.upper_bound)


@pytest.mark.parametrize("function", ["pack", "cover", "choose"])
@pytest.mark.parametrize(
    ("limit", "status"), [({"time_limit": 0.01}, "TIME_LIMIT"), ({"stop_at": 2}, "STOPPED")]
)
def test_a_limit_leaves_a_feasible_set_and_a_bound(call, codes, function, limit, status):
    values, weights, capacity = stubborn_instance()
    groups = {"offsets": range(len(values) + 1), "least": [0] * len(values)}
    groups["most"] = [1] * len(values)
    result = call(function, values, weights, capacity, eps=0, **groups, **limit)
    sense = -1 if function == "cover" else 1
    assert result.status == codes[status]
    assert (result.value, result.weight) == (values @ result.x, weights @ result.x)
    assert sense * result.weight <= sense * capacity
    assert sense * result.value <= sense * result.bound
    if status == "STOPPED":
        calls, value, bound = result.reports
        assert calls == 2
        assert sense * value <= sense * result.real_value <= sense * bound


@pytest.mark.parametrize(
    ("arguments", "options", "status", "index"),
    [
        (("pack", [1, math.nan], [1, 1], 5), {}, "NOT_FINITE", 1),
        (("pack", [1, 1], [1, -1], 5), {}, "NEGATIVE_WEIGHT", 1),
        (("pack", [1, 1], [1, 1], 5, [1, -1]), {}, "BAD_COUNT", 1),
        (("pack", [1, 1], [1, 0], 5, [1, UNBOUNDED]), {}, "ENDLESS", 1),
        (("pack", [1], [1], -1), {}, "BAD_ARGUMENT", -1),
        (("pack", [1], None, 1), {}, "BAD_ARGUMENT", -1),
        (("pack", [1], [1], 1), {"eps": 1}, "BAD_OPTION", -1),
        (("cover", [1, 1], [1, 1], 3), {}, "INFEASIBLE", -1),
        (("cover", [1, -1], [1, 1], 1, [1, UNBOUNDED]), {}, "ENDLESS", 1),
        (("cover", [1], [1], 1), {"method": 1}, "BAD_OPTION", -1),
        (("choose", [1, 1], [1, 1], 1), {"offsets": [0, 1, 2]}, "INFEASIBLE", -1),
        (("choose", [1, 1], [1, 1], 9), {"offsets": [0, 1, 2], "least": [1, 2]}, "INFEASIBLE", 1),
        (("choose", [1, 1], [1, 1], 9), {"offsets": [0, 2, 1]}, "BAD_GROUP", 1),
        (("choose", [1, 1], [1, 1], 9), {"offsets": [0, 3]}, "BAD_GROUP", 0),
        (("choose", [1, 1], [1, 1], 9), {"offsets": [0, 2], "most": [0]}, "BAD_GROUP", 0),
        (("choose", [1], [1], 9, [1]), {"offsets": [0, 1]}, "BAD_ARGUMENT", -1),
        (("choose", [1], [1], 9), {}, "BAD_ARGUMENT", -1),
    ],
)
def test_bad_input_is_a_status(call, codes, arguments, options, status, index):
    result = call(*arguments, **options)
    assert (result.status, result.bad_index) == (codes[status], index)
    assert result.message != "unknown status"


@pytest.mark.parametrize("function", ["pack", "cover", "choose"])
def test_no_items_are_an_empty_answer(call, codes, function):
    result = call(function, [], None, 0, offsets=[0])
    assert (result.status, result.real_value, result.weight) == (codes["OPTIMAL"], 0, 0)
