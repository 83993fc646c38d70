"""Every model on float16, float32, float64 and long Fractions, against brute force in Fractions.

Capacities are entries and sums of the weights themselves. No resolution is allowed in
feasibility, in a bound or in "optimal".
"""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
from meanings import readings

import knapfast

CASES = 200_000
ULP = Fraction(1, 2**52)
KINDS = {
    "float16": lambda dice: np.float16(dice.uniform(0, 9)),
    "float32": lambda dice: np.float32(dice.random() * 10 ** dice.choice([0, 0, -8, 4])),
    "typed float32": lambda dice: np.float32(dice.randint(0, 30) / 10),
    "typed": lambda dice: dice.randint(0, 99) / 10 ** dice.choice([1, 2, 2, 20]),
    "computed": lambda dice: dice.random() * 10 ** dice.randint(-4, 4),
    "multiples": lambda dice: dice.randint(0, 9) * 0.1 * dice.choice([1, 1, 1000]),
    "sevenths": lambda dice: dice.randint(1, 9) / 7 * dice.choice([1, 1, 1, 2**-12]),
    "extreme": lambda dice: (
        dice.randint(1, 3) * math.pi * 10.0 ** dice.choice([0, 0, -20, -40, 90])
    ),
    "Fraction": lambda dice: dice.randint(0, 3) + Fraction(dice.randint(0, 3), 3**50),
    "int": lambda dice: dice.randint(0, 20),
}
MODELS = ("solve", "solve", "curve", "merged", "cover", "choose", "choice curve")


class Case:
    def __init__(self, number):
        self.dice = dice = random.Random(number)
        self.model, self.size = dice.choice(MODELS), dice.randint(1, 7)
        self.kinds = dice.choice(list(KINDS)), dice.choice(list(KINDS))
        self.grouped = self.model.startswith("cho")
        self.values, self.weights = self.column(0, 0.2), self.column(1, 0.2 * self.grouped)
        self.eps = dice.choice([0, 0, 1e-17, 1e-9, 1e-4, 0.1, 0.6])
        self.options, most = {"eps": self.eps}, [1] * self.size
        if not self.grouped and self.size < 5 and dice.random() < 0.4:
            most = self.options["counts"] = [dice.randint(0, 3) for _ in most]
        self.sets = list(itertools.product(*(range(copies + 1) for copies in most)))
        self.sign = -1 if self.model == "cover" else 1
        if self.grouped:
            self.add_groups()

    def column(self, which, chance_of_signs):
        numbers = [KINDS[self.kinds[which]](self.dice) for _ in range(self.size)]
        if self.dice.random() < chance_of_signs:
            numbers = [-number if self.dice.random() < 0.4 else number for number in numbers]
        return np.array(numbers)

    def add_groups(self):
        labels = [self.dice.randrange(3) for _ in range(self.size)]
        least, most = picks = self.dice.choice([(1, 1), (1, 1), (0, 1), (1, 2), (0, math.inf)])
        self.sign = self.dice.choice([1, -1])
        self.options |= {"groups": labels, "picks": picks, "minimize": self.sign < 0}
        self.sets = [
            x
            for x in self.sets
            if all(least <= np.dot(x, np.equal(labels, g)) <= most for g in set(labels))
        ]

    def capacity(self):
        """In the column's own type, or as the exact sum."""
        x = self.dice.choice(self.sets)
        chosen = np.repeat(self.weights, x)
        way = self.dice.randrange(5)
        if way == 0:
            return self.weights[self.dice.randrange(self.size)]
        if way == 1:
            return sum(map(Fraction, chosen.tolist()))
        return sum(chosen.tolist()) if way == 2 else chosen.sum()

    def curve(self):
        if self.model != "merged":
            build = knapfast.choice_curve if self.grouped else knapfast.profit_curve
            return build(self.values, self.weights, **self.options)
        counts = self.options.get("counts", [1] * self.size)
        # Each part's short floats are read for themselves, so they are widened first.
        self.values, self.weights = (np.array(c.tolist()) for c in (self.values, self.weights))
        halves = slice(self.size // 2), slice(self.size // 2, None)
        parts = [
            knapfast.profit_curve(self.values[h], self.weights[h], counts=counts[h], eps=self.eps)
            for h in halves
        ]
        return knapfast.merge_curves(parts, eps=self.eps)

    def check(self, answer, capacity, eps, figures=None):
        """Under one of the meanings that the guide allows, everything holds."""
        plain = capacity.item() if isinstance(capacity, np.generic) else capacity
        failures = []
        for values, (*weights, limit) in itertools.product(
            readings(self.values), readings(self.weights, [plain])
        ):
            side = -1 if self.model == "cover" else 1
            worth = {
                x: self.sign * dot(values, x)
                for x in self.sets
                if side * dot(weights, x) <= side * limit
            }
            try:
                assert (answer is None) == (not worth)
                return worth and self.check_answer(answer, worth, weights, eps, figures)
            except AssertionError as failure:
                failures.append(failure)
        raise failures[-1]

    def check_answer(self, answer, worth, weights, eps, figures):
        x, best = tuple(answer.x.tolist()), max(worth.values())
        assert x in worth
        solution = isinstance(answer, knapfast.Solution)
        value, bound = (
            (answer.profit, answer.upper_bound) if solution else (answer.value, answer.bound)
        )
        assert answer.success and (answer.status == "optimal") == (answer.gap == 0)
        assert is_near(self.sign * value, worth[x]) and is_near(answer.weight, dot(weights, x))
        if answer.status == "optimal":
            assert worth[x] == best and value == bound
        else:
            assert max(Fraction(self.sign * bound), Fraction(repr(self.sign * bound))) >= best
            assert answer.gap <= eps
            assert best - worth[x] <= (Fraction(eps) + ULP) * max(abs(bound), abs(value))
        if figures:
            assert figures[0] == value and self.sign * figures[1] >= float(best)


def dot(numbers, x):
    return sum(number * copies for number, copies in zip(numbers, x, strict=True) if copies)


def is_near(number, exact):
    return abs(Fraction(number) - exact) <= ULP * abs(exact)


def check_curve(case, curve):
    mixed = case.grouped and case.values.min() < 0 < case.values.max()
    bound = curve.bound if case.grouped else curve.upper_bound
    for capacity in (case.capacity() for _ in range(3)):
        try:
            answer, figures = curve.solution(capacity), (curve(capacity), bound(capacity))
            assert figures == (curve([capacity])[0], bound([capacity])[0])
        except knapfast.Infeasible:
            answer = figures = None
        case.check(answer, capacity, 2 if mixed else curve.eps, figures)
    steps = curve.values if case.grouped else curve.profits
    assert (curve(curve.weights) == steps).all()
    assert (np.diff(curve.weights) > 0).all() and (np.diff(case.sign * steps) > 0).all()


def run_case(number):
    """Check one case; what it was."""
    case = Case(number)
    try:
        if case.model in ("solve", "cover", "choose"):
            capacity = case.capacity()
            try:
                solve = getattr(knapfast, case.model)
                answer = solve(case.values, case.weights, capacity, **case.options)
            except knapfast.Infeasible:
                answer = None
            case.check(answer, capacity, case.eps)
        else:
            check_curve(case, case.curve())
    except Exception as error:
        error.add_note(
            f"case {number}: {case.model}, {case.values!r}, {case.weights!r}, {case.options}"
        )
        raise
    return case.model
