"""What the words in a row say about its being a total, or another summary of other rows."""

import enum
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import compress, count
from operator import not_
from typing import NamedTuple

from knapfast._files import vocabulary
from knapfast._files.grid import FORMULA, plain
from knapfast._files.headings import unaccented, word_set
from knapfast._files.tables.body import Body

TOTALS = (
    "total totals totale totaal totales totaux subtotal subtotals sum summe gesamt gesamtsumme "
    "gesamtkosten gesamtbetrag "
    "gesamtergebnis ergebnis zwischensumme teilergebnis insgesamt somme suma"
)
STATISTICS = {
    "total": f"{TOTALS} all overall combined alle tous todos",
    "average": "average averages avg mean mittelwert durchschnitt moyenne promedio media",
    "median": "median mediane mediana",
    "minimum": "min minimum",
    "maximum": "max maximum",
    "count": "count",
    "standard deviation": "std stdev",
}
STATISTIC_OF = {word: name for name, words in STATISTICS.items() for word in words.split()}
TELLING_WORDS = frozenset(word.encode() for word in STATISTIC_OF)
TOTAL_WORDS = frozenset(TOTALS.encode().split())
HAS_LETTER = re.compile(r"[^\W\d]{2}")
# Words that leave a label as bare as "Total", and those that still name no item.
BARE = "grand sub sous general"
GENERIC = (
    f"{vocabulary.PROFIT} {vocabulary.WEIGHT} {vocabulary.UNITS} {vocabulary.QUALIFIERS} "
    f"{vocabulary.OTHER_PROFITS} {vocabulary.OTHER_WEIGHTS} "
    "all of for the project item portfolio programme program plan amount rounded approx "
    "projekte projets proyectos"
)
TO_LOWER_WORDS = bytes(
    ord(chr(c).lower()) if c < 128 and chr(c).isalpha() else 32 for c in range(256)
)
DOWN_A_COLUMN = re.compile(
    rf"{FORMULA}=(?:SUM|SUBTOTAL|AVERAGE)\((?:[0-9]+,)?(?:\$?([A-Z]+)\$?[0-9]+:\$?\1\$?[0-9]+|\w*\[.*\])\)"
)


class Strength(enum.IntEnum):
    """How surely a label marks a summary."""

    FAINT = 1  # "All weather tyres", no name at all, or "Total" in some other cell of a named row
    WORDED = 2  # "Site total", but also "Total station survey"
    PLAIN = 3  # "Total cost", "All projects", "IT subtotal", or "Site total" with no name beside it
    BARE = 4  # "Grand total"


class Label(NamedTuple):
    """The statistic that a row seems to be."""

    strength: Strength
    statistic: str = "total"


BARE_TOTAL = Label(Strength.BARE)


def label_of(body: Body, place: int) -> Label | None:
    """What a row calls itself, if it may be a summary."""
    name, cells = body.name(place), body.row(place)
    numeric = body.roles["profit"], body.roles["weight"]
    texts = [plain(cell).strip() for at, cell in enumerate(cells) if at not in numeric]
    texts = list(filter(HAS_LETTER.search, texts))
    # Its own label is its name; or any text if that is empty; or the first if there are no names.
    own = [name] if name else texts if name == "" else texts[:1]
    if found := [label for text in own if (label := _label(text, name == ""))]:
        return max(found)
    if not name and any(map(DOWN_A_COLUMN.fullmatch, body.numerals(place))):
        return BARE_TOTAL
    if _label(plain(cells[0]), False) == BARE_TOTAL:
        return Label(Strength.WORDED)
    says_total = any(
        (label := _label(text, False)) and label.statistic == "total" for text in texts
    )
    return Label(Strength.FAINT) if says_total or name == "" else None


def labels_in(body: Body) -> dict[int, Label]:
    """The label at each place that has one. Most batches have none, and are ruled out whole."""
    names, labels = body.texts.get("name", []), {}
    are_named = 3 * names.count("") < 2 * len(names)  # a name is missed only if most rows have one
    for batch in body.request.batches("finding totals", len(body.rows)):
        rows = list(map(body.grid.rows.__getitem__, body.rows[batch]))
        if are_named:
            places = {*_holding(TOTAL_WORDS, rows), *_holding(TELLING_WORDS, names[batch])}
            places.update(compress(count(), map(not_, map(str.strip, names[batch]))))
        else:
            places = set(_holding(TELLING_WORDS, rows))
        for place in sorted(batch.start + at for at in places):
            if label := label_of(body, place):
                labels[place] = label
    return labels


def _holding(words: frozenset[bytes], texts: list[str]) -> Iterable[int]:
    """The indices of the texts that have one of some words."""

    def holds(text: str) -> bool:
        return not words.isdisjoint(
            text.encode("ascii", "ignore").translate(TO_LOWER_WORDS).split()
        )

    return compress(count(), map(holds, texts)) if holds("\n".join(texts)) else ()


@lru_cache(maxsize=4096)
def _label(text: str, is_unnamed: bool) -> Label | None:
    words = re.findall(r"[^\W\d_]+", unaccented(text.casefold()))
    telling = [word for word in words if word in STATISTIC_OF]
    if not telling or (
        telling == ["media"] and len(words) > 1
    ):  # alone, it is Spanish for the mean
        return None
    # "Total average" and "Average of all" are averages.
    statistic = min((STATISTIC_OF[word] for word in telling), key="total".__eq__)
    rest = {word for word in words if word not in STATISTIC_OF} - word_set(BARE)
    if statistic == "total" and word_set(TOTALS).isdisjoint(words):
        return Label(Strength.FAINT if rest - word_set(GENERIC) else Strength.PLAIN)
    if not rest and len(telling) == 1 and not re.search(r"\d", text):
        return Label(Strength.BARE, statistic)
    is_plain = (
        is_unnamed or rest <= word_set(GENERIC) or not {"subtotal", "grand"}.isdisjoint(words)
    )
    return Label(Strength.PLAIN if is_plain else Strength.WORDED, statistic)
