"""Required copies, counts, a total of picks, runners-up and `lightest`, against every set.

The numbers are those of the float soak, so that every stage of the proof meets every rule.
"""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
from meanings import holds_for_some_reading
from soaks.floats import KINDS, ULP, dot, is_near

import knapfast

CASES = 60_000


class Case:
    def __init__(self, number):
        self.dice = dice = random.Random(number)
        self.model, size = dice.choice(["solve", "cover", "choose"]), dice.randint(1, 6)
        self.sign, self.side = (-1, -1) if self.model == "cover" else (1, 1)
        self.values = self.column(size, 0.3)
        self.weights = self.column(size, 0.3 * (self.model == "choose"))
        counts = [dice.randint(0, 3 if size < 6 else 2) for _ in range(size)]
        counts = counts if dice.random() < 0.5 else [1] * size
        required = [min(n, dice.choice([0, 0, 0, 0, 1, 2])) for n in counts]
        required = required if dice.random() < 0.6 else [0] * size
        self.options = {"eps": dice.choice([0, 0, 1e-9, 1e-4, 0.1, 0.6])}
        self.options["runners_up"] = dice.choice([0, 1, 4, 30])
        self.options |= {"counts": counts} if set(counts) != {1} else {}
        self.options |= {"required": required} if any(required) else {}
        self.options |= {"lightest": dice.random() < 0.4} if self.model != "cover" else {}
        if self.model == "choose":  # a forbidden option has no say in what its column means
            self.values[np.equal(counts, 0)] = self.weights[np.equal(counts, 0)] = 0
        if self.model == "solve":
            counts = np.where(self.values > 0, counts, required).tolist()
        ranges = (range(least, most + 1) for least, most in zip(required, counts, strict=True))
        self.sets = list(itertools.product(*ranges))
        chosen = np.repeat(self.weights, dice.choice(self.sets)).tolist()
        self.capacity = dice.choice([sum(chosen), sum(map(Fraction, chosen)), 1.3 * sum(chosen)])
        if self.model == "choose":
            self.add_groups(size)

    def column(self, size, chance_of_signs):
        draw = KINDS[self.dice.choice([*KINDS, "int", "int", "int"])]
        signs = [1, 1, -1] if self.dice.random() < chance_of_signs else [1]
        return np.array([self.dice.choice(signs) * draw(self.dice) for _ in range(size)])

    def add_groups(self, size):
        labels = [self.dice.randrange(3) for _ in range(size)]
        least, most = self.dice.choice([(1, 1), (0, 1), (1, 2), (0, 3), (0, math.inf)])
        total = self.dice.choice([None, None, (2, 2), (1, 3), (3, math.inf)])
        self.sign, (low, high) = self.dice.choice([1, -1]), total or (0, math.inf)
        self.options |= {"groups": labels, "picks": (least, most), "total_picks": total}
        self.options["minimize"] = self.sign < 0
        self.sets = [
            x
            for x in self.sets
            if low <= sum(x) <= high
            and all(least <= np.dot(x, np.equal(labels, g)) <= most for g in set(labels))
        ]

    def check(self, first, values, weights, capacity):
        fitting = (x for x in self.sets if self.side * (capacity - dot(weights, x)) >= 0)
        worth = {x: self.sign * dot(values, x) for x in fitting}
        assert (first is None) == (not worth)
        if first is None:
            return
        assert len(first.runners_up) == min(self.options["runners_up"], len(worth) - 1)
        eps, left, last = Fraction(self.options["eps"]), dict(worth), math.inf
        for found in (first, *first.runners_up):
            x, best = tuple(found.x.tolist()), max(left.values())
            solution = isinstance(found, knapfast.Solution)
            value, bound = (
                (found.profit, found.upper_bound) if solution else (found.value, found.bound)
            )
            assert x in left and worth[x] <= last and type(found) is type(first)
            assert is_near(self.sign * value, worth[x]) and is_near(found.weight, dot(weights, x))
            assert found.success and (found.status == "optimal") == (found.gap == 0)
            if found.status == "optimal":
                assert worth[x] == best and value == bound
            else:
                assert max(Fraction(self.sign * bound), Fraction(repr(self.sign * bound))) >= best
                assert found.gap <= eps
                assert best - worth[x] <= (eps + ULP) * Fraction(max(abs(bound), abs(value)))
            last = left.pop(x)
        if self.options.get("lightest"):
            x = tuple(first.x.tolist())
            least = min(dot(weights, other) for other in worth if worth[other] >= worth[x])
            assert dot(weights, x) - least <= eps * max(abs(least), abs(dot(weights, x)))


def run_case(number):
    """Check one case under one of the meanings that the guide allows; what it was."""
    case = Case(number)
    facts = case.values, case.weights, case.capacity
    try:
        try:
            first = getattr(knapfast, case.model)(*facts, **case.options)
        except knapfast.Infeasible:
            first = None
        holds_for_some_reading(*facts, lambda *meant: case.check(first, *meant))
        return case.model
    except Exception as error:
        error.add_note(f"case {number}: {case.model}, {facts!r}, {case.options}")
        raise
