"""Runs each example as a user would."""

import re
import runpy
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from oracles import optimum

import knapfast

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def run(tmp_path):
    def output_of(name, *arguments):
        command = [sys.executable, EXAMPLES / name, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return output_of


def test_cutting_stock_meets_the_orders_with_the_known_optimum(run):
    output = run("cutting_stock.py")
    assert "453 rolls; no plan needs fewer than 452.25" in output
    pieces = []
    for rolls, pattern in re.findall(r"(\d+) rolls cut as (.*)", output):
        widths = [int(width) for width in pattern.split("+")]
        assert sum(widths) <= 100
        pieces += widths * int(rolls)
    for width, ordered in {45: 97, 36: 610, 31: 395, 14: 211}.items():
        assert pieces.count(width) >= ordered


def test_the_budget_tradeoff_is_near_the_optima_and_is_plotted(run, tmp_path):
    pytest.importorskip("matplotlib")
    rows = re.findall(r"^ +(\d+) +(\d+) +\d+$", run("budget_tradeoff.py").replace(",", ""), re.M)
    projects = knapfast.read(EXAMPLES / "budget.csv")
    assert len(rows) == 4
    for budget, benefit in rows:
        best = optimum(projects.profits, projects.weights, int(budget))
        assert 0.999 * best <= int(benefit) <= best
    assert (tmp_path / "tradeoff.png").read_bytes().startswith(b"\x89PNG")


def test_the_bit_widths_are_near_the_least_loss_and_are_plotted(run, tmp_path):
    pytest.importorskip("matplotlib")
    example = runpy.run_path(str(EXAMPLES / "bit_widths.py"))
    losses, sizes = example["tables"]()
    unit = np.gcd.reduce(sizes, axis=None)
    least = np.zeros(example["BUDGET"] // unit + 1)  # within each number of units
    for row, units in zip(losses, sizes // unit, strict=True):
        shifted = [np.append(np.full(size, np.inf), least[:-size]) for size in units]
        least = (shifted + row[:, None]).min(axis=0)
    loss, size = re.search(r"loss (\S+) in (\S+) bytes", run("bit_widths.py")).groups()
    assert float(loss) == pytest.approx(least[-1], rel=2e-4)
    assert int(size.replace(",", "")) <= example["BUDGET"]
    assert (tmp_path / "bit_widths.png").read_bytes().startswith(b"\x89PNG")


@pytest.fixture
def adapter(monkeypatch):
    """The PyTorch example's `memory_budget`, on a stand-in whose context is just the settings."""
    torch = mock.Mock(CustomKnapsackSolver=object, CustomRuntimeEstimator=object)
    torch.estimate_runtime = lambda node: node.operations
    torch.config.patch = lambda **settings: nullcontext(settings)
    for name in ("", "._functorch", "._functorch.partitioners", "._inductor.custom_graph_pass"):
        monkeypatch.setitem(sys.modules, f"torch{name}", torch)
    return runpy.run_path(str(EXAMPLES / "keep_tensors.py"))["memory_budget"]


@pytest.mark.parametrize("room", [0, 700, 2500, 10**5])
def test_the_tensors_kept_are_an_optimal_choice(adapter, room):
    runtimes, sizes = np.random.default_rng(room).integers(1, 300, (2, 40))
    nodes = [SimpleNamespace(operations=count, meta={}) for count in runtimes.tolist()]
    with adapter(room / 4096, eps=0) as settings:
        estimate = settings["activation_memory_budget_runtime_estimator"]
        assert list(map(estimate, nodes)) == runtimes.tolist()
        solve = settings["activation_memory_budget_solver"]
        kept, others = solve((sizes / 4096).tolist(), None, room / 4096, None, nodes)
    assert sorted(kept + others) == list(range(40))
    assert sizes[kept].sum() <= room
    assert runtimes[kept].sum() == optimum(runtimes, sizes, room)


def test_pytorch_caches_a_graph_for_each_gap(adapter):
    def key(eps):
        with adapter(0.5, eps) as settings:
            return settings["activation_memory_budget_solver"].uuid()

    assert key(0.1) == key(0.1) != key(0)
