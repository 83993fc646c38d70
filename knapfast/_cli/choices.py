"""A table and `--picks` as the arguments of `choose`."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from knapfast._files.headings import words_of
from knapfast._files.messages import Note, listing, quoted
from knapfast._files.tables import Table
from knapfast._files.tables.groups import canonical

RANGE = re.compile(r"([0-9]{1,18})(?:-([0-9]{1,18}|inf))?")
BAD_THINGS = {"loss", "losses", "error", "penalty"}


class Range(NamedTuple):
    """How many options a group takes."""

    least: int
    most: float


ANY = Range(0, math.inf)


class Picks(NamedTuple):
    """The ranges of the groups that are named, of the others, and of all together."""

    named: dict[str, Range]
    others: Range | None
    total: Range | None

    @classmethod
    def parsed(cls, words: list[str] | None, total: str | None) -> "Picks":
        """The picks that `--picks` and `--total-picks` give."""
        ranges: dict[str | None, Range] = {}
        for word in words or ["1"]:
            pieces = word.split(",")
            for piece in pieces if all("=" in piece for piece in pieces) else [word]:
                label, equals, text = piece.rpartition("=")
                if (key := canonical(label) if equals else None) in ranges:
                    raise ValueError(f"--picks: {quoted(piece)} repeats an earlier entry")
                ranges[key] = _range(text.strip(), piece, "--picks")
        named = {label: found for label, found in ranges.items() if label is not None}
        return cls(named, ranges.get(None), None if total is None else _range(total, total))

    @property
    def may_leave_others(self) -> bool:
        """Whether the groups that are not named may take nothing."""
        return self.others is not None and self.others.least == 0

    @property
    def is_bounded(self) -> bool:
        """Whether they limit the copies of every option."""
        ranges = filter(None, [*self.named.values(), self.others])
        return any(all(r.most < math.inf for r in some) for some in (ranges, [self.total or ANY]))

    def keywords(self, table: Table) -> dict[str, Any]:
        """The arguments of `choose` and `choice_curve` that say what to pick from a table."""
        # An option with no label is a group of its own. No label in a file has a NUL.
        labels = table.instance.groups
        groups = labels and [label or f"\0{at}" for at, label in enumerate(labels)]
        ranges = self._of_groups(groups)
        picks = ranges if self.named else self.others
        return {"groups": groups, "picks": picks, "total_picks": self.total and (*self.total,)}

    def _of_groups(self, groups: list[str] | None) -> dict[str, Range]:
        """The range of each group. A table without groups is one, with an empty label."""
        labels = dict.fromkeys(groups or [""])
        if unknown := [label for label in self.named if label not in labels]:
            named = [label for label in labels if label[:1] not in "\0"]
            present = listing(named, quoted) if named else "none; see --group-column"
            raise ValueError(f"--picks: no group is called {quoted(unknown[0])} (found: {present})")
        ranges = {label: found for label in labels if (found := self.named.get(label, self.others))}
        if lacking := [label for label in labels if label not in ranges]:
            remedy = "add LABEL=K, or a plain K for all the others"
            raise ValueError(f"--picks: nothing is given for {listing(lacking, quoted)}; {remedy}")
        return ranges


def doubts(table: Table, minimize: bool, group_column: str | None) -> Iterator[Note]:
    """What the user may not have meant."""
    if table.instance.groups is None and group_column is None:
        yield Note("Found no column of groups, so all the rows are one group", "group_column")
    heading = table.body.heading("profit")
    if not minimize and not BAD_THINGS.isdisjoint(words_of(heading)):
        yield Note(f"Sought the greatest {quoted(heading)}", "minimize")


def _range(text: str, piece: str, flag: str = "--total-picks") -> Range:
    if not (found := RANGE.fullmatch(text)):
        raise ValueError(f"{flag}: {quoted(piece)} is not like 2, 0-1 or 1-inf")
    least = int(found[1])
    most = math.inf if found[2] == "inf" else int(found[2] or least)
    if most < least:
        raise ValueError(f"{flag}: in {quoted(piece)} the least exceeds the most")
    return Range(least, most)
