"""The section that compiles one model under memory budgets, with PyTorch's solvers and with ours."""

import random
import runpy
from argparse import Namespace
from collections.abc import Iterator
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from harness import best_time
from tables import duration, table

EXAMPLE = Path(__file__).parents[1] / "examples/keep_tensors.py"
BUDGETS = (0.1, 0.2, 0.3, 0.4)
LAYERS = 30


class Decision(NamedTuple):
    """One solver's answer to the partitioner."""

    seconds: float
    saved: float  # the share of all the estimated runtime
    held: bool  # the tensors kept are within the budget, in exact arithmetic


def decide(model: Any, batch: Any, solver: Any, budget: float) -> Decision:
    """Compile the model, and watch the partitioner's one call of its solver."""
    import torch
    from torch._functorch import config, partitioners

    real, decisions = partitioners._optimize_runtime_with_given_memory, []

    def watched(graph: Any, memory: list[float], runtimes: list[float], *rest: Any) -> Any:
        answer, seconds = best_time(lambda: real(graph, memory, runtimes, *rest))
        _, kept, _ = answer
        saved = sum(runtimes[k] for k in kept) / sum(runtimes)
        decisions.append(Decision(seconds, saved, sum(Fraction(memory[k]) for k in kept) <= budget))
        return answer

    torch.compiler.reset()
    with (
        config.patch(activation_memory_budget=budget, activation_memory_budget_solver=solver),
        mock.patch.object(partitioners, real.__name__, watched),
    ):
        torch.compile(model, backend="aot_eager")(batch).sum().backward()
    (decision,) = decisions
    return decision


def pytorch(options: Namespace) -> Iterator[str]:
    """A perceptron with layers of random widths. Needs PyTorch."""
    if not find_spec("torch"):
        return
    import torch

    example = runpy.run_path(str(EXAMPLE))
    widths = random.Random(options.seed).choices(range(32, 512), k=LAYERS + 1)
    model, batch = example["perceptron"](widths), torch.randn(64, widths[0])
    solvers = {"knapfast": example["KnapfastSolver"](), "dp": "dp", "greedy": "greedy", "ilp": "ilp"}
    rows = []
    for name, solver in solvers.items():
        decisions = [decide(model, batch, solver, budget) for budget in BUDGETS]
        held = sum(decision.held for decision in decisions)
        seconds = duration(max(decision.seconds for decision in decisions))
        shares = (f"{decision.saved:.2%}" for decision in decisions)
        rows.append([name, seconds, *shares, f"{held}/{len(BUDGETS)}"])
    saved = (f"saved at {budget}" for budget in BUDGETS)
    yield table([f"PyTorch {torch.__version__}", "slowest call", *saved, "budget held"], rows)
