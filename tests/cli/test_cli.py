"""The command line, as a user meets it."""

import csv
import io
import itertools
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest

import knapfast
from knapfast._cli import progress
from knapfast._cli.answers import KNAPSACK_TERMS

HARD = "value,cost\n" + "".join(
    f"{w},{w}\n" for w in np.random.default_rng(0).integers(10**15, 10**16, 80)
)
HARD_OPTIONS = f"--capacity {2 * 10**17} --eps 0"
TOTALLED = "name,value,cost\nRoof,60,10\nPump,100,20\nSolar,120,30\nTotal,280,60\n"
TWO = "one\nn 1\nc 9\n1,10,7,1\n-----\n=two\nn 1\nc 5\n1,2,6,0\n-----\n"


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_summary_names_the_items_and_the_proof(run):
    status, out, err = run("solve in.csv --capacity $50.00")
    assert (status, err) == (0, "")
    assert "Pump" in out and "Solar" in out and "Roof" not in out
    assert "profit 220, weight 50 of 50" in out and "Proven optimal" in out


def test_json_has_a_line_for_each_instance(run):
    first, second = map(json.loads, run("solve in.csv --json", TWO)[1].splitlines())
    totals = {"profit": 10, "weight": 7, "capacity": 9, "upper_bound": 10, "gap": 0}
    assert first == {"instance": "one", "status": "optimal", "items": [0], **totals}
    assert second["items"] == []


def test_counts_and_reading_options(run):
    text = "npv;hours;qty\n1,200;2;3\n"
    options = "--profit-column npv --weight-column hours --decimal , --format csv --capacity inf"
    found = json.loads(run(f"solve in.csv --json {options}", text)[1])
    assert (found["profit"], found["copies"], found["capacity"]) == (3.6, [3], None)


def test_the_module_reads_standard_input_and_writes_to_any_terminal():
    done = subprocess.run(
        [sys.executable, "-m", "knapfast", "solve", "-", "--capacity", "5"],
        input="name,value,cost\n屋根,1,1\n".encode("utf-16"),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        timeout=60,
    )
    assert done.returncode == 0 and rb"\u5c4b" in done.stdout


@pytest.mark.parametrize(
    ("command", "shown"),
    [("--version", knapfast.__version__), ("--help", "examples:"), ("curve -h", "--plot")],
)
def test_help_and_version(run, capsys, command, shown):
    with pytest.raises(SystemExit, match="0"):
        run(command)
    assert shown in capsys.readouterr().out


def test_the_reference_names_every_flag(run, capsys):
    for command in "solve", "choose", "cover", "match", "curve":
        with pytest.raises(SystemExit):
            run(f"{command} --help")
    flags = set(re.findall("--[a-z][a-z-]+", capsys.readouterr().out)) - {"--help"}
    reference = (Path(__file__).parents[2] / "docs/cli.md").read_text("utf-8")
    assert len(flags) > 20 and [flag for flag in flags if f"`{flag}" not in reference] == []


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "required"),
        ("solve in.csv", "add --capacity"),
        ("solve absent.csv", "absent.csv: No such file"),
        ("solve in.csv --capacity 1,200", "ambiguous"),
        ("solve in.csv --capacity -1", "negative"),
        ("solve in.csv --capacity 5 --eps 2", "eps"),
        ("solve in.csv --capacity 5 --memory-limit lots", "--memory-limit"),
        ("solve in.csv --weight-column mass", "settle it with --weight-column"),
        ("solve in.csv --capacity 5 --output out.txt", ".csv or .json"),
        ("solve in.csv --capacity 5 --output absent/out.csv", "no such folder"),
        ("solve in.csv --capacity 5 --output in.csv", "overwrite the input"),
        ("solve in.csv --capacity 5 --counts 1.5", "not a whole number"),
        ("solve in.csv --capacity 5 --group-column name", "takes no groups"),
        ("curve in.csv --counts inf", "add --max-capacity"),
        ("curve in.csv --plot out.doc", ".png"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, command, message):
    status, out, err = run(command)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert os.listdir() == ["in.csv"]


@pytest.mark.parametrize("limit", ["--time-limit 0.01", "--memory-limit 100K"])
def test_a_limit_is_status_3_with_the_best_set(run, limit):
    status, out, _ = run(f"solve in.csv {HARD_OPTIONS} {limit}", HARD)
    assert status == 3 and "limit was met. Proven within" in out
    status, out, err = run(f"curve in.csv --eps 0 {limit}", HARD)
    assert (status, out) == (3, "") and "limit" in err


def test_ctrl_c_is_status_130_with_the_best_set(run, monkeypatch):
    solve = knapfast.solve

    def interrupt(report):
        raise KeyboardInterrupt

    def interrupted_solve(*arguments, **options):
        return solve(*arguments, **options | {"progress": interrupt})

    monkeypatch.setattr(knapfast, "solve", interrupted_solve)
    status, out, _ = run(f"solve in.csv {HARD_OPTIONS} --json --output out.json", HARD)
    found = json.loads(out)
    assert (status, found["status"]) == (130, "stopped") and 10**17 < found["profit"] <= 2 * 10**17
    assert json.loads(Path("out.json").read_text()) == found


@pytest.fixture
def terminal(monkeypatch):
    """Makes standard error a terminal on which every run is long enough to show."""

    def attach():
        screen = io.StringIO()
        monkeypatch.setattr(screen, "isatty", lambda: True)
        monkeypatch.setattr(sys, "stderr", screen)
        monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
        monkeypatch.setattr(progress, "REDRAW_SECONDS", 0)
        return screen

    return attach


@pytest.mark.parametrize("columns", [200, 80, 60, 40, 12, 1])
def test_the_progress_line_fits_and_cuts_no_number(terminal, monkeypatch, columns):
    screen, profit = terminal(), 10**18 - 10**4
    monkeypatch.setattr(progress, "_columns", lambda: columns)
    with progress.solving_progress(4, KNAPSACK_TERMS) as show:
        show(SimpleNamespace(elapsed=1.0, fraction=None, profit=profit, upper_bound=10**18))
        line = screen.getvalue().split("\r")[-1]
    parts = ["25%", "1.0", str(profit), "1e-14"]
    shown = re.findall("[0-9][-0-9.e%]*", re.sub(r"\|.*\|", "", line))
    assert len(line) < columns and set(shown) <= set(parts) and (columns < 80 or shown == parts)


def test_a_terminal_shows_the_progress_of_a_read(run, terminal):
    screen = terminal()
    run("solve in.csv --capacity 1", "value,cost\n" + "1,2\n3,9\n" * 4096)
    assert re.search(r"50%\|.*s, finding the table", screen.getvalue())


def test_notes_go_to_standard_error_with_their_flags(run):
    status, out, err = run("solve in.csv --capacity 0.06k --json", TOTALLED)
    assert (status, json.loads(out)["names"]) == (0, ["Roof", "Pump", "Solar"])
    assert err.startswith("knapfast: note: Skipped line 5") and "--last-row 'item'" in err


def test_the_output_has_the_users_own_rows(run):
    text = "Plan\nname,Code,profit,cost,=x,row\nRoof,007,$60,10,-5,a\n\nPump,8,$100,99,1,b\n"
    run("solve in.csv --capacity 50 --output out.csv", text)
    own = ["Code", "profit (column 3)", "cost", "'=x", "row (column 6)"]
    assert rows_of("out.csv") == [
        ["index", "name", "profit", "weight", "row", *own],
        ["0", "Roof", "60", "10", "3", "007", "$60", "10", "-5", "a"],
    ]


def test_a_workbook_of_results_keeps_numbers_and_text_apart(run):
    text = f"name,code,value,cost,=x\n=1+1,007,2.5,{10**17 + 1},#N/A\n5,\x1b,1,1,\n"
    run("solve in.csv --capacity inf --output out.xlsx", text)
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert list(sheet.values) == [
        ("index", "name", "profit", "weight", "row", "code", "value", "cost", "=x"),
        (0, "=1+1", 2.5, str(10**17 + 1), 2, "007", 2.5, str(10**17 + 1), "#N/A"),
        (1, "5", 1, 1, 3, r"\x1b", 1, 1, None),
    ]
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n"}


def test_counts_may_be_given_for_every_item(run):
    for counts, profit in ("2", 260), ("inf", 300):
        found = json.loads(run(f"solve in.csv --capacity 50 --json --counts {counts}")[1])
        assert found["profit"] == profit and found["copies"]


def test_a_plot_is_labelled_with_the_headings(run):
    pytest.importorskip("matplotlib")
    run("curve in.csv --plot out.svg", "Value ($_$),Cost (€)\n1,2\n")
    picture = Path("out.svg").read_text("utf-8")
    assert "Value ($_$)" in picture and "Cost (€)" in picture


def test_names_stay_text(run):
    names = ["=1+1", "+a", "-b", "@c", "d;=e", "\x1b[2Jf\u202e", "g\nh", "é"]
    text = "name,value,cost\n" + "".join(f'"{name}",1,1\n' for name in names)
    out = run("solve in.csv --capacity 9 --output out.csv", text)[1]
    assert r"\x1b[2Jf\u202e" in out and r"g\nh" in out and out.replace("\n", "").isprintable()
    written = [row[1] for row in rows_of("out.csv")[1:]]
    assert written == ["'=1+1", "'+a", "'-b", "'@c", "d;'=e", *names[5:]]
    run("solve in.csv --capacity 9 --output out.json", text)
    assert json.loads(Path("out.json").read_text())["names"] == names


def test_several_instances_are_written_under_their_titles(run):
    assert "== =two ==" in run("solve in.csv --capacity 9 --output out.csv", TWO)[1]
    assert rows_of("out.csv")[1:] == [["one", "0", "10", "7"], ["'=two", "0", "2", "6"]]
    run("curve in.csv --output out.json", TWO)
    assert [c["instance"] for c in json.loads(Path("out.json").read_text())] == ["one", "=two"]


def test_a_failed_write_leaves_the_old_file(run, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    Path("out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    status, _, err = run("solve in.csv --capacity 50 --output out.csv")
    assert status == 2 and "out.csv: No space left" in err
    assert Path("out.csv").read_text() == "old" and sorted(os.listdir()) == ["in.csv", "out.csv"]


def test_a_curve_as_summary_json_table_and_picture(run):
    pytest.importorskip("matplotlib")
    status, out, _ = run("curve in.csv --max-capacity 35 --eps 0 --output out.csv --plot out.png")
    assert status == 0 and "4 steps and is proven optimal" in out
    assert rows_of("out.csv")[::4] == [["weight", "profit", "upper_bound"], ["30", "160", "160"]]
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads(run("curve in.csv --json")[1])["profits"][-1] == 280


@pytest.mark.parametrize(
    ("library", "flag", "extra"),
    [("matplotlib", "--plot out.png", "plot"), ("openpyxl", "--output out.xlsx", "excel")],
)
def test_a_missing_extra_is_named(run, monkeypatch, library, flag, extra):
    monkeypatch.setitem(sys.modules, library, None)
    status, _, err = run(f"curve in.csv {flag}")
    assert status == 2 and f"knapfast[{extra}]" in err


def test_the_summary_has_the_files_own_headings(run):
    out = run("solve in.csv --capacity 5", "Project,Size,Capex,NPV\nRoof,3,12000,50\n")[1]
    assert out.split()[:8] == ["index", "NPV", "Size", "Project", "0", "50", "3", "Roof"]


@pytest.mark.parametrize(
    ("typed", "capacity"), [("300.000", None), ("300.000 --decimal ,", 300_000), ("1.125", 1.125)]
)
def test_a_typed_capacity_that_may_have_a_thousands_point_is_not_guessed(run, typed, capacity):
    status, out, _ = run(f"solve in.csv --json --capacity {typed}")
    assert (json.loads(out)["capacity"] if status == 0 else None) == capacity


@pytest.mark.parametrize(
    ("table", "typed", "capacity"),
    [
        ("Cost (k€)\n1;1 250,5", "900k", 900),
        ("Cost (k€)\n1;1 250,5", "900", 900),
        ("Cost (k€)\n1;1 250,5", "1.200", 1200),
        ("Cost\n1;85000", "300,000", 300_000),
        ("Cost (£'000)\n1;800", "900000", None),
        ("Hours\n1;6:30", "8", None),
        ("Cost ($m)\n1;2", "1.5bn", 1500),
        ("Cost ($k)\n1;120k", "900k", 900_000),
        ("Cost\n1;$85,000", "300,000", 300_000),
        ("Size (%)\n1;18", "50%", 50),
        ("Size\n1;18%", "50%", 0.5),
        ("Time\n1;3:41", "1:00:00", 3600),
        ("Hours\n1;3:41", "1:30", 5400),
        ("Size\n1;18%", "50", None),
        ("Cost\n1;18", "50%", None),
        ("Hours\n1;12.5", "20:00", None),
        ("Time\n1;12:30:00", "20:00", None),
    ],
)
def test_a_typed_capacity_is_put_in_the_files_units_or_refused(run, table, typed, capacity):
    status, out, _ = run(f"solve in.csv --json --capacity {typed}", f"Value;{table}\n")
    assert (json.loads(out)["capacity"] if status == 0 else None) == capacity


@pytest.mark.skipif(os.name == "nt", reason="a closed pipe is another error there")
def test_files_are_written_though_the_pipe_is_closed(tmp_path):
    (tmp_path / "in.csv").write_text(TOTALLED)
    source, sink = os.pipe()
    os.close(source)
    command = f"-m knapfast solve {tmp_path}/in.csv --capacity 50 --output {tmp_path}/out.csv"
    streams = {"stdout": sink, "stderr": sink, "env": os.environ | {"PYTHONUNBUFFERED": ""}}
    done = subprocess.run([sys.executable, *command.split()], timeout=60, **streams)
    os.close(sink)
    assert done.returncode == 141 and len(rows_of(tmp_path / "out.csv")) == 3


def test_a_plot_keeps_its_labels_apart_and_in_the_picture():
    pytest.importorskip("matplotlib").use("agg")
    from matplotlib import pyplot

    curve = knapfast.profit_curve(np.arange(1, 30) * 10**5, np.arange(2, 31) * 3001)
    for axes in curve.plot(), curve.plot(pyplot.subplots(1, 3)[1][0]):
        axes.figure.canvas.draw()
        boxes = [label.get_window_extent() for label in axes.get_xticklabels()]
        assert axes.yaxis.label.get_window_extent().x0 >= 0
        assert not any(left.overlaps(right) for left, right in itertools.pairwise(boxes))
        pyplot.close(axes.figure)
