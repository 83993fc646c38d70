"""Results in words, for the terminal."""

import math
import sys
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

import numpy as np

from knapfast._api.matches import in_words
from knapfast._cli.answers import (
    COVER_TERMS,
    KNAPSACK_TERMS,
    Found,
    Matched,
    Solved,
    Terms,
    Tradeoff,
)
from knapfast._files.messages import listing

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


def of(found: Found) -> list[str]:
    """The lines that sum up a result."""
    if isinstance(found, Solved):
        return _of_answer(found) + _of_runners_up(found)
    return _of_matches(found) if isinstance(found, Matched) else _of_curve(found)


def _of_answer(answer: Solved) -> list[str]:
    """The chosen items, their totals, and what is proven."""
    terms, chosen = answer.terms, len(answer.result.items)
    against = "for a demand of" if terms == COVER_TERMS else "of"
    return [
        *([*_items(answer), ""] if chosen else []),
        f"Chose {chosen} of {len(answer.result.x)} items: {_noun(terms)} {_figure(answer.value)}, "
        f"weight {_figure(answer.result.weight)} {against} {_figure(answer.limit)}.",
        _proof(answer),
    ]


def _of_runners_up(best: Solved) -> list[str]:
    """How each differs from the best: what is lost, what comes in and what goes out."""
    lines, others, instance = [], best.ranked()[1:], best.table.instance

    def described(copies: Any) -> str:
        def item(at: int) -> str:
            name = (instance.names and instance.names[at]) or f"item {at}"
            group = f" ({instance.groups[at]})" if instance.groups and instance.groups[at] else ""
            return printable(f"{copies[at]} x " * best.has_copies + name + group)

        items = np.flatnonzero(copies > 0).tolist()
        return listing(items, item, _most_items() or len(items)) if items else "nothing"

    for rank, other in enumerate(others, 2):
        lost = abs(Decimal(str(best.value)) - Decimal(str(other.value))).normalize()
        change = f"{lost:f} {'more' if best.terms.minimizes else 'less'}" if lost else "the same"
        totals = f"{_figure(other.value)} ({change}), weight {_figure(other.result.weight)}"
        lines += ["", f"Rank {rank}: {_noun(best.terms)} {totals}."]
        lines.append(f"  in:  {described(other.result.x - best.result.x)}")
        lines.append(f"  out: {described(best.result.x - other.result.x)}")
    is_all = best.result.success and len(others) < (best.runners_up or 0)
    return lines + ["", "There is no other choice."] * is_all


def _of_matches(found: Matched) -> list[str]:
    """The items of each match, and whether there are others."""
    lines = []
    for rank, one in enumerate(found.ranked(), 1):
        size = one.result.x.sum()
        lines.append(
            f"Match {rank}: {size} item{'s' * int(size > 1)}, total {_figure(one.result.total)}."
        )
        lines += [*_items(one), ""]
    within = f" within {_figure(found.tolerance)}" * bool(found.tolerance)
    among = f" in at most {found.max_items} items" * (found.max_items is not None)
    more = "; --limit lists more" * (found.result.success and not found.result.complete)
    verdict = f"For {_figure(found.total)}{within}{among}: {in_words(found.result)}{more}."
    return [*lines, ENDINGS.get(found.result.status.value, "") + verdict]


def _most_items() -> int | None:
    return MOST_ITEMS_ON_TERMINAL if sys.stdout.isatty() else None


def _items(answer: Solved) -> list[str]:
    columns = answer.columns(_most_items())
    more = len(answer.result.items) - len(columns["index"])
    ending = [f"... and {more} more; --output or --json gives them all"] if more else []
    return _table(columns, _titles(answer)) + ending


def _of_curve(found: Tradeoff) -> list[str]:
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


def _titles(found: Solved | Tradeoff) -> dict[str, str]:
    """The file's own headings for the columns of a result."""
    roles = {"weight": "weight", "capacity": "weight", "name": "name", "group": "group"}
    titles = {key: found.table.body.heading(role) for key, role in roles.items()}
    return titles | {found.terms.value: found.table.body.heading("profit") or _noun(found.terms)}


def _noun(terms: Terms) -> str:
    return "cost" if terms == COVER_TERMS else terms.value


def _proof(answer: Solved) -> str:
    result, terms = answer.result, answer.terms
    better = "is worth more"
    if terms.minimizes:
        better = "costs less" if terms == COVER_TERMS else "has less value"
    ending = ENDINGS.get(result.status.value, "")
    if result.gap == 0:
        return f"{ending}Proven optimal: no choice {better}."
    return (
        f"{ending}Proven within {_percent(result.gap)} of the best: "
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
