"""Tables inside reports: headers of two rows, figures and budgets around them, unread columns."""

import re

import pytest

TABLE = "Project,Cost,Value\nA,10,60\nB,20,100\nC,30,120\n"


def values(instance):
    return instance.profits.tolist(), instance.weights.tolist()


def test_every_unread_column_of_numbers_or_answers_is_in_one_note(read):
    others = ["Amount Requested", "Mandatory", "Locked", *(f"Y{k}" for k in range(9))]
    header = ",".join(["Nr", "Project", "Total Project Cost", "Score", "Owner", *others])
    found = read(f"{header}\n1,a,60,8,Jo,$25,yes,{',7' * 9}\n2,b,9,7,Al,$9,no,x{',8' * 9}\n")
    (note,) = (note for note in found.notes if note.startswith("Did not use"))
    assert re.findall("'(.*?)'", note.split(";")[0]) == others


def test_a_column_that_fills_up_late_is_mentioned(read):
    assert "'Must'" in read("value,cost,Must\n" + "1,2,\n3,9,\n" * 3000 + "5,5,x\n").notes[-1]


@pytest.mark.parametrize(
    "header",
    [
        "Project,Cost,,Benefit,\n,Capex,Total,Revenue,Total",
        ",Cost,,Benefit,\nProject,2027,Total,2027,Total",
        ",Cost,Cost,Benefit,Benefit\nProject,Own,Total,Own,Total",
        ",Costs,,Benefits,\nProject,Hours,Cost,Risk,Value",
        ",Inputs,,Outputs,\nProject,Staff,Capex,Risk,NPV",
        "Project,Staff,Cost,Risk,Benefit\n,,k€,1-5,hours",
        "Project,Staff,Cost,Risk,Benefit\n,,$000,,$000",
        "Project,Staff,Cost,Risk,Benefit\nYear,2027,2027,2027,2028",
    ],
)
def test_a_header_may_have_two_rows(read, header):
    found = read(f"{header}\nRoof,8,10,5,60\nPump,1,20,9,100\n")
    assert (*values(found), found.names) == ([60, 100], [10, 20], ["Roof", "Pump"])


@pytest.mark.parametrize("parts", ["2027,2028", "1.00,2.00", "Capex,Opex"])
def test_the_parts_of_a_heading_are_rivals(read, parts):
    text, last = f"Project,Cost,,NPV\n,{parts},\nRoof,8,2,60\n", f"Cost {parts[-4:]}"
    with pytest.raises(ValueError, match=f"weight could be.*'{last}'"):
        read(text)
    assert values(read(text, weight_column=last)) == ([60], [2])


@pytest.mark.parametrize("header", ["Project,Cost,Value\nA,", "Cost,Value\n", "Cost,Value,\n"])
def test_a_first_item_that_looks_like_years_is_an_item(read, header):
    second = header.split("\n")[1] + "5,7\n"
    assert values(read(f"{header}2000,2025\n{second}")) == ([2025, 7], [2000, 5])


@pytest.mark.parametrize(
    "foot",
    [
        "\nPlan A,30,160\nBudget,60\n",
        "\nBudget,60\nSpent,30\nChosen,30,160\n",
        "Selected,30,160\nBudget,60\n",
        "Total,60,280\nTotal selected,30,160\nBudget,60\n",
    ],
)
def test_figures_beside_the_budget_are_not_items(read, foot):
    found = read(TABLE + foot)
    assert (found.names, found.capacity) == (["A", "B", "C"], 60)
    assert re.search("Skipped.*(elected|Chosen|Plan A).*figures", " ".join(found.notes))


@pytest.mark.parametrize("foot", ["\nD,5,9\n", "\nD,5,9\n\nBudget,60\n", "Budget,60\nD,5,9\n"])
def test_an_item_that_stands_apart_is_noted(read, foot):
    found = read(TABLE + foot)
    assert found.names[-1] == "D" and re.search("'D'.*set off", " ".join(found.notes))


@pytest.mark.parametrize(
    ("text", "capacity"),
    [
        (f"Verfügbares Budget,50\n{TABLE}", 50),
        (f"Draft,,Approved budget for 2027,50\n{TABLE}", 50),
        (f"{TABLE}Funds available,50\n", 50),
        (f"{TABLE}\nBudget,50\nBudget used,30\nIT budget,20\n", 50),
        ("Project,Cost,NPV,,Setting,Value\nA,10,60,,Rate,3\nB,20,100,,Budget,50\nC,30,120\n", 50),
        ("Project,Cost,Value,Budget\nA,10,60,50\nB,20,100,\nC,30,120,\n", 50),
        ("Project,Cost,Value,,\nA,10,60,Budget:,50\nB,20,100,,\nC,30,120,,\n", 50),
        (f"Budget workshop,2026\n{TABLE}", None),
        (f"{TABLE}\nBudget remaining,20\n", None),
    ],
    ids=range(9),
)
def test_a_budget_is_found_around_the_table(read, text, capacity):
    found = read(text)
    assert (*values(found), found.capacity) == ([60, 100, 120], [10, 20, 30], capacity)


def test_an_unfinished_item_is_no_budget(read):
    with pytest.raises(ValueError, match=r"line 3.*missing"):
        read("Project,Cost,Value\nA,10,60\nBudget software,20,\nC,30,120\n")


@pytest.mark.parametrize(
    ("budget", "heading", "capacity"),
    [
        ("Budget,0.9M", "Cost (k€)", 900),
        ("Budget (M€),0.9", "Kosten (T€)", 900),
        ("Budget ($),900500", "Cost ($000)", 900.5),
        ("Budget ($k),900", "Cost ($)", 900_000),
        ("Budget ($k),900", "Cost", 900),
        ("Budget,900", "Cost ($k)", 900),
        ("All figures in $m\nBudget,900k", "Cost", 0.9),
        ("Plan K\nBudget,900k", "Length (m)", 900_000),
    ],
)
def test_a_budget_is_put_in_the_unit_of_the_weights(read, budget, heading, capacity):
    assert read(f"{budget}\nValue,{heading}\n5,7\n").capacity == capacity


def test_a_total_beside_a_quantity_is_refused_unless_an_option_explains_it(read):
    text = "Item,Qty,Total cost,Score\nA,3,30,5\n"
    with pytest.raises(ValueError, match="count_column='Qty' or count_column=''"):
        read(text)
    assert read(text, count_column="Qty").counts.tolist() == [3]
    assert read(text, count_column="").counts is None
    assert read(text.replace(",3,", ",1,")).counts.tolist() == [1]


@pytest.mark.parametrize(
    ("heading", "cells", "weights"),
    [
        ("Duration", "3:41\n1:00:02.5", [221, 3602.5]),
        ("Time (h:mm)", "3:41\n0:05", [13260, 300]),
        ("Size", "12.5%\n7 %", [0.125, 0.07]),
        ("Amount", "702,30\n5", [702.3, 5]),
    ],
)
def test_one_column_of_amounts_durations_or_percentages(read, heading, cells, weights):
    options = {"profit_column": 1, "weight_column": heading}
    for found in read(f"{heading}\n{cells}\n"), read(f"{heading}\n{cells}\n", **options):
        assert values(found) == (weights, weights) and "only column" in found.notes[0]


def test_required_items_are_read_only_if_asked_for(read):
    cells = ["Yes", "no", "TRUE", "false", "x", "", "2"]
    text = "value,cost,Required\n" + "".join(f"{k},{9 - k},{c}\n" for k, c in enumerate(cells))
    assert read(text).required is None
    assert read(text, required_column="Required").required.tolist() == [1, 0, 1, 0, 1, 0, 2]
    with pytest.raises(ValueError, match=r"line 2, column 3.*'maybe'"):
        read(text.replace("Yes", "maybe"), required_column=3)


def test_a_table_that_runs_across_is_refused_as_such(read):
    with pytest.raises(ValueError, match="transpose"):
        read("Project,A,B,C\nNPV,1,2,3\nCost,4,5,6\n")
