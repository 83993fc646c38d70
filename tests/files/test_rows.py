"""Which rows are items, and which columns stand under which headings."""

import io
import random
import re

import numpy as np
import pandas as pd
import pytest
from soaks.files import check_summaries

ITEMS = [(60, 10), (100, 20), (120, 30)]
HEAD, ROOF, PUMP, SOLAR = "name,benefit,cost\n", "Roof,60,10\n", "Pump,100,20\n", "Solar,120,30\n"
ALL = ROOF + PUMP + SOLAR
FRAME = pd.DataFrame(
    {"Project name": ["Roof", "Phase 2 pump", "Solar"], "Benefit": [60, 100, 120]}
    | {"Unit cost": [10, 20, 30], "Year": [2025, 2025, 2026]}
)


def items_of(instance):
    return sorted(zip(instance.profits.tolist(), instance.weights.tolist(), strict=True))


def saved(header, **options):
    file = io.StringIO()
    np.savetxt(file, FRAME.iloc[:, 1:], header=header, footer="end of data", **options)
    return file.getvalue()


@pytest.mark.parametrize(
    ("rows", "noted"),
    [
        (f"{ROOF}{PUMP}Subtotal,160,30\n{SOLAR}", r"line 4 \('Subtotal'\).*total.*last_row='item'"),
        (f"{ROOF}{PUMP}Site total,160,30\n{SOLAR}Sum Energy,120,30\nTotal,280,60\n", "line 7"),
        (f"Site total,160,30\n{ROOF}{PUMP}Energy total,120,30\n{SOLAR}", "line 2.*line 5"),
        (f"Site,160,30\n{ROOF}{PUMP}Energy,120,30\n{SOLAR}Grand Total,280,60\n", "'Energy'"),
        (f"{ROOF}{PUMP},160,30\n{SOLAR},120,30\n,280,60\n", "line 4.*line 6.*line 7"),
        (f"Portfolio,280,60\n{ALL}", "total"),
        (f"{ALL}Total portfolio,300,70\n", "total"),
        (f"{ALL}Notes:\n1. Solar, if approved\n", "line 5.*line 6"),
        (f"{ALL}Total portfolio,281,60\n", "total"),
        (f"{ALL}Gesamtergebnis,280,60\nMoyenne,93.3,20\nMax,120,30\n", "average.*maximum"),
        (f"{ROOF}{PUMP}Site avg,80,15\n{SOLAR}", "average"),
        (f"{ALL}All,93.333333,20\n", "'All'"),
        (f"{ALL}Total:,,60\nRemaining,,-10\n", "Remaining.*total"),
        (f"{ROOF}{PUMP}Site total,,30\n{SOLAR}", "Site total"),
        (f"Buildings,,\n{ROOF}{PUMP}\n{HEAD}Energy\n{SOLAR}", "'Buildings'.*'Energy'.*header"),
        (f",-,kg\n---,---,---\n{ALL}", "line 2.*part of the header"),
        (
            f'{ROOF}Note: as of May 3, 2025\n{PUMP}{SOLAR}"Prices as of May 3, 2025"\n',
            "line 3.*line 6",
        ),
        (f"{ALL}* estimates, subject to change, see p. 4\n", "estimates"),
        (f"{ALL}\nPrepared by,the office\nDate,2025-01-01\nVersion,2\n", "line 6.*line 8"),
    ],
    ids=range(19),
)
def test_a_row_that_is_no_item_is_skipped_and_noted(read, rows, noted):
    found = read(HEAD + rows)
    assert items_of(found) == ITEMS and found.profits.dtype == "int64"
    assert re.search(noted, " ".join(found.notes))


@pytest.mark.parametrize(
    "text",
    [
        "dept,name,value,cost\nA,a,60,10\nA,b,100,20\nA Total,,160,30\nB,c,120,30\nB Total,,120,30",
        "description,value,cost\na,60,10\nb,100,20\nSubtotal,190,45\nc,120,30\n",
        "dept,name,value,cost\nA,a,60,10\nA,b,100,20\nA Mean,,80,15\nB,c,120,30\nB Mean,,120,30",
        "value,cost,remark\n60,10,\n100,20,\n120,30,\n280,60,Total\n",
        "id,name,value,cost\n1,a,60,10\n2,b,100,20\n3,c,120,30\nTotal,3 projects,281,60\n",
        "name,kind,value,cost,qty\na,x,60,10,1\nb,x,100,20,1\nIT,Subtotal,160,30,\nc,x,120,30,1\n",
    ],
    ids=range(6),
)
def test_any_column_may_name_a_total(read, text):
    assert items_of(read(text)) == ITEMS


@pytest.mark.parametrize(
    "rows",
    [
        f"{ROOF}{PUMP}Total station survey,120,30\n",
        f"{ROOF}{PUMP}Total station survey,80,15\n",
        f"{ROOF}Total station survey,60,10\n",
        f"Total station survey,900,900\n{ALL}",
        f"{ROOF}{PUMP}Both,160,30\n",
        f"{ROOF}{PUMP}Max power,100,20\nSocial media,87,17\n",
        "Small,10,1\nAverage,20,2\nLarge,30,3\n",
        "a,6,6\nb,1,1\nc,2,2\nd,3,3\n",
        "a,1,1\nb,2,2\nc,3,3\nd,1,1\ne,2,2\nf,3,3\n",
        "a,5,2\n" * 6,
        "Average,5,2\n" * 6,
    ],
    ids=range(11),
)
def test_an_item_that_resembles_a_summary_is_an_item(read, rows):
    assert len(read(HEAD + rows).profits) == rows.count("\n")


@pytest.mark.parametrize(
    "text",
    [
        '{"profits": [1, 2, 3, 6], "weights": [2, 2, 2, 6]}',
        '{"names": ["a", "b", "c", "Total"], "values": [1, 2, 3, 9], "costs": [2, 2, 2, 1]}',
        "value,cost\n6,6\n1,2\n2,2\n3,2\n",
        "asset,value,cost\na,1,2\nTotal,7,7\nb,2,2\nc,3,2\n",
    ],
    ids=range(4),
)
def test_a_doubt_about_a_row_is_noted(read, text):
    found = read(text)
    assert len(found.profits) == 4 and found.notes[-1].startswith("Kept")


def test_random_tables_lose_their_summaries_and_keep_their_items():
    for seed in range(40):
        check_summaries(random.Random(seed))


def test_last_row_item_keeps_every_row(read):
    assert len(read(f"{HEAD}{ALL}Total,280,60\n", last_row="item").profits) == 4


@pytest.mark.parametrize(
    "row",
    [
        "Wind,,5",
        "Wind,5,",
        "Wind,TBD,TBD",
        "Wind,high,low",
        "Wind,-,-",
        "Total station survey,,5",
        "Wind;5;6",
        "Wind 5 6 7",
        "...,...,...",
    ],
)
def test_an_item_that_lacks_a_number_is_an_error(read, row):
    for rows in f"{ROOF}{row}\n{PUMP}", f"{ROOF}{row}\n":
        with pytest.raises(ValueError, match="line 3, column"):
            read(HEAD + rows)


def test_a_last_name_without_numbers_heads_no_section(read):
    with pytest.raises(ValueError, match=r"line 3.*missing"):
        read(f"{HEAD}{ROOF}Pump,,\n")


SHIFTED = {
    "numpy": saved("profit weight rank"),
    "numpy, two lines": saved("made today\nprofit weight rank", comments="% "),
    "numpy, commas under spaces": saved("profit weight rank", delimiter=","),
    "numpy, spaces under tabs": saved("profit\tweight\trank"),
    "a column called #": "# name value cost\n1 a 60 10\n2 b 100 20\n3 c 120 30\n",
    "pandas": FRAME.set_axis([3, 7, 19]).to_string(),
    "from a web page": FRAME.to_string().replace(" ", "\u00a0"),
    "wide letters": "   name  value  cost\n0  屋根     60    10\n1  a b  100  20\n2  c  120  30",
    "pandas, no index": FRAME.to_string(index=False),
    "pandas, named index": FRAME.set_index("Project name").to_string(justify="left"),
    "pandas, no index label": FRAME.to_csv(index_label=False),
    "R": '"name" "benefit" "cost"\n"1" "a b" 60 10\n"2" "c" 100 20\n"3" "d" 120 30\n',
    "R, names": "benefit\tcost\tx\na\t60\t10\t1\nb\t100\t20\t1\nc\t120\t30\t1\n",
    "R, empty column": '"value","cost","note"\n"4",60,10,\n"7",100,20,\n"2",120,30,\n',
    "R, no quotes": "value\tcost\tnote\n1\t60\t10\t\n2\t100\t20\t\n3\t120\t30\t\n",
    "R, printed": "  name value cost\n1    a    60   10\n2  b c   100   20\n3    d   120   30",
    "a comma ends each row": "id,value,cost,year\n1,60,10,5,\n2,100,20,5,\n3,120,30,5,\n",
    "single spaces": "Project name Benefit Cost Year\na 60 10 5\nb 100 20 5\nc 120 30 5\n",
    "tabs in runs": "name\t\tvalue\tcost\tx\na\t\t60\t10\t1\nlong one\t100\t20\t1\nc\t\t120\t30\t1",
    "an empty column": "x  y  value  cost  z\n1        60    10  1\n1  2    100    20  1\n"
    "1       120    30  1",
    "markdown": "| value | cost |\n|---:|:---|\n| 60 | 10 |\n| 100 | 20 |\n| 120 | 30 |\n",
}


@pytest.mark.parametrize("text", SHIFTED.values(), ids=SHIFTED)
def test_cells_are_matched_to_their_headings(read, text):
    assert items_of(read(text)) == ITEMS


def test_a_hole_in_aligned_text_shifts_nothing(read):
    with pytest.raises(ValueError, match=r"line 2.*the weight is missing"):
        read("name  value  cost  year\na        60        2025\nb       100    20  2025\n")
