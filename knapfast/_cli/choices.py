"""A table and `--picks` as the arguments of `choose`."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from knapfast._cli.answers import Problem
from knapfast._files.headings import words_of
from knapfast._files.messages import Note, listing, quoted
from knapfast._files.tables import Table
from knapfast._files.tables.groups import canonical

RANGE = re.compile(r"([0-9]{1,18})(?:-([0-9]{1,18}|inf))?")
MOST_COPIES = 2**24
BAD_THINGS = {"loss", "losses", "error", "penalty"}


class Range(NamedTuple):
    """How many options a group takes."""

    least: int
    most: float


class Picks(NamedTuple):
    """The ranges of the groups that are named, and of the others."""

    named: dict[str, Range]
    others: Range | None

    @classmethod
    def parsed(cls, words: list[str] | None) -> "Picks":
        """The picks that `--picks` gives."""
        ranges: dict[str | None, Range] = {}
        for word in words or ["1"]:
            pieces = word.split(",")
            for piece in pieces if all("=" in piece for piece in pieces) else [word]:
                label, equals, text = piece.rpartition("=")
                if (key := canonical(label) if equals else None) in ranges:
                    raise ValueError(f"--picks: {quoted(piece)} repeats an earlier entry")
                ranges[key] = _range(text.strip(), piece)
        named = {label: found for label, found in ranges.items() if label is not None}
        return cls(named, ranges.get(None))

    @property
    def may_leave_others(self) -> bool:
        """Whether the groups that are not named may take nothing."""
        return self.others is not None and self.others.least == 0

    def of_groups(self, groups: list[str] | None) -> dict[str, Range]:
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


def problem_of(table: Table, counts: Any, picks: Picks) -> Problem:
    """The arguments of `choose` and `choice_curve`."""
    instance = table.instance
    # An option with no label is a group of its own. No label in a file has a NUL.
    groups = instance.groups and [label or f"\0{at}" for at, label in enumerate(instance.groups)]
    ranges = picks.of_groups(groups)
    keywords = {"groups": groups, "picks": ranges if picks.named else picks.others}
    if counts is None:
        return Problem(instance.profits, instance.weights, keywords, None)
    labels = groups or [""] * len(instance.profits)
    copies = np.minimum(np.asarray(counts, float), [ranges[label].most for label in labels])
    if copies.sum() > max(MOST_COPIES, len(labels)):
        raise ValueError(f"the counts allow over {MOST_COPIES} copies; give --picks a smaller most")
    origins = np.repeat(np.arange(len(labels)), copies.astype(np.int64))
    left = [labels[origin] for origin in origins.tolist()]
    present = set(left)
    if emptied := [label for label in ranges if label not in present and ranges[label].least]:
        raise ValueError(f"every option of the group {quoted(emptied[0])} has a count of 0")
    if picks.named:
        keywords["picks"] = {label: ranges[label] for label in ranges if label in present}
    keywords["groups"] = left if groups else None
    return Problem(instance.profits[origins], instance.weights[origins], keywords, origins)


def doubts(table: Table, minimize: bool, group_column: str | None) -> Iterator[Note]:
    """What the user may not have meant."""
    if table.instance.groups is None and group_column is None:
        yield Note("Found no column of groups, so all the rows are one group", "group_column")
    heading = table.body.heading("profit")
    if not minimize and not BAD_THINGS.isdisjoint(words_of(heading)):
        yield Note(f"Sought the greatest {quoted(heading)}", "minimize")


def _range(text: str, piece: str) -> Range:
    if not (found := RANGE.fullmatch(text)):
        raise ValueError(f"--picks: {quoted(piece)} is not like 2, 0-1, 1-inf or LABEL=2")
    least = int(found[1])
    most = math.inf if found[2] == "inf" else int(found[2] or least)
    if most < least:
        raise ValueError(f"--picks: in {quoted(piece)} the least exceeds the most")
    return Range(least, most)
