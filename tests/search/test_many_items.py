import numpy as np
import pytest
from oracles import assert_valid

import knapfast


@pytest.mark.parametrize("last_profit", [5, 0])
@pytest.mark.parametrize(
    ("options", "status"),
    [({"eps": 0.01}, "approximate"), ({"eps": 1e-15, "memory_limit": 2 * 10**7}, "memory_limit"),
     ({"eps": 1e-15, "memory_limit": 10**4}, "memory_limit")],
)  # fmt: skip
def test_many_items_go_to_the_scheme_whether_or_not_all_are_usable(last_profit, options, status):
    weights = np.random.default_rng(0).integers(2**40, 2**41, 40_000)
    profits, capacity = np.append(weights[:-1], last_profit), 2**47
    solution = knapfast.solve(profits, weights, capacity, method="mao", **options)
    assert_valid(solution, profits, weights, capacity, eps=0.01 if solution.success else None)
    assert solution.status == status
    assert solution.weight == weights[solution.items].sum()
