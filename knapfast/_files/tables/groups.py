"""The labels in a group column."""

from itertools import accumulate

from knapfast._files.messages import Note, ReadError
from knapfast._files.request import Request
from knapfast._files.tables.body import Body


def group_labels(body: Body, labels: list[str], request: Request) -> list[str] | None:
    """A label for every item; None if some lack one and nobody asked for groups."""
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
    fault = f"{column.place(place)}: the group is missing"
    if request.needs("group"):
        raise ReadError(fault)
    body.notes.append(Note(f"Read no groups, because of {fault}", "group_column"))
    return None
