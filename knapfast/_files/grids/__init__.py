"""The first step: recognises a file by its content, and turns it into grids."""

from knapfast._files.grid import Grid
from knapfast._files.grids import archives, content, delimited, documents, layouts, pabulib
from knapfast._files.messages import Note, ReadError
from knapfast._files.request import LAYOUTS, Request


def grids_of(data: bytes | str, request: Request) -> list[Grid]:
    """The grids of a file's content: one at least."""
    notes: list[Note] = []
    if isinstance(data, bytes):
        data, notes = archives.unpacked(data)
    if request.options.format == "xlsx" or (isinstance(data, bytes) and archives.is_zip(data)):
        from knapfast._files.grids.workbook import workbook_grids

        if not isinstance(data, bytes):
            raise ReadError("a workbook must be opened in binary mode")
        grids = workbook_grids(data, request)
    else:
        text, guesses = content.decode(data, request.options.encoding)
        grids, notes = _text_grids(text, request), notes + guesses
    for grid in grids:
        grid.notes = notes + grid.notes
    return grids


def _text_grids(text: str, request: Request) -> list[Grid]:
    stated = request.options.format
    if not text or text.isspace():
        raise ReadError("is empty")
    if stated == "json" or (stated is None and documents.looks_like_json(text)):
        return documents.json_grids(text, request)
    if stated == "pabulib" or (stated is None and pabulib.START.match(text)):
        return [pabulib.pabulib_grid(text)]
    if stated is not None and stated in LAYOUTS:
        return layouts.layout_grids(text, stated, request)
    opening = delimited.best_opening(text, request)
    header, layout = opening.header, layouts.layout_of(text)
    # Pisinger's files are called .csv too.
    if layout and (stated is None or layout == "pisinger"):
        if header is None:
            return layouts.layout_grids(text, layout, request)
        by_position = header.is_item or layout in ("pisinger", "ukp")
        if (
            by_position
            and not request.options.delimiter
            and (grids := _if_sound(text, layout, request))
        ):
            return grids
    return [delimited.whole_grid(opening, request) if header else opening.grid]


def _if_sound(text: str, layout: str, request: Request) -> list[Grid]:
    """The grids of a text that could also be a table, if it has all the lines it announces."""
    try:
        grids = layouts.layout_grids(text, layout, request)
    except ReadError:
        return []
    note = Note(
        f"Read the file as the benchmark layout {layout}, not as a table", "format", ["csv"]
    )
    for grid in grids:
        grid.notes += [note] if layout == "classic" else []
    return grids
