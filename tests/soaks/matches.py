"""`match` against the list of all sets, by each of its methods."""

import itertools
import random
from fractions import Fraction
from unittest import mock

import knapfast
from knapfast._api.matching import join, ledger

CASES = 6000
METHODS = {
    "usual": {"FEW_ITEMS": ledger.FEW_ITEMS},
    "cores": {"FEW_ITEMS": 0, "FEW_SETS": 0},
    "halves": {"join": mock.Mock(side_effect=join.JoinTooLong)},
    "solver": {"BUDGET": 0, "FEW_SETS": 0, "FRUITLESS_SIZES": 2},
}
UNITS = [1, 1, 6, 10**17, 10**25, Fraction(1, 3), Fraction(1, 100)]


def check(method, generator):
    """The sizes are the least, the sums are right, and `complete` is true to its word."""
    top, unit = generator.choice([3, 20, 10**6]), generator.choice(UNITS)
    bottom, most_copies = generator.choice([1, 0, -top]), generator.choice([1, 1, 2, 5])
    size = generator.randint(0, {1: 10, 2: 7, 5: 4}[most_copies])
    whole = [generator.randint(bottom, top) for _ in range(size)]
    counts = [generator.randint(generator.random() < 0.9, most_copies) for _ in whole]
    total = sum(amount * generator.randint(0, 2) for amount in whole) // generator.choice([1, 1, 2])
    slack, most = generator.choice([0, 0, 1, top]), generator.choice([None, None, 2, 5])
    ranges = [
        range(count + 1 if amount else 1) for amount, count in zip(whole, counts, strict=True)
    ]
    sums = {x: sum(map(int.__mul__, x, whole)) for x in itertools.product(*ranges) if any(x)}
    expected = {x for x in sums if abs(sums[x] - total) <= slack and sum(x) <= (most or 99)}

    def typed(number):
        return number / 100 if unit == Fraction(1, 100) else number * unit

    limit = generator.choice([1, 2, 3, 10, 30])
    options = {"tolerance": typed(slack), "counts": counts, "max_items": most, "limit": limit}
    with mock.patch.multiple(ledger, **METHODS[method]), mock.patch.object(join, "PIECE", 7):
        found = knapfast.match(list(map(typed, whole)), typed(total), **options)
    listed = [tuple(one.x.tolist()) for one in found]
    assert found.success and len(set(listed)) == len(listed) and expected.issuperset(listed)
    assert list(map(sum, listed)) == sorted(map(sum, expected))[:limit]
    assert found.complete == (len(expected) < limit)
    for one, x in zip(found, listed, strict=True):
        assert one.items.tolist() == [at for at, copies in enumerate(x) if copies]
        assert one.total in (sums[x] * unit, float(sums[x] * unit))
    return method


def run_case(k):
    return check(list(METHODS)[k % len(METHODS)], random.Random(k))
