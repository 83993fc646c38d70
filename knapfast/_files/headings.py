"""Which column holds what, from the names in a header or the keys of a JSON object."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from knapfast._files import vocabulary
from knapfast._files.request import Request
from knapfast._files.shapes import is_number

REQUIRED = ("profit", "weight")
LONGEST_HEADING = 200
UNITS = re.compile(
    r"\(.*?\)|\[.*?\]| in \w+$"
    r"|(?<=[ _])(?:usd|eur|gbp|chf|kg|g|t|lbs?|oz|[kmgt]i?b|bytes|hours|days|m3)$"
)
FOR_EACH = re.compile(r"(?:/|\b(?:per|pro|par|por)\b) ?(?:unit|item|piece|year|yr|stück|jahr)\w*")
PERIOD = re.compile(r"(?:fy|cy|q|y)?[0-9]+[ef]?")
# A heading's rank for a role. Tier t of the words, read loosely, has LOOSE - 2t or one less.
EXACT, QUALIFIED, LOOSE = 22, 21, 20


class Stacked(str):
    """A heading of two rows, such as "Cost Total". One of its parts, the key, gives its rank."""

    key: str


class HeadingMatch(NamedTuple):
    """The columns that suit a role best, and their rank; 0 if there are none."""

    rank: int
    positions: list[int]

    @property
    def is_usual(self) -> bool:
        """Whether an option names them, or their heading ends in a word of the first tier."""
        return self.rank >= QUALIFIED

    @property
    def tier(self) -> int:
        """The tier of their word."""
        return max(LOOSE - self.rank, 0) // 2


def best_match(header: Sequence[str], role: str, request: Request) -> HeadingMatch:
    """The columns that an option names for a role, or else whose headings suit it best."""
    wanted = request.options.column(role)
    if wanted is not None:
        named = _named(header, wanted) if wanted and not is_item(header, request) else []
        named = named or _numbered(header, wanted)
        return HeadingMatch(EXACT if named else 0, named)
    scores = ranks(header, role, request)
    best = max(scores, default=0)
    return HeadingMatch(best, [at for at, score in enumerate(scores) if score == best > 0])


def is_item(row: Sequence[str], request: Request) -> bool:
    """Whether the profit and the weight are given by position, and a row has numbers there.

    The headings 0, 1, 2 that pandas gives to unnamed columns are no item.
    """
    given = [_numbered(row, request.options.column(role) or "") for role in REQUIRED]
    if not all(found and is_number(row[found[0]]) for found in given):
        return False
    filled = list(filter(None, row))
    return len(filled) < 3 or filled != list(map(str, range(len(filled))))


def ranks(header: Sequence[str], role: str, request: Request) -> list[int]:
    """How well each heading suits a role."""
    tiers = request.vocabulary.tiers.get(role)
    keys = (getattr(heading, "key", heading) for heading in header)
    return [_rank(k, role, tiers) if tiers and 0 < len(k) <= LONGEST_HEADING else 0 for k in keys]


def stacked(tops: Sequence[str], parts: Sequence[str], request: Request) -> list[str]:
    """The headings of two rows. The parts under one top are rivals, unless one is their total."""

    def roles(heading: str, least: int = 1) -> set[str]:
        return {r for r in request.vocabulary.tiers if ranks([heading], r, request)[0] >= least}

    def is_total(part: str) -> bool:
        return not {"total", "sum", "gesamt", "summe"}.isdisjoint(words_of(part))

    sizes, pairs = Counter(tops), list(zip(tops, parts, strict=True))
    settled = {top for top, part in pairs if is_total(part) or roles(part, QUALIFIED) & roles(top)}
    headings: list[str] = []
    for top, part in pairs:
        is_own = bool(roles(part)) and not roles(part) & roles(top)
        if sizes[top] == 1:
            is_own &= not roles(top)
        elif top in settled:
            is_own |= not is_total(part)
        headings.append(heading := Stacked(f"{top} {part}".strip()))
        heading.key = part if is_own or not top else top
    return headings


def capacity_rank(label: str) -> int:
    """EXACT for "Capacity", LOOSE for "Total budget", less for each other word, or else 0."""
    if words_of(label) == ("capacity",):
        return EXACT
    core = _core_words(re.sub(r" (?:to|of) ", " ", label))
    others = [
        word for word in core if word not in word_set(f"{vocabulary.WEIGHT} knapsack capital")
    ]
    nouns = {w for w in others if w in word_set(vocabulary.CAPACITIES) or w.endswith("budget")}
    if not others:
        return LOOSE if core and words_of(label)[0] in ("max", "maximum") else 0
    is_named = nouns or word_set(vocabulary.FAINT_CAPACITIES).intersection(others)
    if not is_named or len(others) > 5 or word_set(vocabulary.NO_CAPACITIES).intersection(others):
        return 0
    return LOOSE - len(set(others) - nouns - {"available"}) - (not nouns)


def words_of(heading: str) -> tuple[str, ...]:
    """A heading's words in lower case, less a unit at its end or in brackets."""
    if len(heading) > LONGEST_HEADING:
        return ()
    text = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", heading).strip())
    return tuple(re.findall(r"[^\W_]+", UNITS.sub("", text.casefold())))


def squeezed(heading: str) -> str:
    """A heading without its case and spacing."""
    return "".join(unicodedata.normalize("NFKC", heading).casefold().replace("_", " ").split())


def unaccented(text: str) -> str:
    """A text as the vocabulary spells it."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


@cache
def word_set(words: str) -> frozenset[str]:
    """Some words of the vocabulary, with their plurals."""
    return frozenset(word + ending for word in words.split() for ending in ("", "s"))


@lru_cache(maxsize=4096)
def _rank(heading: str, role: str, tiers: tuple[str, ...]) -> int:
    """EXACT for "Cost ($)" as a weight, QUALIFIED for "Unit cost", and 0 for "Cost centre"."""
    words, usual = words_of(heading), word_set(tiers[0])
    if "".join(words) in usual:
        return QUALIFIED if words == ("id",) else EXACT  # "Project name" says more than "ID"
    # A "head count" is not a number of copies, and taking it for one would pass unnoticed.
    takes_qualifiers = role != "count"
    if takes_qualifiers and 1 < len(words) <= 3 and words[-1] in usual and not _is_ratio(heading):
        return QUALIFIED
    core = _core_words(heading)
    if role == "group" and core[1:] in (["name"], ["id"]):
        core = core[:1]
    for tier, known in enumerate(map(word_set, tiers) if 1 <= len(core) <= 3 else ()):
        if "".join(core) in known:
            return LOOSE - 2 * tier
        if takes_qualifiers and _noun(core, role) in known:
            return LOOSE - 2 * tier - 1
    return 0


def _core_words(heading: str) -> list[str]:
    """A heading's words less years, units and qualifiers; none if it is a ratio."""
    text = re.sub(
        rf"(?i)^ *(?:(?:{vocabulary.PIVOT}) )+| in .*", "", heading[: LONGEST_HEADING + 1]
    )
    text = re.sub(r"(?i)^(?:sum|avg|mean)\((.*)\)$", r"\1", text)
    text = FOR_EACH.sub("", re.sub("(?<=[a-z])(?=[A-Z0-9])", " ", text).casefold())
    if _is_ratio(re.sub(r"\(.*?\)|\[.*?\]|(?<=[0-9])/(?=[0-9])", " ", text)):
        return []
    words = [word for word in words_of(unaccented(text)) if not PERIOD.fullmatch(word)]
    padding = word_set(f"{vocabulary.QUALIFIERS} {vocabulary.UNITS}")
    return [word for word in words if word not in padding] or words[-1:]


def _noun(core: list[str], role: str) -> str:
    """The word that the others qualify: the last, but the first in "Nom du projet"."""
    if len(core) == 3 and core[1] in ("de", "du", "del"):
        return core[0] if role == "name" or core[0] not in ("nombre", "centre", "centro") else ""
    endings = (end for end in vocabulary.COMPOUND_ENDS if core[-1].endswith(end))
    return next(endings, core[-1])


def _is_ratio(heading: str) -> bool:
    joints = {"per", "to", "by", "of"}
    return "/" in heading or "%" in heading or not joints.isdisjoint(words_of(heading))


def _named(header: Sequence[str], wanted: str) -> list[int]:
    """The columns of this name, read ever more loosely."""
    for spelling in (str.strip, squeezed, words_of):
        key = spelling(wanted)
        if key and (found := [i for i, text in enumerate(header) if spelling(text) == key]):
            return found
    keys = [getattr(heading, "key", heading) for heading in header]
    return _named(keys, wanted) if keys != list(header) else []


def _numbered(header: Sequence[str], wanted: str) -> list[int]:
    numbered = re.fullmatch("[0-9]{1,6}", wanted) and 1 <= int(wanted) <= len(header)
    return [int(wanted) - 1] if numbered else []
