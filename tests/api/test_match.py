"""`match`: the sets of amounts that add up to a total."""

import math
import pickle
import random
from decimal import Decimal

import numpy as np
import pytest
from soaks.matches import METHODS, check

import knapfast

HARD = np.random.default_rng(0).integers(10**14, 10**15, 150)
HARD[:2] = HARD[2:14].sum() - 5, 5  # one match is quick to find, and the next is not
HARD_TOTAL = int(HARD[:2].sum())


@pytest.mark.parametrize("method", METHODS)
def test_matches_are_those_of_an_enumeration(method):
    for seed in range(80):
        check(method, random.Random(seed))


def test_the_result_says_how_many_matches_there_are():
    amounts = [0.1, 0.2, 0.3, -0.05, 0]
    said = {
        "no match>": knapfast.match(amounts, 0.31),
        "exactly one match": knapfast.match(amounts, 0.15, max_items=2),
        "several matches, exactly 2": knapfast.match(amounts, 0.3),
        "one match, and perhaps more": knapfast.match(amounts, 0.3, limit=1),
    }
    assert all(words in repr(found) for words, found in said.items())


def test_a_result_is_an_immutable_sequence_that_pickles():
    found = knapfast.match([5, 2, 3], 5)
    copy = pickle.loads(pickle.dumps(found))
    assert list(copy) == list(found) and found.index(copy[1]) == 1 and copy.complete
    assert (copy[1].items.tolist(), type(copy[1].total), copy.status) == ([1, 2], int, "optimal")
    with pytest.raises(ValueError, match="read-only"):
        copy[0].x[0] = 2
    with pytest.raises(AttributeError):
        found.complete = False


def test_numbers_mean_what_they_do_to_solve():
    assert len(knapfast.match(np.float32([0.1, 0.2, 0.7]), np.float32(0.3))) == 1
    assert len(knapfast.match([Decimal("0.1"), Decimal("1e-30")], 0.1)) == 1
    computed = [1 / 3, 1 / 7, 0.5]
    assert not knapfast.match(computed, 1 / 3 + 1 / 7 + 1e-12)
    assert len(knapfast.match(computed, 1 / 3 + 1 / 7, tolerance=1e-15)) == 1
    with pytest.warns(UserWarning, match="rounding error"):
        assert not knapfast.match([0.1, 0.2], 0.1 + 0.2)


def test_matches_of_many_items():
    amounts = np.random.default_rng(1).integers(1, 10**6, 400)
    total = int(amounts.sum() // 2)
    least = int(np.searchsorted(np.sort(amounts)[::-1].cumsum(), total)) + 1
    found = knapfast.match(amounts, total)
    assert [(one.x.sum(), one.x @ amounts) for one in found] == [(least, total)] * 10


def test_a_total_off_the_amounts_lattice_has_no_match():
    amounts = np.random.default_rng(3).integers(1, 10**4, 60) * 100
    amounts[:3] += [1, 2, 4]
    found = knapfast.match(amounts, int(amounts.sum()) // 300 * 100 + 50)
    assert found.complete and not found


def test_of_parts_with_one_sum_the_one_that_leaves_most_is_kept():
    assert knapfast.match([8, 8, 7, 6, 6, 2, 2, 1], 24, limit=1)[0].x.sum() == 4


def test_unbounded_copies():
    found = knapfast.match([1, 10, 25], 10**12 + 30, counts=math.inf, limit=1)
    assert found[0].x.tolist() == [0, 3, 4 * 10**10]
    assert knapfast.match([6, -10], 7, counts=math.inf).complete
    assert knapfast.match([6, -10], 2, counts=math.inf)[0].x.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time_limit": 0.3}, "time_limit"),
        ({"memory_limit": 1e6}, "memory_limit"),
        ({"progress": lambda report: report.value == 1}, "stopped"),
    ],
)
def test_a_limit_keeps_the_matches_so_far(limit, status):
    found = knapfast.match(HARD, HARD_TOTAL, **limit)
    assert (found.status, found.success, found.complete) == (status, False, False)
    assert status in repr(found) and (status == "time_limit" or found[0].items.tolist() == [0, 1])


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_an_exception_in_the_callback_reaches_the_caller(error):
    def fail(report):
        raise error

    with pytest.raises(error):
        knapfast.match(HARD, HARD_TOTAL, progress=fail)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"amounts": [1, math.nan]}, r"amounts\[1\]"),
        ({"total": math.inf}, "total is infinite"),
        ({"total": "5"}, "total must be a number"),
        ({"tolerance": -1}, "tolerance is negative"),
        ({"counts": [1]}, "counts must have one entry"),
        ({"max_items": 1.5}, "max_items must be a whole number"),
        ({"limit": 0}, "limit must be at least 1"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        knapfast.match(**{"amounts": [1, 2], "total": 3} | arguments)
