"""Tables as people save them."""

import dataclasses
import doctest
import inspect
import io
import math
import pickle
import re
from decimal import Decimal
from pathlib import Path

import pytest

import knapfast
from knapfast._files.grids import content
from knapfast._files.request import ReadOptions

CLEAN = "name,profit,weight\nCafé,1200.5,30\nPump,7,1500\n"
SAME_AS_CLEAN = {
    **{
        code: CLEAN.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n")},
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": "name   profit weight\nCafé   1200.5     30 \nPump        7   1500",
    "german": "sep=;\nName;Profit;Weight\nCafé;1.200,50 €;30\nPump;7,00 €;1.500\n",
    "french": "name;profit;weight\nCafé;1\u202f200,5;30\nPump;7;1\u00a0500\n",
    "swiss": "name;profit;weight\nCafé;CHF 1’200.50;30\nPump;CHF 7;1'500\n",
    "dollars": 'name,profit,weight\n"Café" ," $1,200.50 ",30\nPump,$7.00,"1,500"\n',
    "exponents": "name,profit,weight\nCafé,1.2005E+03,3e1\nPump,+7,１５００\n",
    "headings": CLEAN.replace("name,profit,weight", " ITEM , Expected value ($),unit_cost_EUR"),
    "extra columns": "id,weight,head count,name,value\n1,30,4,Café,1200.5\n2,1500,5,Pump,7\n",
    "title": 'Ranked by value, then cost\n"Draft, 2025"\n,,\n' + CLEAN + " , ,\n# the end\n",
    "short rows": "name,profit,weight,note\nCafé,1200.5,30\nPump,7,1500,new\n",
}


def values(instance):
    return instance.profits.tolist(), instance.weights.tolist()


@pytest.mark.parametrize("text", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_a_saved_file_reads_like_a_clean_one(read, text):
    instance = read(text)
    assert values(instance) == ([1200.5, 7], [30, 1500])
    assert instance.weights.dtype == "int64" and instance.names == ["Café", "Pump"]
    assert instance.capacity is instance.counts is None


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,200", "2.5"], [1200, 2.5]),
        (["1,200", "2,5"], [1.2, 2.5]),
        (["1,200", "0,125"], [1.2, 0.125]),
        (["1.200", "€ 0.125"], [1.2, 0.125]),
        (["1.200", "1.000.000"], [1200, 10**6]),
        (["₹12,34,567", "5"], [1234567, 5]),
        (["($1,200.00)", "−3", "-$.5"], [-1200, -3, -0.5]),
        (["9007199254740993", "1.0"], [2**53 + 1, 1]),
        (["1" + "0" * 30, "1"], [10**30, 1]),
        (["0.12345678901234567891", "1"], [Decimal("0.12345678901234567891"), 1]),
        (["1e-999", "1"], [Decimal("1e-999"), 1]),
    ],
)
def test_numbers_are_read_exactly(read, cells, expected):
    assert values(read("profit;weight\n" + "".join(f"{cell};1\n" for cell in cells)))[0] == expected


def test_a_point_is_a_decimal_point_between_commas(read):
    assert values(read("profit,weight\n1.200,3\n")) == ([1.2], [3])


def test_counts_and_a_capacity_above_the_header(read):
    instance = read("Capacity,0.3\nvalue,size,Qty\n1,0.1,2\n3,0.2,unlimited\n")
    assert (instance.capacity, instance.counts.tolist()) == (0.3, [2, math.inf])
    assert read("Capacity: 1 500\nvalue,size\n").capacity == 1500


@pytest.mark.parametrize(
    ("text", "message", "option", "expected"),
    [
        ('profit,weight\n"1,200",3\n', "line 2, column 1.*ambiguous", {"decimal": "."}, [1200]),
        ("profit;weight\n1,200;3\n", "'1,200' is ambiguous", {"decimal": ","}, [1.2]),
        ("profit;weight\n1.200;3\n", "'1.200' is ambiguous", {"decimal": ","}, [1200]),
        ("profit,value,cost\n1,2,3\n", "could be column", {"profit_column": "VALUE"}, [2]),
        ("value,value,cost\n1,2,3\n", "profit_column='2'", {"profit_column": 2}, [2]),
        ("fun,cost\n1,2\n", "no column.*found: 'fun'", {"profit_column": "FUN"}, [1]),
        ("value,tons,value/weight\n1,2,0.5\n", "no column", {"weight_column": "tons"}, [1]),
        ("value,cost,size\n1,2,3\n", "weight could be", {"weight_column": "size"}, [1]),
        ("value,cost,count,qty\n1,2,3,4\n", "count could be", {"count_column": ""}, [1]),
        ("name,value,cost\na,1,2\nTotal:,5,2\n", "line 3.*total", {"last_row": "total"}, [1]),
        ("name,value,cost\na,1,2\nTotal,5,6\n", "line 3.*total", {"last_row": "item"}, [1, 5]),
        ("value,cost\n1,1\n2,2\n3,3\n6,6\n", "line 5.*total", {"last_row": "total"}, [1, 2, 3]),
        ("name,value,cost\nSubtotal,1,2\nb,3,4\n", "line 2.*total", {"last_row": "item"}, [1, 3]),
        ("name,value,cost\nКрыша,1,2".encode("cp1251"), "line 2", {"encoding": "cp1251"}, [1]),
        (b"name,value,cost\n\xc3\xa9\xe9,1,2", "line 2.*utf-8", {"encoding": "latin-1"}, [1]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, text, message, option, expected):
    with pytest.raises(ValueError, match=f"^data.txt.*{message}") as caught:
        read(text)
    assert next(iter(option)) in str(pickle.loads(pickle.dumps(caught.value)))
    assert values(read(text, **option))[0] == expected


def test_options_choose_columns_and_separators(read):
    assert values(read("1:2\n3:4\n", delimiter=":", profit_column=2, weight_column=1))[0] == [2, 4]
    assert values(read("a,3,2\nb,5,7\n", profit_column=2, weight_column=3)) == ([3, 5], [2, 7])
    assert values(read("0,1,2\n4,5,7\n", profit_column=1, weight_column=2)) == ([5], [7])
    assert values(read("value,cost,size\n1,2,3\n", profit_column="cost")) == ([2], [3])
    assert read("id,who,value,cost\n1,x,2,3\n", name_column="who").names == ["x"]


def test_small_items_that_happen_to_add_up_are_items(read):
    assert values(read("name,value,cost\na,10,1\nb,20,2\nc,30,3\n"))[0] == [10, 20, 30]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,,2", r"line 2, column 2 \('profit'\): the profit is missing"),
        ("a,1", "line 2, column 3.*missing"),
        ('"a\nb",1,2\n\nc,3,n/a', "line 5, column 3.*'n/a' is not a number"),
        ("a,1,2\n" * 700 + "b,NaN,2", "line 702, column 2.*not a number"),
        ("a,?,2\nname,profit,weight\nb,1,2", "line 2, column 2"),
        ("a,5%,2\nb,5,2", "line 3.*is a number, but the cell above is a percentage"),
        ("a,1,3:41\nb,1,3:75", "line 3.*not a duration"),
        ("a,1.2m,2", "not a number"),
        ('a,"1\n2",2', "not a number"),
        ('a,"1,23,4",2', "not a number"),
        ("a,\x1b[2J,2", r"'\\x1b\[2J' is not a number"),
        ("a,1,-2", "weight '-2' is negative"),
        ("a,$1,2\nb,€1,2", r"line 3.*not in \$"),
        ('a,1.5,2\nb,"1,5",2', "line 3.*another decimal mark"),
        ("a,1,200,3", "line 2: has 4 cells, but the header has 3"),
        ('a,1,2\n"b,3,4\nc,5,6', "line 3: a quote is not closed"),
        ("a," + "1" * 101 + ",2", "limit of 100 characters"),
        ("a" * 200_000 + ",1,2", "line 2: a cell is longer than the limit"),
        ("a\0,1,2", "line 2: has a NUL"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_bad_cell_is_located(read, rows, message):
    with pytest.raises(ValueError, match=f"^data.txt, .*{message}"):
        read("name,profit,weight\n" + rows)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "is empty"),
        ("value,cost,count\n1,2,1.5\n", "count '1.5' is not a whole number"),
        ("value,cost,note\n1,2,\n1,200,3,\n", "line 3: has 4 cells"),
        ("capacity,1\ncapacity,2\nvalue,cost\n", "line 2: gives more than one capacity"),
        ("value,cost" + ",x" * 20_000, "limit of 16384 columns"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"old \(.xls\)"),
        (b"\x1f\x8b\x08", "compressed"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_bad_file_is_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("option", "error"),
    [
        ({"profit": "a"}, TypeError),
        ({"sheet": 1}, TypeError),
        ({"format": "xml"}, ValueError),
        ({"decimal": ";"}, ValueError),
        ({"delimiter": ", "}, ValueError),
        ({"encoding": "klingon"}, ValueError),
        ({"name_column": "who"}, ValueError),
    ],
)
def test_a_bad_option_is_named(read, option, error):
    with pytest.raises(error, match=next(iter(option))):
        read(CLEAN, **option)


def test_paths_and_open_files(tmp_path, monkeypatch):
    path = tmp_path / "items.csv"
    path.write_text(CLEAN, "utf-8")
    for source in path, str(path), io.StringIO(CLEAN):
        assert knapfast.read(source).names == ["Café", "Pump"]
    with pytest.raises(FileNotFoundError):
        knapfast.read(tmp_path / "absent.csv")
    with pytest.raises(TypeError, match="path"):
        knapfast.read(0)
    monkeypatch.setattr(content, "MOST_BYTES", 10)
    for source in path, io.StringIO(CLEAN):
        with pytest.raises(ValueError, match="larger than the limit"):
            knapfast.read(source)


def test_a_name_is_preferred_to_an_id(read):
    assert read("ID,Project name,Cost,Benefit\n1,Roof,2,3\n").names == ["Roof"]


@pytest.mark.parametrize(
    ("cells", "expected", "noted"),
    [
        (['"$60,000"', '"$12,345"'], [60_000, 12_345], "thousands.*decimal=','"),
        (["60.000 €", "12.345 €"], [60_000, 12_345], r"thousands.*decimal='\.'"),
        (["€60.000", "€12.500"], [60_000, 12_500], "thousands"),
        (["$1.259", "$3.499"], [1.259, 3.499], "decimals"),
        (["1.200", "3"], [1.2, 3], "decimals"),
        ([" $60 ", " $-   "], [60, 0], "dash.*line 3"),
        (["- €", " -   "], [0, 0], "dash"),
        (["600k", "1.2M", "3B"], [600_000, 1_200_000, 3 * 10**9], "k as 1,000"),
        (["£1.2m", "(£2bn)"], [1_200_000, -2 * 10**9], "m as 1,000,000"),
        (['"1,2 Mio. €"'], [1_200_000], "Mio"),
    ],
)
def test_what_is_assumed_of_a_number_is_noted(read, cells, expected, noted):
    found = read("profit,weight\n" + "".join(f"{cell},1\n" for cell in cells))
    assert found.profits.tolist() == expected and re.search(noted, found.notes[0])


@pytest.mark.parametrize(
    "header",
    [
        "Row Labels,Sum of Benefit,Sum of Cost",
        "Product,Benefit 2025,Cost $k",
        "Description,NPV FY25 ($m),Capex 2025/26",
        "Item,Price,Weight",
        "Feature,sum(value),Story points",
        "Item,Value per unit,Price",
        "Projekt,Nutzen,Gesamtkosten",
        "Nom du projet,Bénéfice attendu (€),Coût total",
        "Artículo,Valor,Peso (kg)",
        "player,points,salary",
    ],
)
def test_a_less_usual_heading_is_read_and_noted(read, header):
    found = read(f"{header}\nRoof,60,10\n")
    assert (*values(found), found.names) == ([60], [10], ["Roof"])
    assert any("_column" in note for note in found.notes)


@pytest.mark.parametrize(
    ("header", "counts", "noted"),
    [
        (
            "Value,Size,Total cost",
            None,
            "not use the column 'Total cost'.*weight_column='Total cost'",
        ),
        ("Net value,Unit cost,Hours", None, "weight_column='Hours'"),
        ("Value,Cost,Revenue", None, "profit_column='Revenue'"),
        ("Value,Cost,Stock", None, "count_column='Stock'"),
        ("Value,Cost,Menge", None, "count_column='Menge'"),
        ("Wert,Kosten,Menge", [3], "'Menge' as the count"),
        ("Value,Cost (€000),Year", None, "as written"),
    ],
)
def test_the_usual_heading_wins_and_a_doubt_is_noted(read, header, counts, noted):
    found = read(f"{header}\n60,10,3\n")
    assert values(found) == ([60], [10]) and re.search(noted, " ".join(found.notes))
    assert (found.counts if counts is None else found.counts.tolist()) == counts


@pytest.mark.parametrize(
    ("above", "below", "capacity"),
    [
        ("Budget,50\n", "", 50),
        ('Total budget:,"$50,000",per year\n', "", 50_000),
        ("", "\nMax weight,,50\n", 50),
        ("Budget,70\nCapacity,50\n", "", 50),
        ("Budget,draft\n", "", None),
        ("Budget,50,60\n", "", None),
    ],
)
def test_a_budget_is_the_capacity_if_it_is_sound(read, above, below, capacity):
    found = read(f"{above}name,value,cost\nBudget,60,10\n{below}")
    assert (found.capacity, found.names) == (capacity, ["Budget"]) and "capacity" in found.notes[0]


def test_a_guessed_encoding_is_noted_and_a_clean_file_has_no_notes(read):
    assert "cp1252" in read(CLEAN.encode("cp1252")).notes[0]
    assert "utf-16-le" in read(CLEAN.encode("utf-16-le")).notes[0]
    assert read(CLEAN.encode("utf-16")).notes == read(CLEAN).notes == []


def test_groups(read):
    found = read("tensor,type,bytes,loss\nq,a,-8,0.5\nk,b,4,1\nq,c,2,2\n")
    assert (found.groups, found.names) == (["q", "k", "q"], ["a", "b", "c"])
    assert values(found) == ([0.5, 1, 2], [-8, 4, 2])
    assert read("team,value,cost\nx,1,2\n", group_column="team").groups == ["x"]
    assert read("group,value,cost\nx,1,2\n", group_column="").groups is None
    assert read("layer,position,value,cost\nx,y,1,2\n").groups is None


def test_spellings_of_one_group_are_one_group(read):
    text = "group,value,cost\nCafé,1,2\nCafe\u0301,3,5\nCAFÉ.,9,1\n"
    assert read(text).groups == ["Café"] * 3 and "group_column='group'" in read(text).notes[0]
    assert read(text, group_column="group").groups == ["Café", "Café", "CAFÉ."]


def test_an_empty_group_cell_is_filled_only_where_each_label_is_written_once(read):
    assert read("group,value,cost\nx,1,2\n,3,5\ny,9,1\n").groups == ["x", "x", "y"]
    gappy = "group,value,cost\nx,1,2\n,3,5\nx,9,1\n"
    assert read(gappy).groups is None
    with pytest.raises(ValueError, match=r"line 3.*the group is missing"):
        read(gappy, group_column="group")


def test_an_instance_is_built_matched_and_pickled_by_its_first_five_fields(read):
    fields = ("profits", "weights", "capacity", "counts", "names")
    assert knapfast.Instance.__match_args__ == fields
    built = knapfast.Instance([1], [2], 3, None, ["a"])
    assert (built.groups, built.notes) == (None, [])
    found = pickle.loads(pickle.dumps(read("Budget,5\n" + CLEAN)))
    assert dataclasses.replace(found, capacity=6).notes == found.notes != []


@pytest.mark.parametrize("function", [knapfast.read, knapfast.read_all])
def test_the_signature_shows_the_options(function):
    assert list(inspect.signature(function).parameters) == ["path", *ReadOptions._fields]


def test_the_example_in_the_reference():
    page = Path(__file__).parents[2] / "docs/files.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed
