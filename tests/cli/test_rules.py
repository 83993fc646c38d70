"""Required items, runners-up, the lightest plan, a total of picks, and `knapfast match`."""

import json
from pathlib import Path

import pytest

PLANS = "name,value,cost,Must\nRoof,60,10,x\nPump,100,20,\nSolar,120,30,no\n"
PLAYERS = "player,position,salary,points\na,QB,9,30\nb,QB,5,20\nc,RB,4,9\nd,RB,3,8\ne,RB,1,1\n"
LEDGER = (
    "Invoice No,Date,Amount due\n1041,2026-01-05,120.10\n1042,2026-01-09,30.20\n"
    "1043,2026-01-11,(10.00)\n1044,2026-02-01,140.30\n1045,2026-02-02,999.00\n"
)


@pytest.mark.parametrize(
    ("command", "items"),
    [
        ("solve in.csv --capacity 50", [0, 2]),
        ("choose in.csv --capacity 50", [0]),
        ("cover in.csv --demand 100", [0, 1]),
    ],
)
def test_a_required_column_is_obeyed(run, command, items):
    assert json.loads(run(f"{command} --required-column Must --json", PLANS)[1])["items"] == items


def test_runners_up_in_the_summary_json_and_table(run):
    out = run("solve in.csv --capacity 50 --runners-up 2 --output out.csv", PLANS)[1]
    assert "Rank 2: profit 180 (40 less), weight 40.\n  in:  Roof\n  out: Pump\n" in out
    rows = [line.split(",")[:3] for line in Path("out.csv").read_text().splitlines()]
    assert rows[0] == ["rank", "index", "name"] and [row[0] for row in rows[1:]] == list("112233")
    found = json.loads(run("solve in.csv --capacity 10 --runners-up 2 --json", PLANS)[1])
    (empty,) = found.pop("runners_up")
    assert empty.keys() == found.keys() and (found["items"], empty["items"]) == ([0], [])
    assert "no other choice" in run("solve in.csv --capacity 10 --runners-up 2", PLANS)[1]


@pytest.mark.parametrize("command", ["solve", "choose"])
def test_the_lightest_of_equal_plans(run, command):
    out = run(f"{command} in.csv --capacity 9 --lightest --json", "value,cost\n5,9\n5,6\n5,8\n")[1]
    assert json.loads(out)["items"] == [1]


@pytest.mark.parametrize(("total", "items"), [("3", [0, 2, 3]), ("0-2", [0, 2])])
def test_a_total_of_picks(run, total, items):
    out = run(f"choose in.csv --capacity 99 --picks QB=1 1-3 --total-picks {total} --json", PLAYERS)
    assert json.loads(out[1])["items"] == items


def test_a_choice_curve_obeys_the_rules(run):
    out = run("curve in.csv --picks 0-inf --total-picks 2 --required-column Must --json", PLANS)[1]
    assert (json.loads(out)["weights"], json.loads(out)["values"]) == ([30, 40], [160, 180])


def test_match(run):
    status, out, _ = run("match in.csv --total 140.30 --json", LEDGER)
    one = {"items": [3], "names": ["1044"], "total": 140.3}
    three = {"items": [0, 1, 2], "names": ["1041", "1042", "1043"], "total": 140.3}
    assert json.loads(out) == {"status": "optimal", "complete": True, "matches": [one, three]}
    status, out, _ = run("match in.csv --total 140 --tolerance 0.5 --output out.csv", LEDGER)
    assert status == 0 and "Match 2: 3 items, total 140.3" in out and "exactly 2" in out
    rows = Path("out.csv").read_text().splitlines()
    assert rows[0].startswith("match,index,name,amount,row,") and rows[4].startswith("2,2,1043,-10")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--total 7 --output out.csv", "For 7: no match."),
        ("--total 140.3 --max-items 2", "in at most 2 items: exactly one match."),
        ("--total 140.3 --limit 1", "perhaps more; --limit lists more."),
        ("--total -20 --counts 2", "Match 1: 2 items"),
    ],
)
def test_match_says_what_is_proven(run, flags, words):
    status, out, _ = run(f"match in.csv {flags}", LEDGER)
    assert status == 0 and words in out


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("4\n10,5\n3\n", ""),
        ("4\n10\n3\n", ""),
        ("a,4\nb,10\nc,3\n", ""),
        ("Open items\nWho;Offen\na;4,00 €\nb;10,00 €\nc;3,00 €\nSumme;17,00 €\n", ""),
        ("Qty,Amount\n2,4\n5,10\n9,3\n", ""),
        ("Debit,Open\n2,4\n5,10\n9,3\n", "--amount-column Open"),
        ('[{"due": 4}, {"due": 10}, {"due": 3}]', ""),
    ],
)
def test_match_needs_only_one_column_of_numbers(run, content, flags):
    found = json.loads(run(f"match in.csv --total 7 --json {flags}", content)[1])
    assert [one["items"] for one in found["matches"]] == [[0, 2]]


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("match in.csv --total 7", "Debit,Open\n2,4\n5,10\n", "settle it with --amount-column"),
        ("match in.csv --total 7", "Who,Amount\na,2\nb,lots\n", "the amount 'lots' is not"),
        ("match in.csv --total 7 --limit 0", LEDGER, "limit must be at least 1"),
        ("match in.csv --total 7 --tolerance -1", LEDGER, "is negative"),
        ("solve in.csv --capacity 5 --required-column Must", PLANS, "required"),
        ("solve in.csv --capacity 5 --runners-up some", PLANS, "--runners-up"),
        ("curve in.csv --required-column Must", PLANS, "--picks 0-inf"),
        ("choose in.csv --capacity 99 --total-picks 3", PLAYERS, "total_picks"),
        ("choose in.csv --capacity 99 --total-picks 3-2", PLAYERS, "--total-picks"),
    ],
)
def test_a_bad_rule_is_status_2(run, command, content, message):
    status, out, err = run(command, content)
    assert (status, out) == (2, "") and message in err.splitlines()[-1]
