import gc

import numpy as np
import pytest

from knapfast._runtime.native import Halted, Limits, key_order


@pytest.mark.parametrize("count", [0, 1, 24, 25, 3000])
@pytest.mark.parametrize(("low", "high"), [(1, 5), (1, 10**9), (2**61, 2**61 + 100)])
def test_the_sort_is_stable(count, low, high):
    keys = np.random.default_rng(count).integers(low, high, count)
    assert key_order(keys, Limits()).tolist() == np.argsort(keys, kind="stable").tolist()


@pytest.mark.parametrize("reason", ["time_limit", "memory_limit"])
def test_a_sort_obeys_limits_and_frees_its_memory(reason):
    limits = Limits(**{reason: 0 if reason == "time_limit" else 3_000_000})
    with pytest.raises(Halted):
        key_order(np.random.default_rng(0).integers(1, 10**9, 100_000), limits)
    assert limits.reason == reason
    gc.collect()
    assert limits.memory == 0
