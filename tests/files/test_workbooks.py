"""xlsx workbooks, as libraries and spreadsheets write them."""

import datetime
import io
import random
import re
import zipfile

import openpyxl
import pytest
from soaks.files import SHEET, WORKBOOK, zipped

from knapfast._files.grid import plain
from knapfast._files.grids import sheets
from knapfast._files.grids import workbook as xlsx
from knapfast._files.request import ReadOptions, Request

HEADER = ["value", "cost"]


def content_of(instance):
    return instance.profits.tolist(), instance.weights.tolist(), instance.capacity


def with_formulas(*saved, flags='fullCalcOnLoad="1"'):
    """A workbook whose costs are formulas with these saved values."""
    rows = "".join(f"<row><c/><c><v>5</v></c><c><f>A1</f><v>{v}</v></c></row>" for v in saved)
    sheet = SHEET[: SHEET.index("<!--")] + f"{rows}</sheetData></worksheet>"
    book = WORKBOOK["xl/book.xml"].replace('fullCalcOnLoad="1"', flags)
    return zipped(WORKBOOK | {"xl/a.xml": sheet, "xl/book.xml": book})


def test_a_workbook(read, workbook):
    rows = [["Plan"], [], ["Capacity", 2.125], [None, "Item", "Value", "Cost"]]
    rows += [[None, 1.5, 0.1 + 0.2, 1.125, "a note"], [], [None, "b", "1.200,50 €", 2]]
    instance = read(workbook(Notes=[["nothing here"]], Plan=[*rows, [], ["Note: no VAT"]]))
    assert content_of(instance) == ([0.3, 1200.5], [1.125, 2], 2.125)
    assert instance.names == ["1.5", "b"]
    assert re.search("sheet 'Notes'.*row 1.*row 9", " ".join(instance.notes))


def random_cell(generator):
    """The XML of a cell, less its place, in any of the ways in which writers spell it."""
    number = generator.choice(["7", "-2.5", "1e-20", "100000000000000", "0.125", "45659.25"])
    text = generator.choice([" a\n&lt;&amp;&gt;\"'é屋", "#N/A", "_x", "10"])
    pad, runs = generator.choice(["", "", " ", "\n  "]), f"<r><t>a</t></r><r><t>{text}</t></r>"
    return generator.choice(
        [
            ">",
            f"><v>{pad}{number}{pad}</v>",
            f' t="n">{pad}<f>A1</f>{pad}<v>{pad}{number}</v>{pad}',
            f' t="str"><f>A1</f><v>{text}</v>',
            f' t="inlineStr">{pad}<is>{pad}<t>{text}</t>{pad}</is>',
            f' t="inlineStr"><v>{number}</v><is>{runs}</is>',
            f' t="b"><v>{generator.randrange(2)}</v>',
            ' t="e"><v>#DIV/0!</v>',
        ]
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_cells_are_those_that_openpyxl_reads(workbook, seed):
    generator = random.Random(seed)
    rows = "".join(
        f'<row r="{row}">'
        + "".join(f'<c r="{at}{row}"{random_cell(generator)}</c>' for at in "ABDEFGH")
        + "</row>"
        for row in range(1, 40)
    )
    with zipfile.ZipFile(io.BytesIO(workbook(A=[[1]]))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    start, _, end = re.split("</?sheetData>", parts["xl/worksheets/sheet1.xml"])
    book = zipped(
        parts | {"xl/worksheets/sheet1.xml": f"{start}<sheetData>{rows}</sheetData>{end}"}
    )
    (grid,) = xlsx.workbook_grids(book, Request(ReadOptions()))
    expected = openpyxl.load_workbook(io.BytesIO(book), data_only=True).active.values
    for index, row in enumerate(expected):
        assert list(map(plain, grid.cells(index))) == ["" if v is None else str(v) for v in row]


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("#,##0 USD", "1.5"),
        ("0.0 days", "1.5"),
        ('General" h"', "1.5"),
        ("[$-409]0%", "1.5"),
        ("[h]:mm", "36:00:00"),
        ("mm:ss.00", "36:00:00"),
        ("h:mm", "36:00:00"),
        ("d mmm yy", "1899-12-31 12:00:00"),
        ("yyyy-mm-dd hh:mm:ss.000", "1899-12-31 12:00:00"),
    ],
)
def test_a_format_makes_a_number_a_date_or_a_duration(code, shown):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.cell(1, 1, 1.5).number_format = code
    book.save(file)
    (grid,) = xlsx.workbook_grids(file.getvalue(), Request(ReadOptions()))
    assert grid.texts(0) == [shown]


def test_the_names_of_parts_may_have_backslashes(read):
    book = zipped({name.replace("/", "\\"): part for name, part in WORKBOOK.items()})
    assert content_of(read(book)) == ([10, 4], [7, 3], 9)


@pytest.mark.parametrize("chunk", [1, 7, 2**20])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_unusual_xml_is_read_wherever_its_pieces_end(read, monkeypatch, chunk, encoding):
    monkeypatch.setattr(sheets, "CHUNK_BYTES", chunk)
    prefixed = re.sub(r"<(/?)(?!b>)(?=\w)", r"<\1x:", SHEET).encode(encoding)
    found = read(zipped(WORKBOOK | {"xl/a.xml": prefixed}), name_column=1)
    assert content_of(found) == ([10, 4], [7, 3], 9) and found.names == ["2025-01-02", "<b>&"]
    assert "hidden or filtered row 4" in found.notes[0]


@pytest.mark.parametrize(
    "sheet", [SHEET[:-20], SHEET.replace("</c>", "", 1), f"<!DOCTYPE a>{SHEET}", "<a>" * 100]
)
def test_unsound_xml_is_refused(read, sheet):
    with pytest.raises(ValueError, match="not a readable xlsx"):
        read(zipped(WORKBOOK | {"xl/a.xml": sheet}))


def test_each_sheet_is_an_instance(read, workbook):
    book = workbook(A=[HEADER, [1, 2]], B=[HEADER, [3, 4]])
    assert [one.profits[0] for one in read(book, every=True)] == [1, 3]
    assert read(book, sheet="b").profits[0] == 3
    for options in {}, {"sheet": "C"}:
        with pytest.raises(ValueError, match="sheet"):
            read(book, **options)


def test_a_sheet_with_less_usual_headings_yields_and_is_noted(read, workbook):
    book = workbook(Plan=[["NPV", "cost"], [1, 2]], Old=[HEADER, [3, 4]])
    assert read(book).profits[0] == 3 and "sheet='Plan'" in read(book).notes[0]
    assert read(book, sheet="Plan").profits[0] == 1


@pytest.mark.parametrize("cell", [datetime.date(2025, 1, 2), "=A1", "#DIV/0!", True])
def test_a_bad_cell_in_a_sheet_is_located(read, workbook, cell):
    with pytest.raises(ValueError, match="sheet 'A', row 3, column 2"):
        read(workbook(A=[HEADER, [1, 2], [3, cell]]))


def test_formulas_that_were_never_calculated_are_refused(read, workbook):
    unsaved = workbook(A=[HEADER, [1, 2], ["=A2", "=B2"]])
    for book in unsaved, with_formulas(0, 0, 7), with_formulas(0, flags='calcOnSave="0"'):
        with pytest.raises(ValueError, match="formula whose value was not saved"):
            read(book)


def test_a_calculated_zero_is_a_zero(read):
    assert read(with_formulas(0, 0, flags="")).weights.tolist() == [0, 0]
    found = read(with_formulas(0, 7))
    assert found.weights.tolist() == [0, 7] and "recalculated" in found.notes[0]


def test_formulas_that_are_not_in_an_item_need_no_value(read, workbook):
    rows = [[*HEADER, "ratio"], [1, 2, "=A2/B2"], [None, None, "=A3/B3"]]
    found = read(workbook(A=[["Capacity", "=1+1"], *rows, ["=SUM(A3:A4)", "=SUM(B3:B4)"]]))
    assert content_of(found) == ([1], [2], None) and "formula" in found.notes[-1]


@pytest.mark.parametrize(
    ("module", "limit"),
    [(xlsx, "MOST_UNPACKED_BYTES"), (sheets, "MOST_ROWS"), (sheets, "MOST_CHARACTERS")],
)
def test_a_workbook_past_a_limit_is_refused(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(ValueError, match="more than the limit"):
        read(zipped(WORKBOOK))
