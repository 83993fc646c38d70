"""Shorter whole numbers for the same constraint, where the weights lie near multiples of a step.

Multiples of 0.1 or of 1/7 that were computed in floats do, and so do weights of very different
magnitudes. The idea is that of Frank and Tardos (1987).
"""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd

MOST_STEPS = 2**20  # in the heaviest weight
NEAR_BITS = 44  # to which a weight must agree with a multiple, of the heaviest


def nearest(top: int, bottom: int) -> int:
    """The whole number nearest to a quotient."""
    return (2 * top + bottom) // (2 * bottom)


def common_step(sizes: Iterable[int], largest: int) -> int | None:
    """A step near whose multiples all the sizes lie, by continued fractions."""
    steps = 1
    for size in sizes:
        if (
            abs(size * steps - nearest(size * steps, largest) * largest) << NEAR_BITS
            > largest * steps
        ):
            near = Fraction(size * steps, largest).limit_denominator(MOST_STEPS // steps)
            if near.denominator == 1:
                return None
            steps *= near.denominator
    return nearest(largest, steps) or None


def shorten(weights: list[int], capacity: int) -> tuple[list[int], int]:
    """Weights of the same signs, and a capacity, with which just the same subsets fit.

    Write each number as a multiple of the step plus a remainder, and let the weights' remainders
    have magnitudes that total R < step / 4. A subset fits if its multiples add up to less than
    the capacity's and not if to more; if they are equal, the remainders decide. That stays so
    with the step 2R + 2, and with the capacity's remainder cut to between -R - 1 and R.
    """
    divisor = gcd(*weights) or 1
    weights, capacity = [weight // divisor for weight in weights], capacity // divisor
    sizes = sorted({abs(weight) for weight in weights})
    step = common_step(sizes, sizes[-1]) if any(sizes) else None
    if step is None:
        return weights, capacity
    multiples = [nearest(weight, step) for weight in weights]
    rests = [weight - k * step for weight, k in zip(weights, multiples, strict=True)]
    spread, whole = sum(map(abs, rests)), nearest(capacity, step)
    if 4 * spread + 4 >= step:
        return weights, capacity
    short_step, rest = 2 * spread + 2, max(-spread - 1, min(capacity - whole * step, spread))
    shorter = [k * short_step + rest for k, rest in zip(multiples, rests, strict=True)]
    return shorter, whole * short_step + rest
