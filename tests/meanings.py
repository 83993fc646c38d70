"""What the guide says that numbers mean, in Fractions, sharing no code with the package."""

import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np


def written_out(number, digits):
    """The short decimal that a float prints as, if it does."""
    if isinstance(number, float):
        written = Decimal(repr(float(number))).normalize()
        _, figures, exponent = written.as_tuple()
        if len(figures) + max(exponent, 0) <= digits and exponent >= -22:
            return Fraction(written)
    return None


def short_decimal(number, kind, places):
    """The decimal of so many places that a float equals as a float16 or float32, if any."""
    units = round(Fraction(number) * 10**places)
    if abs(Fraction(number)) * 10**places < 2 ** np.finfo(kind).nmant:
        with np.errstate(all="ignore"):
            if float(kind(units / 10**places)) == number:
                return units / 10**places
    return None


def widened(column, others):
    """A column as a list, and numbers beside it, with typed short floats as their decimals."""
    numbers = column.tolist() if isinstance(column, np.ndarray) else list(column)
    kind = column.dtype.type if isinstance(column, np.ndarray) else None
    if kind not in (np.float16, np.float32) or not any(
        all(short_decimal(n, kind, places) is not None for n in numbers) for places in range(23)
    ):
        return numbers, list(others)

    def reread(number):
        if written_out(number, 9) is not None and number not in column.tolist():
            return number
        found = (short_decimal(number, kind, places) for places in range(23))
        return (
            next((n for n in found if n is not None), number) if type(number) is float else number
        )

    return list(map(reread, numbers)), list(map(reread, others))


def readings(column, others=()):
    """The possible meanings of a column followed by other finite numbers: one, or rarely two.

    Which one holds depends on the entries that are of use, if only those look typed.
    """
    numbers, others = widened(column, others)
    floats = [n for n in numbers if isinstance(n, float)]
    long, short = (
        [written_out(n, digits) or Fraction(n) for n in numbers + others] for digits in (15, 9)
    )
    if all(written_out(n, 9) is not None for n in floats) or long == short:
        return [long]
    return [long, short]


def holds_for_some_reading(values, weights, capacity, check):
    """Call `check(values, weights, capacity)` on each possible meaning, until it passes."""
    failures = []
    for meant, (*weighed, limit) in itertools.product(
        readings(values), readings(weights, [capacity])
    ):
        try:
            return check(meant, weighed, limit)
        except AssertionError as failure:
            failures.append(failure)
    raise failures[-1]
