"""The grammar of numbers as people write them.

A cell's *shape* is its text with every digit made 9. A million cells have few shapes, so only
the shapes go through the grammar, and the cells through string methods that run in C.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from knapfast._files.grid import NUMBER

LONGEST_NUMBER = 100
STRETCH = 2**15
TYPED_MARK = "\x01"  # stands for NUMBER in lines, which it keeps to a byte for each character
CURRENCY = (
    r"(?:US|AU|CA|NZ|HK|[ACRS])?[$¢-¥\u20a0-\u20c0฿円元]|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR"
)
POWERS = {"k": 3, "K": 3, "Tsd.": 3, "Tsd": 3, "thousand": 3}
POWERS |= {"M": 6, "m": 6, "MM": 6, "mn": 6, "Mio.": 6, "Mio": 6, "million": 6}
POWERS |= {"B": 9, "bn": 9, "Bn": 9, "Mrd.": 9, "Mrd": 9, "billion": 9, "%": -2}
SUFFIX = "|".join(map(re.escape, sorted(POWERS, key=len, reverse=True)))
RESPELLINGS = {"\u00a0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'"}
RESPELLINGS |= {chr(ord(narrow) + 0xFEE0): narrow for narrow in "0123456789.,+-"}  # full width
TO_SHAPE = bytes.maketrans(b"012345678", b"999999999")

TYPED = re.compile(rf"{TYPED_MARK}-?(?P<body>9+(?:\.9*)?|\.9+)(?P<exponent>[eE][-+]?9{{1,3}})?")
AFFIXES = re.compile(
    rf"(?P<sign>[-+(]?) *(?P<before>{CURRENCY})? *(?P<late_sign>[-+(]?)"
    r"(?P<body>[9.,](?:[9.,' ]*[9.,])?)"
    rf"(?:(?P<exponent>[eE][-+]?9{{1,3}})| ?(?P<suffix>{SUFFIX}))?"
    rf"(?P<close>\)?) *(?P<after>{CURRENCY})?(?P<late_close>\)?)"
)
# An accounting format shows 0 as a dash, beside the currency or padded to the decimal places.
DASH = re.compile(rf" *(?:(?P<before>{CURRENCY}) *-|- *(?P<after>{CURRENCY})|-  ) *")
# For each decimal mark: plain digits, groups of three, or the Indian groups of two and three.
BODIES = {
    mark: re.compile(
        rf"(?=.*9)(?:9*|9{{1,3}}([{group}' ])999(?:\1(?:999))*"
        rf"|9{{1,2}}(?:[{group}]99)+[{group}]999)(?:[{mark}]9*)?"
    )
    for mark, group in (".,", ",.")
}
EITHER_MARK = frozenset(".,")
DURATION = re.compile(r" *9{1,9}:99(?::99)?(?:\.9{1,6})? *")
YEAR = re.compile(r"19[89][0-9]|20[0-9][0-9]")


class Shape(NamedTuple):
    """What the grammar says of a shape."""

    marks: frozenset[str] = frozenset()  # the decimal marks with which it is a number
    digits: float = 0  # infinite if it has an exponent or a suffix
    punctuated: bool = False  # whether its value depends on the decimal mark
    currency: str | None = None
    currency_trails: bool = False
    suffix: str | None = None
    is_dash: bool = False
    colons: int = 0  # in a duration


def as_lines(cells: list[str]) -> str:
    """A column as one text with a line for each cell, and the usual spaces, signs and digits."""
    text = "\n".join(cells)
    if text.count("\n") >= len(cells):
        text = "\n".join(cell.strip().replace("\n", "?") for cell in cells)
    text = text.replace(TYPED_MARK, "?").replace(NUMBER, TYPED_MARK).replace("\t", " ")
    for unusual, usual in () if text.isascii() else RESPELLINGS.items():
        text = text.replace(unusual, usual)
    return text


def shapes_of(lines: str) -> list[bytes]:
    """The shape of each line."""
    return lines.encode(errors="replace").translate(TO_SHAPE).split(b"\n")


def distinct_shapes(lines: str) -> dict[bytes, None]:
    """The shapes of some lines, in order of appearance. Stretches keep the work in the cache."""
    shapes, start = dict[bytes, None](), 0
    while start <= len(lines):
        stop = lines.find("\n", start + STRETCH) % (len(lines) + 1)
        stretch = shapes_of(lines[start:stop])
        if not shapes.keys() >= set(stretch):
            shapes.update(dict.fromkeys(stretch))
        start = stop + 1
    return shapes


def is_number(cell: str) -> bool:
    """Whether one cell is a number with either decimal mark."""
    return bool(analyse(shapes_of(as_lines([cell]))[0]).marks)


def non_numbers(cells: list[str]) -> list[int]:
    """The indices of the cells that are numbers with neither decimal mark."""
    shapes = shapes_of(as_lines(cells)) if cells else []
    faulty = {shape for shape in set(shapes) if not analyse(shape).marks}
    return [index for index, shape in enumerate(shapes) if shape in faulty] if faulty else []


def is_too_long(shape: bytes) -> bool:
    """Whether a shape is past the limit for a number."""
    return len(shape.strip().removeprefix(TYPED_MARK.encode())) > LONGEST_NUMBER


def analyse(shape: bytes) -> Shape:
    """What the grammar says of a shape."""
    return Shape() if is_too_long(shape) else _analyse(re.sub(b"   +", b"  ", shape).decode())


@lru_cache(maxsize=4096)
def _analyse(shape: str) -> Shape:
    if found := TYPED.fullmatch(shape):
        return Shape(EITHER_MARK, math.inf if found["exponent"] else shape.count("9"))
    if DURATION.fullmatch(shape):
        return Shape(EITHER_MARK, math.inf, colons=shape.count(":"))
    if found := DASH.fullmatch(shape):
        return Shape(EITHER_MARK, 1, currency=found["before"] or found["after"], is_dash=True)
    found = AFFIXES.fullmatch(shape.strip(" "))
    if found is None or not _affixes_agree(found):
        return Shape()
    body = found["body"]
    return Shape(
        marks=frozenset(mark for mark, grammar in BODIES.items() if grammar.fullmatch(body)),
        digits=math.inf if found["exponent"] or found["suffix"] else body.count("9"),
        punctuated="." in body or "," in body,
        currency=found["before"] or found["after"],
        currency_trails=bool(found["after"]),
        suffix=found["suffix"],
    )


def _affixes_agree(found: re.Match[str]) -> bool:
    """One sign or one pair of accountant's brackets at most, and one currency."""
    signs = found["sign"] + found["late_sign"] + found["close"] + found["late_close"]
    return signs in ("", "-", "+", "()") and not (found["before"] and found["after"])
