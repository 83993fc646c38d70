"""`knapfast choose`, `knapfast cover` and choice curves."""

import json
from pathlib import Path

import pytest

LAYERS = "layer,type,bytes,loss\nq,int4,4,0.5\nk,int4,2,0.75\nq,int8,8,0.125\nk,int8,4,0.25\n"
PLAYERS = "player,position,salary,points\na,QB,9,30\nb,QB,5,20\nc,RB,4,9\nd,RB,3,8\ne,RB,1,1\n"
OFFERS = "name,price,amount\na,10,5\nb,7,4\nc,4,2\n"


def test_choose_prints_a_selection(run):
    status, out, _ = run("choose in.csv --capacity 10 --minimize --eps 0 --json", LAYERS)
    totals = {"value": 0.75, "weight": 8, "capacity": 10, "bound": 0.75, "gap": 0}
    chosen = {"items": [0, 3], "names": ["int4", "int8"], "groups": ["q", "k"]}
    assert (status, json.loads(out)) == (0, {"status": "optimal", **totals, **chosen})
    out = run("choose in.csv --capacity 10 --minimize --eps 0 --output out.csv", LAYERS)[1]
    assert "value 0.75, weight 8 of 10" in out and "no choice has less value" in out
    assert Path("out.csv").read_text().splitlines()[:2] == [
        "index,group,value,weight,row,layer,type,bytes,loss",
        "0,q,0.5,4,2,q,int4,4,0.5",
    ]


@pytest.mark.parametrize(
    ("flags", "items"),
    [
        ("", [0, 2]),
        ("--picks 2", [0, 1, 3, 4]),
        ("--picks 0-inf RB=0-1", [0, 1, 2]),
        ("--picks QB=1 RB=2-3", [0, 2, 3, 4]),
        ("--picks QB=0,RB=1", [2]),
        ("--picks 1 --picks RB=0", [0]),
        ("--picks 0-2 --group-column=", [0, 1]),
        ("--picks QB=2 RB=0 --counts inf", [0]),
    ],
)
def test_picks(run, flags, items):
    out = run(f"choose in.csv --capacity 18 --json {flags}", PLAYERS)[1]
    assert json.loads(out)["items"] == items


def test_a_choice_may_have_signed_numbers_counts_and_a_cost_to_minimize(run):
    text = "Budget,-1\ngroup,cost,size,qty\nx,1,-1,1\nx,2,-3,2\nx,0,-9,0\n"
    found = json.loads(run("choose in.csv --minimize --picks 3 --json", text)[1])
    assert (found["value"], found["weight"], found["copies"]) == (5, -7, [1, 2])


def test_a_choice_that_may_not_be_meant_is_noted(run):
    assert (
        "greatest 'loss'; change this with --minimize" in run("curve in.csv --picks 1", LAYERS)[2]
    )
    assert "one group" in run("choose in.csv --capacity 50")[2]


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("choose in.csv --capacity 5", LAYERS, "6"),
        ("choose in.csv --capacity 99 --picks 3", PLAYERS, "QB"),
        ("choose in.csv --capacity 99 --picks QB=1", PLAYERS, "nothing is given for 'RB'"),
        ("choose in.csv --capacity 99 --picks 1 WR=1", PLAYERS, "no group is called 'WR'"),
        ("choose in.csv --capacity 99 --picks 2-1", PLAYERS, "least exceeds"),
        ("choose in.csv --capacity 99 --picks some", PLAYERS, "is not like 2"),
        ("choose in.csv --capacity 99 --counts 0", PLAYERS, "'QB' has 0 copies"),
        ("choose in.csv --capacity 9", "layer,tensor,value,size\na,b,1,2\n", "--group-column"),
        ("solve in.csv --capacity 9", LAYERS, "--profit-column"),
        ("cover in.csv --demand 12", OFFERS, "11"),
        ("cover in.csv", OFFERS, "--demand"),
    ],
)
def test_an_impossible_request_is_status_2(run, command, content, message):
    status, out, err = run(command, content)
    assert (status, out) == (2, "") and message in err.splitlines()[-1]


def test_cover(run):
    found = json.loads(run("cover in.csv --demand 6 --eps 0 --json", OFFERS)[1])
    totals = {"value": 11, "weight": 6, "demand": 6, "bound": 11, "gap": 0}
    assert found == {"status": "optimal", **totals, "items": [1, 2], "names": ["b", "c"]}
    out = run("cover in.csv --demand 12 --counts inf --eps 0", OFFERS)[1]
    assert "cost 21, weight 12 for a demand of 12" in out and "no choice costs less" in out


def test_cover_reaches_a_value_where_the_file_has_no_weight(run):
    _, out, err = run("cover in.csv --demand 150 --json")
    assert json.loads(out)["value"] == 30 and "'value' as the weight" in err


def test_a_choice_curve(run):
    found = json.loads(run("curve in.csv --minimize --eps 0 --json", LAYERS)[1])
    assert (found["min_capacity"], found["weights"]) == (6, [6, 8, 12])
    assert found["values"] == found["bounds"] == [1.25, 0.75, 0.375]
    status, out, _ = run("curve in.csv --minimize --value-column loss --output out.csv", LAYERS)
    assert status == 0 and "lower bound" in out
    assert Path("out.csv").read_text().startswith("weight,value,bound")


@pytest.mark.parametrize(
    ("cells", "picks", "items"),
    [("x,x,,", "0-1", [0, 2, 3]), ("x,x,,", "x=2 0-1", [0, 1, 2, 3]), ("x,,y,", "0-1", [0, 2])],
)
def test_a_blank_group_is_its_own_unless_the_cells_look_merged(run, cells, picks, items):
    rows = zip(cells.split(","), (9, 8, 3, 2), strict=True)
    text = "group,value,cost\n" + "".join(f"{label},{value},1\n" for label, value in rows)
    out = run(f"choose in.csv --capacity 9 --json --picks {picks}", text)[1]
    assert json.loads(out)["items"] == items
