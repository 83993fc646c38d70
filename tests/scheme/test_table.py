import numpy as np
import pytest
from oracles import exact_front

from knapfast._runtime.native import Limits
from knapfast._scheme import _native
from knapfast.geometry._native import Unions, totals

NOTHING = np.array([[0, 0, -1]], dtype=np.int64)


@pytest.fixture(params=_native.KERNELS)
def kernel(request):
    _native.use_kernel(request.param)
    yield
    _native.use_kernel(list(_native.KERNELS)[-1])


def random_classes(rng, pitches, most_items, heaviest, largest=12):
    """(items, classes, capacity), with a cap and a capacity that may or may not bind."""
    rows, classes = [], []
    for pitch in pitches:
        multiple, count = rng.integers(1, largest), rng.integers(1, most_items + 1)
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
    steps, loss = _native.table_staircase(items, classes, capacity, allowance, unions)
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


@pytest.mark.parametrize("most_items", [2, 30, 150])
@pytest.mark.parametrize("heaviest", [12, 10**6, 2**61])
def test_one_pitch_is_exact(most_items, heaviest, kernel):
    rng = np.random.default_rng(most_items)
    for count, largest in ((1, 12), (2, 300), (4, 12)):
        problem = random_classes(rng, [3] * count, most_items, heaviest, largest)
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


@pytest.mark.parametrize("seed", range(4))
def test_the_best_set_goes_best_with_the_other_staircase(seed):
    rng = np.random.default_rng(seed)
    items, classes, capacity = random_classes(rng, [3] * 6, 9, 1000)
    others = np.sort(rng.integers(0, (capacity, classes[0, 4], 1), (20, 3)), axis=0)

    def most(steps):
        return max(p + q for w, p, *_ in steps for v, q, _ in others if w + v <= capacity)

    best = _native.table_best(items, classes, capacity, others, 0, Unions(Limits()))
    assert len(best) == 1 and most(best) == most(filled(items, classes, capacity, 0)[0])


def test_stretches_give_the_same_set_in_less_memory(monkeypatch):
    pitches = sorted([7, 9, 10, 12] * 25)
    problem = random_classes(np.random.default_rng(0), pitches, 30, 1000, 50)
    whole = Limits()
    expected = _native.table_best(*problem, NOTHING, 0, Unions(whole))[:, :2].tolist()
    monkeypatch.setattr(_native, "FULL_LOG", 0)
    # With a checkpoint for every stretch, for some, and for hardly any.
    runs = [Limits(None, size) for size in (None, 25 * 10**5, 11 * 10**5)]
    for limits in runs:
        assert _native.table_best(*problem, NOTHING, 0, Unions(limits))[:, :2].tolist() == expected
    assert 1.5 * runs[0].peak_memory < whole.peak_memory and runs[0].work < 2 * whole.work
    assert runs[0].work < runs[1].work < runs[2].work


def test_a_set_that_is_not_wanted_is_not_traced_through_stretches(monkeypatch):
    monkeypatch.setattr(_native, "FULL_LOG", 0)
    problem = random_classes(np.random.default_rng(0), [7] * 100, 50, 1000)
    best = int(_native.table_best(*problem, NOTHING, 0, Unions(Limits()))[0, 1])
    for least, count in ((best, 1), (best + 1, 0)):
        assert len(_native.table_best(*problem, NOTHING, least, Unions(Limits()))) == count


def test_a_class_ends_at_its_first_item_that_changes_nothing():
    works = []
    for count in (10, 1000):
        weights = np.append(np.full(10, 5), np.full(count, 6))
        items = np.column_stack([weights, np.full(len(weights), 500), np.arange(len(weights))])
        classes = np.array([(0, 10, 1, 500, 5000), (10, count, 1, 500, 5000)], dtype=np.int64)
        limits = Limits()
        _native.table_best(items, classes, 50, NOTHING, 0, Unions(limits))
        works.append(limits.work)
    assert works[1] < works[0] + 10


def test_the_search_takes_logarithmic_work_in_the_size_of_a_class():
    count = 4000
    weights = np.sort(np.random.default_rng(0).integers(1, 10**6, (2, count))).ravel()
    items = np.column_stack([weights, np.full(2 * count, 1), np.arange(2 * count)])
    classes = np.array([(begin, count, 1, 1, 2 * count) for begin in (0, count)], dtype=np.int64)
    steps, _ = filled(items, classes, 2**61, 0)
    assert steps[1:, 0].tolist() == np.sort(weights).cumsum().tolist()
    limits = Limits()
    _native.table_best(items, classes, 2**61, NOTHING, 0, Unions(limits))
    assert limits.work < 100 * count
