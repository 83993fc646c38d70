"""Up to 2**61 copies of floats that span thirty orders of magnitude, against exact sums.

A few items have few copies, and every set of those is completed by the others in order of
efficiency. With one such other item that is the optimum, and with more it is a feasible set.
"""

import itertools
import math
import random
from fractions import Fraction

from meanings import holds_for_some_reading
from soaks.floats import ULP, dot, is_near

import knapfast

CASES = 20_000


def drawn(dice):
    """The values, the weights, the capacity, the counts, and how many items have few copies."""
    few, many = dice.randint(0, 4), dice.choice([1, 1, 2, 3])
    unit = 10 ** dice.uniform(-15, 15)
    sizes = [dice.uniform(-30, 0) if dice.random() < 0.3 else -dice.random() for _ in range(few)]
    weights = [unit * 10**size for size in sizes]
    counts = [dice.randint(1, 3) for _ in weights]
    for _ in range(many):
        unbounded = dice.random() < 0.6
        weights.append(unit * 10 ** dice.uniform(-17.9 if unbounded else -30, -1))
        counts.append(math.inf if unbounded else int(2 ** dice.uniform(5, 61)))
    spread = dice.choice([0, 1e-6, 0.3, 15])
    values = [weight * 10 ** dice.uniform(-spread, spread) for weight in weights]
    return values, weights, unit * dice.uniform(0.3, 2), counts, few


def best_known(values, weights, capacity, counts, few, sign):
    """The greatest signed value of those sets, or None if none is feasible."""
    order = sorted(range(few, len(values)), key=lambda k: -sign * values[k] / weights[k])
    found = []
    for x in itertools.product(*(range(copies + 1) for copies in counts[:few])):
        room, value = capacity - dot(weights[:few], x), dot(values[:few], x)
        for k in order:
            copies = max(min(counts[k], sign * (sign * room // weights[k])), 0)
            room, value = room - copies * weights[k], value + copies * values[k]
        found += [sign * value] if sign * room >= 0 else []
    return max(found, default=None)


def check(answer, values, weights, capacity, counts, few, sign, eps):
    best = best_known(values, weights, capacity, counts, few, sign)
    assert (answer is None) == (best is None)
    if answer is None:
        return
    x = answer.x.tolist()
    value, bound = (answer.profit, answer.upper_bound) if sign > 0 else (answer.value, answer.bound)
    assert all(0 <= copies <= most for copies, most in zip(x, counts, strict=True))
    assert sign * (capacity - dot(weights, x)) >= 0
    assert is_near(value, dot(values, x)) and is_near(answer.weight, dot(weights, x))
    assert answer.success and answer.gap <= max(eps, 2**-32)
    assert abs(bound - value) <= (answer.gap + 2 * ULP) * max(bound, value)
    if answer.status == "optimal":
        assert sign * dot(values, x) >= best
    else:
        assert max(Fraction(sign * bound), Fraction(repr(sign * bound))) >= best


def run_case(number):
    """Check one case under one of the meanings that the guide allows; what it was."""
    dice = random.Random(number)
    values, weights, capacity, counts, few = drawn(dice)
    solve, sign = dice.choice([(knapfast.solve, 1), (knapfast.cover, -1)])
    eps = dice.choice([1e-4, 1e-6, *[1e-9, 0] * (len(values) == few + 1)])
    try:
        try:
            answer = solve(values, weights, capacity, counts=counts, eps=eps, time_limit=20)
        except knapfast.Infeasible:
            answer = None
        holds_for_some_reading(
            values, weights, capacity, lambda *meant: check(answer, *meant, counts, few, sign, eps)
        )
        return solve.__name__
    except Exception as error:
        error.add_note(f"case {number}: {sign}, {values, weights, capacity}, {counts}, {eps}")
        raise
