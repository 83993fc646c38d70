"""Rows of totals and averages, which would pass for items.

A row is a summary when its label and its numbers agree that it is one: the surer the label, the
less is asked of the numbers. A summary follows its rows or heads them, so the table is gone
through in both directions.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from knapfast._files.grid import Medium
from knapfast._files.headings import REQUIRED, best_match
from knapfast._files.messages import Note, ReadError
from knapfast._files.numerals import Parsed
from knapfast._files.tables.body import Body
from knapfast._files.tables.labels import BARE_TOTAL, HAS_LETTER, Label, Strength, labels_in
from knapfast._files.tables.runs import ROUNDING, Pair, Runs
from knapfast._model.input.columns import Column

# How far a summary may be off. These are judgements, so every row that they skip is noted.
CLOSELY, NEARLY = 0.005, 0.02  # if its rows were rounded for display
ROUGHLY = 0.25  # if rows were changed after it was typed
END_ROWS = 10
NO_NAME = re.compile(r"(?:sub|grand|sous)\W?total|zwischensumme", re.IGNORECASE)
DIRECTIONS = (1, -1)


class _Rows(NamedTuple):
    """Some rows of a body, in the order in which they are gone through."""

    places: list[int]
    profits: list[float]
    weights: list[float]
    section_starts: set[int]  # indices into these lists


def drop_totals(body: Body, numbers: Parsed) -> bool:
    """Drop the rows that summarise others, and say whether there were any."""
    if body.request.options.last_row == "item" or body.grid.medium is Medium.LAYOUT:
        return False
    try:
        values = np.array([numbers.columns[role] for role in REQUIRED], float)
    except OverflowError:
        values = np.full((2, len(body.rows)), np.nan)
    labels = _plausible(labels_in(body), len(body.rows))
    with np.errstate(all="ignore"):
        found = _labelled_summaries(body, values, labels, known=set())
        unexplained = {at for at in labels.keys() - found if labels[at] == BARE_TOTAL}
        if more := _unlabelled_totals(body, values, found | unexplained, bool(unexplained)):
            found = _labelled_summaries(body, values, labels, known=found | more)
    found |= _settle_doubts(body, {at: labels[at] for at in labels if at not in found})
    _note_skipped(body, {at: labels.get(at, BARE_TOTAL) for at in sorted(found)})
    body.drop(found)
    return bool(found)


def _plausible(labels: dict[int, Label], size: int) -> dict[int, Label]:
    """An average needs two other rows, and a maximum or the like stands at an end of the table."""
    averages = sum(label.statistic == "average" for label in labels.values())
    anywhere = ("total", "average") if 2 * averages <= size else ("total",)
    return {
        place: label
        for place, label in labels.items()
        if label.statistic in anywhere
        or (label.statistic != "average" and not END_ROWS <= place < size - END_ROWS)
    }


def _note_skipped(body: Body, labels: dict[int, Label]) -> None:
    for statistic in dict.fromkeys(label.statistic for label in labels.values()):
        named = body.named([place for place in labels if labels[place].statistic == statistic])
        text = f"Skipped {named}, as the {statistic} of other rows"
        body.notes.append(Note(text, "last_row", ["item"]))


def _rows(body: Body, values: Column, without: set[int], step: int) -> _Rows:
    """The rows downwards for a step of 1, and upwards for -1."""
    places = np.delete(np.arange(len(body.rows)), list(without))[::step]
    lines = np.array(body.grid.numbers)[body.rows][places]
    starts = np.flatnonzero(np.abs(np.diff(lines)) > 1) + 1
    profits, weights = values[:, places].tolist()
    return _Rows(places.tolist(), profits, weights, set(starts.tolist()))


def _labelled_summaries(
    body: Body, values: Column, labels: dict[int, Label], known: set[int]
) -> set[int]:
    found = set(known)
    is_subtotalled = sum(label.strength > Strength.FAINT for label in labels.values()) > 1
    for step in DIRECTIONS:
        if not found >= labels.keys():
            found.update(_agreeing(_rows(body, values, found, step), labels, is_subtotalled))
    # Where most rows called "Average" are none, the word is a grade and the others are chance.
    for kind, rows in Counter(labels.values()).items():
        agreeing = {place for place in found if labels.get(place) == kind}
        if kind.statistic != "total" and 2 * len(agreeing) <= rows and rows > 2:
            found -= agreeing
    return found


def _agreeing(rows: _Rows, labels: dict[int, Label], is_subtotalled: bool) -> Iterator[int]:
    """The places of the labelled rows that summarise some before them."""
    runs, done = Runs(), 0
    stops = {index for index, place in enumerate(rows.places) if place in labels}
    for index in sorted(stops | rows.section_starts):
        runs.extend(rows.profits[done:index], rows.weights[done:index])
        done, row = index, Pair(rows.profits[index], rows.weights[index])
        if index in rows.section_starts:
            runs.end_section()
        if (label := labels.get(rows.places[index])) is None:
            continue
        if agrees := _agrees(label, row, runs, is_subtotalled):
            is_subtotalled = True
            yield rows.places[index]
        # Whatever a plain total sums, it is no part of the sums around it.
        if agrees or (label.strength >= Strength.PLAIN and label.statistic == "total"):
            done += 1
            runs.end_section()


def _agrees(label: Label, row: Pair, runs: Runs, is_subtotalled: bool) -> bool:
    """Whether a row's numbers bear out its label."""
    if label.statistic != "total":
        least = Strength.WORDED if label.statistic == "average" else Strength.PLAIN
        share = NEARLY if label.strength >= Strength.PLAIN else 0
        if (
            is_subtotalled
            and label == Label(Strength.PLAIN, "average")
            and runs.summed(row, True) == 1
        ):
            return True
        return label.strength >= least and runs.columns_near(row, label.statistic, share) == 2
    # A row that equals the one beside it is a total only where other sections have theirs.
    if runs.summed(row, whole_sections=True) >= (1 if is_subtotalled else 2):
        return True
    if label.strength is Strength.FAINT:
        return False
    length, near = runs.summed(row, whole_sections=False), runs.columns_near(row, "total", NEARLY)
    if label.strength is Strength.WORDED:
        is_exact_in_one = near == 2 and runs.columns_near(row, "total", 0) > 0
        return length > 1 or is_exact_in_one or runs.columns_near(row, "total", CLOSELY) == 2
    if length > 0 or near > 0 or runs.columns_near(row, "total", ROUGHLY) == 2:
        return True
    return runs.columns_near(row, "average", 0) == 2  # the "total" of a pivot table of averages


def _unlabelled_totals(body: Body, values: Column, without: set[int], expected: bool) -> set[int]:
    """Totals that only their numbers show: the table must fall into sections that each have one.

    Items worth 1, 2 and 3 are no total. Chance is unlikely with one row more, unless profits and
    weights are in proportion, or with a labelled total that the rows exceed (`expected`).
    """
    kept = np.delete(values, list(without), axis=1)
    for step in (step for step in DIRECTIONS if _may_be_sectioned(kept[:, ::step])):
        rows = _rows(body, values, without, step)
        in_proportion = np.allclose(kept[0] * kept[1].sum(), kept[1] * kept[0].sum(), atol=0)
        if not in_proportion:
            totals, coincidences = _section_totals(rows)
        elif np.isclose(2 * rows.weights[-1], kept[1].sum(), ROUNDING, 0):
            totals, coincidences = {rows.places[-1]}, len(rows.places) - 2
        else:
            continue
        ends_table = totals == {len(body.rows) - 1} and body.grid.medium.is_free_form
        is_likely = coincidences >= (1 if expected else 2)
        if is_likely and not in_proportion and (ends_table or _have_captions(body, totals)):
            return totals
        if coincidences >= 2 and ends_table and not body.request.options.last_row:
            raise _last_row_error(body)
        if coincidences:
            doubt = "though it is the sum of the rows beside it; remove it if it is a total"
            body.notes.append(Note(f"Kept {body.named(totals)}, {doubt}"))
            break
    return set()


def _have_captions(body: Body, places: set[int]) -> bool:
    """Whether rows might be captioned totals. Bare lists of numbers have none but at their end."""
    rows = (body.grid.rows[body.rows[place]] for place in places)
    return body.grid.medium.is_free_form and (
        "name" in body.roles or all(map(HAS_LETTER.search, rows))
    )


def _may_be_sectioned(values: Column) -> bool:
    """Whether some row sums all those before it, and the last row sums some just before it."""

    def meet(rows: Column, sums: Column) -> bool:
        return bool((np.abs(rows - sums) <= ROUNDING * np.abs(sums)).all(axis=0).any())

    opens = values.shape[1] > 2 and meet(values[:, 1:], values.cumsum(axis=1)[:, :-1])
    return opens and values[1, -1] > 0 and meet(values[:, -1:], values[:, -2::-1].cumsum(axis=1))


def _section_totals(rows: _Rows) -> tuple[set[int], int]:
    """The rows that sum whole sections, and how many rows beyond one each the sections have."""
    runs, totals, coincidences = Runs(), set(), 0
    for place, *numbers in zip(rows.places, rows.profits, rows.weights, strict=True):
        row = Pair(*numbers)
        if row.weight > 0 and (length := runs.summed(row, whole_sections=True)):
            totals.add(place)
            coincidences += length - 1 if runs.starts[-1] < len(runs) else 0
            runs.end_section()
        else:
            runs.extend([row.profit], [row.weight])
    return (totals, coincidences) if runs.starts[-1] == len(runs) else (set(), 0)


def _settle_doubts(body: Body, labels: dict[int, Label]) -> set[int]:
    """Refuse or note the rows whose numbers belie their labels, unless the options settle them."""
    bare = [place for place, label in labels.items() if label == BARE_TOTAL]
    settled = {place for place in bare if _is_total_anyway(body, place)}
    doubted = [at for at, label in labels.items() if _is_doubted(label) and at not in settled]
    if doubted:
        doubt = "whose numbers are no total or average of other rows; remove any that is one"
        body.notes.append(Note(f"Kept {body.named(doubted)}, {doubt}"))
    return settled


def _is_total_anyway(body: Body, place: int) -> bool:
    """Whether a row called just "Total", but with other numbers, is one. It may be a firm."""
    is_last, is_free_form = place == len(body.rows) - 1, body.grid.medium.is_free_form
    if is_last and body.request.options.last_row == "total":
        return True
    if is_last and is_free_form:
        raise _last_row_error(body)
    if (
        is_free_form
        and body.name(place)
        and best_match(body.headings, "name", body.request).is_usual
    ):
        fault = "looks like a total among the items, but is not their sum; remove it if it is one"
        raise ReadError(f"{body.grid.row_name(body.rows[place])}: {fault}", "last_row", "item")
    return body.name(place) == "" or NO_NAME.search(" ".join(body.row(place))) is not None


def _is_doubted(label: Label) -> bool:
    return label.strength >= (Strength.WORDED if label.statistic == "total" else Strength.PLAIN)


def _last_row_error(body: Body) -> ReadError:
    row = body.grid.row_name(body.rows[-1])
    return ReadError(f"{row}: the last row looks like a total", "last_row", "total", "item")
