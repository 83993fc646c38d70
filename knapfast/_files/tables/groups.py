"""The labels in a group column."""

import unicodedata
from collections import Counter, defaultdict
from itertools import accumulate

from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.tables.body import Body


def canonical(label: str) -> str:
    """One form for all the texts that look the same."""
    return " ".join(unicodedata.normalize("NFC", label).split())


def group_labels(body: Body, written: list[str]) -> list[str] | None:
    """A label for every item; None if some lack one and nobody asked for groups."""
    forms = {label: canonical(label) for label in set(written)}
    labels = _completed(body, list(map(forms.__getitem__, written)))
    return labels and _spelled_alike(body, labels)


def _spelled_alike(body: Body, labels: list[str]) -> list[str]:
    """Labels such as "QB" and "qb." are one, unless an option named their column."""
    spellings = defaultdict(list)
    for label, _ in Counter(labels).most_common():
        spellings[unicodedata.normalize("NFKC", label).casefold().rstrip(".")].append(label)
    if not (alike := [found for found in spellings.values() if len(found) > 1]):
        return labels
    named = listing(alike, lambda found: " / ".join(map(quoted, found[:3])))
    if body.request.options.group_column:
        body.notes.append(Note(f"Kept the groups {named} apart, though they are spelled alike"))
        return labels
    heading = body.headings[body.roles["group"]]
    body.notes.append(Note(f"Took the spellings {named} for one group", "group_column", [heading]))
    commonest = {label: found[0] for found in alike for label in found}
    return list(map(commonest.get, labels, labels))


def _completed(body: Body, labels: list[str]) -> list[str] | None:
    if all(labels):
        return labels
    column, place = body.cells("group"), labels.index("")
    written = list(filter(None, labels))
    # Merged cells and pivot tables write each label once, at the top of its group.
    if labels[0] and len(set(written)) == len(written):
        text = f"Gave each empty group cell the label above it, first at {column.place(place)}"
        body.notes.append(Note(text, "group_column"))
        filled = accumulate(labels[1:], lambda above, label: label or above, initial=labels[0])
        return list(filled)
    if body.request.keeps_blank_groups:
        return labels
    fault = f"{column.place(place)}: the group is missing"
    if body.request.needs("group"):
        raise ReadError(fault)
    body.notes.append(Note(f"Read no groups, because of {fault}", "group_column"))
    return None
