"""The parts of an xlsx workbook (ECMA-376): a grid for each visible sheet."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from knapfast._files.grid import Grid
from knapfast._files.grids.archives import damage_refused
from knapfast._files.grids.sheets import Book, shared_strings, sheet_grid
from knapfast._files.messages import Note, ReadError, listing, quoted
from knapfast._files.request import Request

MOST_UNPACKED_BYTES = 2**29
BUILT_IN_KINDS = dict.fromkeys([14, 15, 16, 17, 22], "date")
BUILT_IN_KINDS |= dict.fromkeys([18, 19, 20, 21, 45, 46, 47], "time")
# Quoted text, escaped characters, colours and locales, which may hold any letter.
NOT_A_CODE = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\][]*\]')
TRUE = ("1", "true")


class _Link(NamedTuple):
    """A part that another refers to."""

    kind: str
    path: str


class _Sheet(NamedTuple):
    title: str
    path: str
    is_visible: bool


def workbook_grids(data: bytes, request: Request) -> list[Grid]:
    """The grids of a workbook's visible sheets, or of the sheet that the options name."""
    with damage_refused("is not a readable xlsx workbook"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        # Some writers on Windows put backslashes in the names of parts.
        archive.NameToInfo = {part.filename.replace("\\", "/"): part for part in archive.filelist}
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise ReadError(f"unpacks to more than the limit of {MOST_UNPACKED_BYTES >> 20} MiB")
        path = _paths(_links(archive, ""), "officeDocument")[0]
        root, links = _tree(archive, path), _links(archive, path)
        sheets = _sheets(root, links)
        book = _book(archive, root, links, request)
        grids = list(_grids(archive, _chosen(sheets, request.options.sheet), book, request))
    hidden = [sheet.title for sheet in sheets if not sheet.is_visible]
    if hidden and request.options.sheet is None:
        named = listing(hidden, lambda title: f"the hidden sheet {quoted(title)}")
        for grid in grids:
            grid.notes.append(Note(f"Skipped {named}", "sheet", hidden[:1]))
    if filled := [grid for grid in grids if grid.filled(1)]:
        return filled
    if hidden:
        raise ReadError("has no visible sheet with any cells", "sheet", *hidden[:8])
    raise ReadError("is empty")


def _grids(
    archive: zipfile.ZipFile, sheets: list[_Sheet], book: Book, request: Request
) -> Iterator[Grid]:
    used = 0
    for sheet in sheets:
        try:
            grid = sheet_grid(archive, sheet.path, book, used, request)
        except ReadError as error:
            raise error.within(f"sheet {quoted(sheet.title)}") from None
        grid.title, used = sheet.title, used + sum(map(len, grid.rows))
        yield grid


def _tree(archive: zipfile.ZipFile, path: str) -> Element:
    return ElementTree.fromstring(archive.read(path))


def _links(archive: zipfile.ZipFile, path: str) -> dict[str, _Link]:
    """The parts that one part refers to, by their identifiers."""
    folder, name = posixpath.split(path)
    return {
        link.attrib["Id"]: _Link(
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, target)).lstrip("/"),
        )
        for link in _tree(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
        if (target := link.attrib["Target"].replace("\\", "/"))
    }


def _paths(links: dict[str, _Link], kind: str) -> list[str]:
    return [link.path for link in links.values() if link.kind == kind]


def _sheets(root: Element, links: dict[str, _Link]) -> list[_Sheet]:
    sheets = {}
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        link = links.get(next((value for key, value in sheet.items() if key.endswith("}id")), ""))
        if link and link.kind == "worksheet":
            is_visible = sheet.get("state", "visible") == "visible"
            sheets[link.path] = _Sheet(sheet.attrib["name"], link.path, is_visible)
    return list(sheets.values())


def _chosen(sheets: list[_Sheet], wanted: str | None) -> list[_Sheet]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.is_visible]
    named = [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]
    if not named:
        raise ReadError(f"has no sheet {quoted(wanted)}", "sheet", *[s.title for s in sheets[:8]])
    return named


def _book(
    archive: zipfile.ZipFile, root: Element, links: dict[str, _Link], request: Request
) -> Book:
    def present(kind: str) -> list[str]:
        return [path for path in _paths(links, kind)[:1] if path in archive.NameToInfo]

    def setting(element: str, name: str) -> str | None:
        return next((found.get(name) for found in root.iterfind("{*}" + element)), None)

    strings, date_styles = list[str](), dict[int, str]()
    for path in present("sharedStrings"):
        strings = shared_strings(archive, path, request)
    for path in present("styles"):
        date_styles = _date_styles(_tree(archive, path))
    from_1904 = setting("workbookPr", "date1904") in TRUE
    return Book(
        strings,
        date_styles,
        epoch=datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30),
        is_stale=setting("calcPr", "fullCalcOnLoad") in TRUE
        or setting("calcPr", "calcOnSave") in ("0", "false"),
    )


def _date_styles(styles: Element) -> dict[int, str]:
    """The styles that show a number as a "date" or a "time". With a place for digits, none does."""
    kinds = dict(BUILT_IN_KINDS)
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes = NOT_A_CODE.sub("", custom.get("formatCode", "").split(";")[0].lower())
        is_moment = re.search("[dmhys]", codes) and not re.search(r"(?<!s\.)(?<!0)0|#|gen", codes)
        is_time = re.search(r"[hs]|\[m", codes) and not re.search("[dy]", codes)
        kinds[int(custom.attrib["numFmtId"])] = ("time" if is_time else "date") * bool(is_moment)
    formats = (int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {index: kinds[number] for index, number in enumerate(formats) if kinds.get(number)}
