import numpy as np
import pytest
from oracles import exact_front

from knapfast._runtime.limits import Limits
from knapfast._uniform import entries, table
from knapfast.geometry._unions import Unions, totals


@pytest.fixture(params=entries.KERNELS)
def kernel(request):
    entries.use_kernel(request.param)
    yield
    entries.use_kernel(list(entries.KERNELS)[-1])


def random_classes(rng, pitches, most_items, heaviest):
    """(items, classes, capacity), with a cap and a capacity that may or may not bind."""
    rows, classes = [], []
    for pitch in pitches:
        multiple, count = rng.integers(1, 12), rng.integers(1, most_items + 1)
        classes.append((len(rows), count, pitch, multiple, 0))
        for weight in np.sort(rng.integers(heaviest // 9, heaviest, count)):
            rows.append((weight, pitch * multiple, len(rows)))
    items, classes = np.array(rows, dtype=np.int64), np.array(classes, dtype=np.int64)
    classes[:, 4] = int(items[:, 1].sum() * rng.uniform(0.3, 1.1))
    capacity = int(sum(items[:, 0].tolist()) * rng.uniform(0.2, 1.1))
    return items, classes, min(max(capacity, heaviest), 2**62 - 1)


def filled(items, classes, capacity, allowance, limits=None):
    """The table's staircase and loss, after checking that its points are real."""
    unions = Unions(limits or Limits())
    steps, loss = table.fill_table(items, classes, capacity, allowance, unions)
    assert (np.diff(steps[:, :2], axis=0) > 0).all() and steps[-1, 0] <= capacity
    links, names = unions.freeze(), steps[:, 2].copy()
    for column in range(2):
        assert (totals(links, names, items[:, column].copy(), Limits()) == steps[:, column]).all()
    for item in range(0, len(items), len(items) // 5 + 1):
        assert totals(links, names, (items[:, 2] == item).astype(np.int64), Limits()).max() <= 1
    return steps[:, :2], loss


def shortfalls(steps, items, classes, capacity):
    """How far the staircase is under each exact step up to the cap."""
    exact = np.array(exact_front(items[:, 1], items[:, 0], capacity))
    exact = exact[exact[:, 1] <= classes[-1, 4]]
    return exact[:, 1] - steps[np.searchsorted(steps[:, 0], exact[:, 0], "right") - 1, 1]


@pytest.mark.parametrize("most_items", [2, 30, 90])
@pytest.mark.parametrize("heaviest", [12, 10**6, 2**61])
def test_one_pitch_is_exact(most_items, heaviest, kernel):
    rng = np.random.default_rng(most_items)
    for count in (1, 2, 3, 5):
        problem = random_classes(rng, [3] * count, most_items, heaviest)
        steps, loss = filled(*problem, 0)
        assert loss == 0 and not shortfalls(steps, *problem).any()


@pytest.mark.parametrize("seed", range(4))
def test_each_change_of_pitch_loses_less_than_the_new_pitch(seed):
    problem = random_classes(np.random.default_rng(seed), [10, 10, 17, 13, 13], 40, 1000)
    short = shortfalls(filled(*problem, 0)[0], *problem)
    assert 0 <= short.min() <= short.max() < 17 + 13


@pytest.mark.parametrize("allowance", [2, 3, 50])
def test_thinning_loses_just_what_it_says(allowance):
    problem = random_classes(np.random.default_rng(allowance), [3] * 6, 9, 1000)
    steps, loss = filled(*problem, allowance)
    assert shortfalls(steps, *problem).max() <= loss <= allowance
    assert (np.diff(steps[:, 1]) > allowance).all()
    assert filled(*problem, None)[0].tolist() == filled(*problem, 0)[0][-1:].tolist()


def test_stretches_give_the_same_steps_in_less_memory(monkeypatch):
    problem = random_classes(np.random.default_rng(0), sorted([7, 9, 10, 12] * 40), 50, 1000)
    whole, stretched = Limits(), Limits()
    expected = filled(*problem, 5000, whole)
    monkeypatch.setattr(table, "LEAST_STRETCH", 0)
    steps, loss = filled(*problem, 5000, stretched)
    assert (steps.tolist(), loss) == (expected[0].tolist(), expected[1])
    assert 2 * stretched.peak_memory < whole.peak_memory and stretched.work < 2 * whole.work


def test_the_search_takes_logarithmic_work_in_the_size_of_a_class():
    count, limits = 4000, Limits()
    weights = np.sort(np.random.default_rng(0).integers(1, 10**6, (2, count))).ravel()
    items = np.column_stack([weights, np.full(2 * count, 1), np.arange(2 * count)])
    classes = np.array([(begin, count, 1, 1, 2 * count) for begin in (0, count)], dtype=np.int64)
    steps, _ = filled(items, classes, 2**61, 0, limits)
    assert steps[1:, 0].tolist() == np.sort(weights).cumsum().tolist()
    assert limits.work < 100 * count
