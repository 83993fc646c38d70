import doctest
import itertools
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from knapfast.geometry import MonotonePointSet

A, B, C, D, E, F, G = (1, 1), (2, 1), (2, 2), (3, 2.5), (4, 4), (5, 6), (6, Fraction(22, 3))


def polyline(rng, edges, order=None):
    """Random edges, vertical and flat ones among them; sorted by slope if `order` is 1 or -1."""
    sides = [(rng.choice([0, 1, 2, 3, 7]), rng.choice([0, 1, 2, 5, 9])) for _ in range(edges)]
    if order:
        sides.sort(key=lambda side: order * Fraction(side[1], sum(side) or 1))
    start = (rng.randint(-3, 3), rng.randint(-3, 3))
    return MonotonePointSet(
        itertools.accumulate(sides, lambda a, b: (a[0] + b[0], a[1] + b[1]), initial=start)
    )


def staircase(rng, steps):
    xs, ys = ([0, *sorted(rng.sample(range(1, 6 * steps), steps))] for _ in range(2))
    return MonotonePointSet.from_staircase(xs, ys)


def height(points, x):
    """The top of a polyline at x, or None outside it."""
    heights = [b for a, b in points if a == x]
    for (x0, y0), (x1, y1) in itertools.pairwise(points):
        if x0 < x < x1:
            heights.append(y0 + Fraction(y1 - y0) * (x - x0) / (x1 - x0))
    return max(heights, default=None)


def minkowski_height(first, second, x):
    """The Minkowski sum is the union of each set shifted by every vertex of the other."""
    return max(
        b + top
        for one, other in ((first, second), (second, first))
        for a, b in one.points
        if (top := height(other.points, x - a)) is not None
    )


def probes(*sets):
    """Every vertex's x, and two more between each two."""
    xs = sorted({x for points in sets for x, _ in points.points})
    return xs + [a + Fraction(k * (b - a), 3) for a, b in itertools.pairwise(xs) for k in (1, 2)]


def test_the_papers_points_a_to_g():
    points = MonotonePointSet([A, B, C, D, E, F, G])
    assert points.apexes == (A, C, F, G)
    assert points.bases == (B, D, E)
    assert points.convex_number == 5
    assert points.blocks == ((A, B), (B, C), (C, D), (D, E, F), (F, G))
    assert [points.value(x) for x in (1.5, 2, 3.5, 6)] == [1, 2, 3.25, G[1]]


def test_the_papers_operation_3():
    # D and E are under the chord from C to F, which leaves F degenerate. A is too far from F.
    assert MonotonePointSet([C, D, E, F, G]).reduce(4).points == (C, G)
    assert MonotonePointSet([A, B, C, D, E, F, G]).reduce(4).points == (A, C, G)
    assert MonotonePointSet([A, B, C, D, E, F, G]).reduce(3.9).points == (A, C, D, E, F, G)


def test_the_papers_naive_rounding_fails_where_operation_3_does_not():
    delta = 6
    exact = MonotonePointSet.from_staircase([0, 0.8, 2], [0, delta - 1, delta])
    naive = MonotonePointSet.from_staircase([0, 2], [0, delta])
    reduced = exact.reduce(delta)
    assert exact.convolve(exact).value(1.7) == 2 * delta - 2
    assert naive.convolve(naive).value(1.7) == 0
    assert 0 <= reduced.convolve(reduced).value(1.7) - (2 * delta - 2) <= delta


@pytest.mark.parametrize("orders", list(itertools.product([-1, 1, None], repeat=2)), ids=str)
def test_convolution_is_the_minkowski_sum(orders):
    """Order -1 makes one upper block, 1 one lower block, and None many of both."""
    rng = random.Random(str(orders))
    for _ in range(25):
        first, second = (polyline(rng, rng.randint(0, 9), order) for order in orders)
        total = first.convolve(second)
        assert total == second.convolve(first)
        assert total.points[0][0] == first.points[0][0] + second.points[0][0]
        assert total.points[-1][0] == first.points[-1][0] + second.points[-1][0]
        for x in probes(total):
            assert total.value(x) == minkowski_height(first, second, x)


def test_apexes_of_a_convolution_are_sums_of_apexes():
    rng = random.Random(1)
    for _ in range(40):
        first, second = polyline(rng, 8), polyline(rng, 8)
        sums = {(a + c, b + d) for a, b in first.apexes for c, d in second.apexes}
        assert set(first.convolve(second).apexes) <= sums


@pytest.mark.parametrize("delta", [0, 1, 4, 15, 60, 10**30])
def test_reduction_rises_by_at_most_delta_and_bounds_the_convex_number(delta):
    rng = random.Random(delta)
    for points in [staircase(rng, 60), polyline(rng, 80), polyline(rng, 9, 1), polyline(rng, 0)]:
        reduced = points.reduce(delta)
        assert set(reduced.apexes) <= set(points.apexes)
        assert set(reduced.points) <= set(points.points)
        for x in probes(points):
            assert 0 <= reduced.value(x) - points.value(x) <= delta
        for left, right in itertools.pairwise(reduced.apexes):
            has_bases = reduced.points.index(right) > reduced.points.index(left) + 1
            assert not has_bases or right[1] - left[1] > delta
        rise = points.points[-1][1] - points.points[0][1]
        assert reduced.convex_number <= 2 * (rise // (delta + 1)) + 1


@pytest.mark.parametrize("seed", range(6))
def test_errors_do_not_accumulate(seed):
    rng, delta = random.Random(seed), 7
    exact = rounded = MonotonePointSet([(0, 0)])
    for _ in range(8):
        part = staircase(rng, 4)
        exact, rounded = exact.convolve(part), rounded.convolve(part.reduce(delta)).reduce(delta)
    errors = [rounded.value(x) - exact.value(x) for x in probes(exact, rounded)]
    assert min(errors) >= 0
    assert 0 < max(errors) <= delta


def test_numbers_are_exact_and_degenerate_points_are_dropped():
    points = MonotonePointSet([(0, 0), (0, 0), (0.1, Decimal("0.2")), (Fraction(3, 10), 0.6)])
    assert points.points == ((0, 0), (Fraction(3, 10), Fraction(3, 5)))
    huge = MonotonePointSet(np.array([[0, 0], [2**62, 2**62 - 1]]))
    assert huge.convolve(huge).convolve(huge).points[-1] == (3 * 2**62, 3 * 2**62 - 3)


def test_arbitrary_floats_can_be_convolved_and_reduced():
    rng = np.random.default_rng(0)
    first, second = (MonotonePointSet(rng.random((12, 2)).cumsum(axis=0) * s) for s in (1, 30))
    total = first.convolve(second)
    assert total.reduce(70.5).convex_number < total.convex_number


def test_it_is_an_immutable_value():
    points = MonotonePointSet([A, B, C, G])
    assert pickle.loads(pickle.dumps(points)) == points == eval(repr(points))
    assert len({points, MonotonePointSet(points.points)}) == 1
    with pytest.raises(AttributeError):
        points.points = ()


def test_the_docstring_example():
    names = {"MonotonePointSet": MonotonePointSet}
    example = doctest.DocTestParser().get_doctest(MonotonePointSet.__doc__, names, "", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, 4)


LINE = MonotonePointSet([(0, 0), (1, 1)])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: MonotonePointSet([]), ValueError, "empty"),
        (lambda: MonotonePointSet(3), TypeError, "points must be a sequence"),
        (lambda: MonotonePointSet([1, 2]), TypeError, r"points\[0\] must be a sequence"),
        (lambda: MonotonePointSet([(0, 0), (1, 2, 3)]), ValueError, r"points\[1\] must be a pair"),
        (lambda: MonotonePointSet([(0, 0), (1, "2")]), TypeError, r"y of points\[1\] must be a"),
        (lambda: MonotonePointSet([(float("nan"), 0)]), ValueError, r"x of points\[0\] .* finite"),
        (lambda: MonotonePointSet([(0, 1), (1, 0)]), ValueError, r"y of points\[1\] is 0, less"),
        (lambda: MonotonePointSet.from_staircase([0, 1], [0]), ValueError, "2 values but"),
        (lambda: MonotonePointSet.from_staircase([], []), ValueError, "empty"),
        (lambda: MonotonePointSet.from_staircase([1, 0], [0, 1]), ValueError, r"weights\[1\]"),
        (lambda: LINE.value(2), ValueError, "outside the range 0 to 1"),
        (lambda: LINE.reduce(-1), ValueError, "delta must not be negative"),
        (lambda: LINE.reduce(None), TypeError, "delta must be a number"),
        (lambda: LINE.convolve([(0, 0)]), TypeError, "other must be a MonotonePointSet"),
        (lambda: MonotonePointSet([(0, 0), (2**70, 1)]).reduce(1), ValueError, "grid"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def shifted(points, by):
    return MonotonePointSet((x + by, y + by) for x, y in points.points)


@pytest.mark.parametrize("stretch", [1, Fraction(1, 7), 2**54])
def test_machine_words_and_the_path_beyond_them_agree(stretch):
    rng, far = random.Random(str(stretch)), 2**70
    for _ in range(20):
        first, second = (
            MonotonePointSet((x * stretch, y * stretch) for x, y in polyline(rng, 12).points)
            for _ in range(2)
        )
        distant, delta = shifted(first, far), 6 * stretch
        assert shifted(first.convolve(second), far) == distant.convolve(second)
        assert shifted(first.reduce(delta), far) == distant.reduce(delta)
        assert list(map(len, first.blocks)) == list(map(len, distant.blocks))


def test_a_convolution_too_large_for_one_batch_is_that_of_the_steps():
    (x, y), (u, v) = np.random.default_rng(0).integers(1, 99, (2, 2, 250)).cumsum(axis=2)
    weights, profits = np.add.outer(x, u).ravel(), np.add.outer(y, v).ravel()
    order = np.argsort(weights)
    expected = MonotonePointSet.from_staircase(
        [weights.min(), *weights[order]], [profits.min(), *np.maximum.accumulate(profits[order])]
    )
    first, second = MonotonePointSet.from_staircase(x, y), MonotonePointSet.from_staircase(u, v)
    assert first.convolve(second) == expected


def test_so_is_one_of_slopes_the_minkowski_sum():
    rng = np.random.default_rng(0)
    first, second = (MonotonePointSet(rng.integers(1, 99, (500, 2)).cumsum(axis=0)) for _ in "ab")
    total = first.convolve(second)
    for x, _ in total.points[:: len(total) // 12]:
        assert total.value(x) == max(
            b + other.value(x - a)
            for one, other in ((first, second), (second, first))
            for a, b in one.points
            if other.points[0][0] <= x - a <= other.points[-1][0]
        )


@pytest.mark.parametrize("largest", [1e-12, 0.09, 1, 999, 3e14, 1e20])
def test_doubles_in_an_array_are_read_as_they_are_one_by_one(largest):
    rng = np.random.default_rng(1)
    ties = (rng.integers(10**14, 10**15, 100) * 10 + 5) / 1e16 * 10 ** np.floor(np.log10(largest))
    xs = np.sort([*rng.uniform(-largest, largest, 200), *ties])
    one_by_one = MonotonePointSet.from_staircase(xs.astype(object), range(300))
    assert MonotonePointSet.from_staircase(xs, range(300)).points == one_by_one.points


def test_equal_sets_are_equal_however_they_are_held():
    coarse = MonotonePointSet([(0, 0), (1, 1)])
    for middle in (Fraction(1, 3), Fraction(1, 2**80)):
        fine = MonotonePointSet([(0, 0), (middle, middle), (1, 1)])
        assert fine == coarse != MonotonePointSet([(0, 0), (1, middle)])
        assert hash(fine) == hash(coarse.points)


def test_the_callers_array_can_change_afterwards():
    rows = np.array([[0, 1], [1, 5]])
    points, steps = MonotonePointSet(rows), MonotonePointSet.from_staircase(*rows)
    rows[:] = 7
    assert points.points == ((0, 1), (1, 5))
    assert steps.points == ((0, 1), (1, 1), (1, 5))


def test_a_subclass_is_built_by_its_own_constructor():
    class Named(MonotonePointSet):
        def __init__(self, points):
            super().__init__(points)
            self.name = "steps"

    steps = Named.from_staircase([0, 2], [0, 1])
    assert (steps.name, steps.points) == ("steps", ((0, 0), (2, 0), (2, 1)))
    with pytest.raises(AttributeError, match="__init__ has not run"):
        Named.__new__(Named).reduce(1)


def test_pickles_name_the_public_module():
    assert pickle.dumps(LINE, 0).startswith(b"cknapfast.geometry\nMonotonePointSet\n")
