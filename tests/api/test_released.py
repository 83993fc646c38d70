"""What has been released keeps working: its names, its arguments and its flags."""

import inspect
import re

import pytest
from instances import stubborn_instance

import knapfast
from knapfast._cli import main
from knapfast.geometry import MonotonePointSet

LIMITS = "time_limit=None memory_limit=None progress=None"
RULES = f"counts=None required=None runners_up=0 {LIMITS}"
READING = (
    "format=None profit_column=None weight_column=None count_column=None name_column=None "
    "decimal=None delimiter=None encoding=None sheet=None last_row=None"
)
# Positional arguments in order, and after the star, keywords in any order.
SIGNATURES = {
    knapfast.solve: f"profits weights capacity * eps=0.0001 method=auto lightest=False {RULES}",
    knapfast.solve_many: "instances * workers=None executor=None options",
    knapfast.profit_curve: (
        f"profits weights * eps=0.001 max_capacity=None counts=None method=auto {LIMITS}"
    ),
    knapfast.merge_curves: f"curves * eps=0.001 {LIMITS}",
    knapfast.choose: (
        f"values weights capacity * groups=None picks=1 minimize=False eps=0.0001 {RULES} "
        "total_picks=None lightest=False"
    ),
    knapfast.choice_curve: (
        f"values weights * groups=None picks=1 minimize=False eps=0.001 max_capacity=None {LIMITS}"
    ),
    knapfast.cover: f"costs weights demand * eps=0.0001 {RULES}",
    knapfast.read: f"path * {READING}",
    knapfast.read_all: f"path * {READING}",
    knapfast.get_include: "*",
    knapfast.Instance: "profits weights capacity=None counts=None names=None *",
    knapfast.ProfitCurve.__call__: "self capacity *",
    knapfast.ProfitCurve.upper_bound: "self capacity *",
    knapfast.ProfitCurve.solution: "self capacity *",
    knapfast.ProfitCurve.weight_for: "self profit *",
    knapfast.ProfitCurve.plot: "self ax=None *",
}
MEMBERS = {
    knapfast.Solution: "gap items profit runners_up stats status success upper_bound weight x",
    knapfast.Selection: (
        "bound choices gap items labels runners_up stats status success value weight x"
    ),
    knapfast.ProfitCurve: "eps max_capacity plot profits solution upper_bound weight_for weights",
    knapfast.ChoiceCurve: (
        "bound eps max_capacity min_capacity plot solution values weight_for weights"
    ),
    MonotonePointSet: (
        "apexes bases blocks convex_number convolve from_staircase points reduce value"
    ),
}
SHARED_FLAGS = (
    "count-column decimal delimiter encoding eps format json last-row memory-limit method "
    "name-column output profit-column sheet time-limit weight-column"
)


def test_the_public_names():
    assert sorted(knapfast.__all__) == [
        "ChoiceCurve", "Infeasible", "Instance", "LimitReached", "Match", "Matches", "ProfitCurve",
        "Report", "Selection", "Solution", "Status", "__version__", "choice_curve", "choose",
        "cover", "get_include", "match", "merge_curves", "profit_curve", "read", "read_all",
        "solve", "solve_many",
    ]  # fmt: skip
    assert issubclass(knapfast.LimitReached, RuntimeError)
    assert issubclass(knapfast.Infeasible, ValueError)


@pytest.mark.parametrize("function", SIGNATURES, ids=lambda function: function.__qualname__)
def test_arguments_keep_their_names_order_and_defaults(function):
    positional, keywords = (part.split() for part in SIGNATURES[function].split("*"))
    found = [
        (name if each.default is each.empty else f"{name}={each.default}", each.kind)
        for name, each in inspect.signature(function).parameters.items()
    ]
    either = inspect.Parameter.POSITIONAL_OR_KEYWORD
    assert found[: len(positional)] == [(argument, either) for argument in positional]
    assert set(keywords) <= {argument for argument, _ in found}


@pytest.mark.parametrize("kind", MEMBERS)
def test_classes_have_just_their_public_members(kind):
    assert [name for name in dir(kind) if not name.startswith("_")] == MEMBERS[kind].split()


def test_the_arguments_of_the_point_set():
    steps = MonotonePointSet.from_staircase(weights=[0, 2], profits=[0, 1])
    assert steps == MonotonePointSet(points=[(0, 0), (2, 0), (2, 1)])
    assert steps.reduce(delta=1).convolve(other=steps).value(x=4) == 2


def test_a_progress_report_unpacks_into_its_four_fields():
    reports = []
    knapfast.solve(*stubborn_instance(), eps=0, progress=lambda r: reports.append(r) or True)
    assert reports[0]._fields == ("elapsed", "fraction", "profit", "upper_bound")


@pytest.mark.parametrize(
    ("command", "own"), [("solve", "capacity"), ("curve", "max-capacity plot")]
)
def test_commands_keep_their_flags(command, own, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall("--([a-z][a-z-]+)", capsys.readouterr().out))
    assert {*own.split(), *SHARED_FLAGS.split()} <= flags
