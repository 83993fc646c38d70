"""Small solves and curves in every kind of number, against brute force."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
from instances import SHAPES, shaped

import knapfast

CASES = 1_000_000
# How each kind of number is made from an integer, the integer's worth, and its largest size.
KINDS = {
    "int": (int, 1, 2**56),
    "decimal float": (lambda units: units / 100, Fraction(1, 100), 10**9),
    # So small that none is by chance a short decimal, which would be read as that decimal.
    "binary float": (lambda units: units / 2**120, Fraction(1, 2**120), 2**45),
    "Decimal": (lambda units: Decimal(units).scaleb(-3), Fraction(1, 1000), 10**12),
    "Fraction": (lambda units: Fraction(units, 21), Fraction(1, 21), 10**12),
}
EPSILONS = (0, 1e-9, 1e-4, 1e-3, 0.02, 0.1, 0.5, 0.9)
ROUNDING = Fraction(1, 2**50)  # of a total that is returned as a float


class Case:
    """A random instance in whole units, and the same in one kind of number."""

    def __init__(self, number):
        self.dice = dice = random.Random(number)
        self.kind = dice.choice(["int", "int", *KINDS])
        self.convert, self.unit, largest = KINDS[self.kind]
        top = min(dice.choice([3, 20, 1000, 10**6, 10**9, 2**56]), largest)
        counted = dice.random() < 0.15
        count = dice.randint(0, 4 if counted else 9)
        columns = shaped(dice.choice(SHAPES), count, top, np.random.default_rng(number))
        self.profits, self.weights = (column.tolist() for column in columns)
        if count and dice.random() < 0.3:
            self.profits[dice.randrange(count)] *= dice.choice([0, -1, 1])
            self.weights[dice.randrange(count)] *= dice.choice([0, 1])
        self.counts = [dice.randint(0, 4) for _ in range(count)] if counted else None
        self.sets = [(0, 0)]
        for profit, weight, most in zip(
            self.profits, self.weights, self.counts or [1] * count, strict=True
        ):
            pairs = itertools.product(self.sets, range(most + 1))
            self.sets = [(w + k * weight, p + k * profit) for (w, p), k in pairs]
        self.method = dice.choice(["auto", "auto", "mao"])
        self.eps = dice.choice(EPSILONS[self.method == "mao" :])

    def arguments(self):
        return [[self.convert(units) for units in c] for c in (self.profits, self.weights)]

    def capacity(self):
        """At or next to some set's weight, where rounding would show."""
        return max(0, self.dice.choice(self.sets)[0] + self.dice.choice([-1, 0, 0, 1]))

    def check(self, solution, capacity):
        best = max(profit for weight, profit in self.sets if weight <= capacity)
        copies = solution.x.tolist()
        most = self.counts or [1] * len(copies)
        assert all(0 <= k <= limit for k, limit in zip(copies, most, strict=True))
        weight = sum(k * w for k, w in zip(copies, self.weights, strict=True))
        profit = sum(k * p for k, p in zip(copies, self.profits, strict=True))
        said, bound = (Fraction(v) / self.unit for v in (solution.profit, solution.upper_bound))
        rounding = 0 if self.kind == "int" else ROUNDING
        assert solution.success
        assert weight <= capacity
        assert abs(said - profit) <= rounding * profit
        assert profit >= (1 - Fraction(self.eps)) * best
        assert best * (1 - rounding) <= bound
        assert profit >= (1 - Fraction(self.eps)) * bound * (1 - rounding)
        assert solution.status != "optimal" or profit == best


def run_case(number):
    """Check one case; what it was."""
    case = Case(number)
    options = {"eps": case.eps, "method": case.method, "counts": case.counts}
    is_curve = number % 4 == 0
    try:
        if is_curve:
            curve = knapfast.profit_curve(*case.arguments(), **options)
            for capacity in (case.capacity() for _ in range(3)):
                solution = curve.solution(case.convert(capacity))
                case.check(solution, capacity)
                assert solution.profit == curve(case.convert(capacity))
        else:
            capacity = case.capacity()
            solution = knapfast.solve(*case.arguments(), case.convert(capacity), **options)
            case.check(solution, capacity)
    except Exception as error:
        error.add_note(f"case {number}: {case.kind}, {options}")
        raise
    return "curve" if is_curve else "solve", case.method, case.kind
