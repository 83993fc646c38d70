"""Results in words, for the terminal."""

import math
import sys
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

from knapfast._cli.answers import COVER_TERMS, KNAPSACK_TERMS, Answer, Terms, Tradeoff

LABELS = ("group", "name")
MOST_ITEMS_ON_TERMINAL = 100
CURVE_ROWS = 10
ENDINGS = {
    "time_limit": "The time limit was met. ",
    "memory_limit": "The memory limit was met. ",
    "stopped": "Interrupted. ",
}
# Wide and unbreakable spaces, and the joiners that are part of several scripts' spelling.
HARMLESS = "\u00a0\u2009\u202f\u3000\u200c\u200d"


def printable(text: str) -> str:
    """Text with its control characters spelled out, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in HARMLESS else ascii(c)[1:-1] for c in text)


def of_answer(answer: Answer) -> list[str]:
    """The chosen items, their totals, and what is proven."""
    terms, chosen = answer.terms, len(answer.items)
    columns = answer.columns(MOST_ITEMS_ON_TERMINAL if sys.stdout.isatty() else None)
    shown = len(columns["index"])
    lines = _table(columns, _titles(answer))
    if shown < chosen:
        lines.append(f"... and {chosen - shown} more; --output or --json gives them all")
    against = "for a demand of" if terms == COVER_TERMS else "of"
    return [
        *([*lines, ""] if chosen else []),
        f"Chose {chosen} of {len(answer.table.body.rows)} items: "
        f"{_noun(terms)} {_figure(answer.value)}, "
        f"weight {_figure(answer.result.weight)} {against} {_figure(answer.limit)}.",
        _proof(answer),
    ]


def of_curve(found: Tradeoff) -> list[str]:
    """The curve at a few evenly spaced capacities, and what is proven."""
    curve, terms = found.curve, found.terms
    first, last = curve.weights[[0, -1]].tolist()
    capacities = _spaced(first, last, with_first=terms != KNAPSACK_TERMS)
    table = {
        "capacity": capacities,
        terms.value: curve(capacities).tolist(),
        "lower bound" if terms.minimizes else "upper bound": found.bounds(capacities),
    }
    quality = f"within {_percent(curve.eps)} of the best" if curve.eps else "optimal"
    values = found.table.instance.profits
    if curve.eps and terms != KNAPSACK_TERMS and values.min(initial=0) < 0 < values.max(initial=0):
        quality = f"within {_percent(curve.eps)} of its largest absolute value"
    ending = f"The curve has {len(curve.weights)} steps and is proven {quality} at every capacity."
    return [*_table(table, _titles(found)), "", ending]


def _spaced(first: Any, last: Any, with_first: bool) -> list[Any]:
    shares = range(1, CURVE_ROWS)
    if isinstance(last, int):
        inner = [first + (last - first) * share // CURVE_ROWS for share in shares]
    else:
        inner = [float(f"{first + (last - first) / CURVE_ROWS * share:.6g}") for share in shares]
    return sorted({*[first] * with_first, *(at for at in inner if first <= at <= last), last})


def _titles(found: Answer | Tradeoff) -> dict[str, str]:
    """The file's own headings for the columns of a result."""
    roles = {"weight": "weight", "capacity": "weight", "name": "name", "group": "group"}
    titles = {key: found.table.body.heading(role) for key, role in roles.items()}
    return titles | {found.terms.value: found.table.body.heading("profit") or _noun(found.terms)}


def _noun(terms: Terms) -> str:
    return "cost" if terms == COVER_TERMS else terms.value


def _proof(answer: Answer) -> str:
    result, terms = answer.result, answer.terms
    better = "is worth more"
    if terms.minimizes:
        better = "costs less" if terms == COVER_TERMS else "has less value"
    if result.status.value == "optimal":
        return f"Proven optimal: no choice {better}."
    return (
        f"{ENDINGS.get(result.status.value, '')}Proven within {_percent(result.gap)} of the best: "
        f"no choice {better} than {_figure(answer.bound)}."
    )


def _percent(share: float) -> str:
    """Two digits, rounded up so as not to claim too much."""
    rounded = Context(prec=2, rounding=ROUND_CEILING).multiply(Decimal(f"{share:.12g}"), 100)
    return f"{float(rounded):g}%"


def _figure(number: Any) -> str:
    return "unlimited" if number == math.inf else str(number).removesuffix(".0")


def _table(columns: dict[str, list[Any]], titles: dict[str, str]) -> list[str]:
    """Numbers to the right, and then the labels to the left."""
    aligned = []
    for key in sorted(columns, key=LABELS.__contains__):
        title = printable(" ".join((titles.get(key) or key).split()))
        texts = [title, *map(printable if key in LABELS else _figure, columns[key])]
        width = 0 if key == "name" else max(map(len, texts))
        aligned.append([(text.ljust if key in LABELS else text.rjust)(width) for text in texts])
    return ["  ".join(row).rstrip() for row in zip(*aligned, strict=True)]
