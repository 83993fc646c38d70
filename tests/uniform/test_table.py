import numpy as np
import pytest
from oracles import exact_front

from knapfast._runtime.limits import Limits
from knapfast._uniform.table import fill_table
from knapfast.geometry._unions import Unions, members


def tabulated(rng, pitches, most_copies, heaviest):
    """For random classes, the table's profit and the exact one at each exact step up to a cap."""
    rows, classes = [], []
    for pitch in pitches:
        multiple, count = rng.integers(1, 9), rng.integers(1, most_copies + 1)
        classes.append((len(rows), count, pitch, multiple))
        for weight in np.sort(rng.integers(heaviest // 9, heaviest, count)):
            rows.append((weight, pitch * multiple, len(rows)))
    items, limits = np.array(rows, dtype=np.int64), Limits()
    weights, profits = items[:, 0].tolist(), items[:, 1].tolist()
    capacity = min(max(int(sum(weights) * rng.uniform(0.2, 1.1)), heaviest), 2**62 - 1)
    cap, unions = int(sum(profits) * rng.uniform(0.3, 1.1)), Unions(limits)
    steps = fill_table(items, np.array(classes, dtype=np.int64), cap, capacity, unions)
    assert (np.diff(steps[:, :2], axis=0) > 0).all() and steps[-1, 0] <= capacity
    for weight, profit, name in steps[:: len(steps) // 8 + 1]:
        chosen = members(unions.freeze(), name, limits)
        assert len(set(chosen)) == len(chosen)
        assert items[chosen, :2].sum(axis=0).tolist() == [weight, profit]
    exact = np.array([s for s in exact_front(profits, weights, capacity) if s[1] <= cap])
    return steps[np.searchsorted(steps[:, 0], exact[:, 0], "right") - 1, 1], exact[:, 1]


@pytest.mark.parametrize("most_copies", [2, 7, 90])
@pytest.mark.parametrize("heaviest", [12, 10**6, 2**61])
def test_one_pitch_is_exact(most_copies, heaviest):
    rng = np.random.default_rng(most_copies)
    for classes in (1, 2, 3, 6):
        found, exact = tabulated(rng, [3] * classes, most_copies, heaviest)
        assert found.tolist() == exact.tolist()


@pytest.mark.parametrize("seed", range(10))
def test_each_change_of_pitch_loses_less_than_the_new_pitch(seed):
    found, exact = tabulated(np.random.default_rng(seed), [10, 10, 13, 17, 17], 20, 1000)
    assert 0 <= (exact - found).min() <= (exact - found).max() < 13 + 17


def test_the_search_takes_logarithmic_work_in_the_copies():
    count, limits = 4000, Limits()
    weights = np.sort(np.random.default_rng(0).integers(1, 10**6, (2, count))).ravel()
    items = np.column_stack([weights, np.full(2 * count, 1), np.arange(2 * count)])
    classes = np.array([(0, count, 1, 1), (count, count, 1, 1)], dtype=np.int64)
    steps = fill_table(items, classes, 2 * count, 2**61, Unions(limits))
    assert steps[1:, 0].tolist() == np.sort(weights).cumsum().tolist()
    assert limits.work < 100 * count
