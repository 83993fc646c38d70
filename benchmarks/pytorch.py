"""The section that compiles one model under memory budgets, with PyTorch's solvers and ours."""

import random
import runpy
from argparse import Namespace
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple
from unittest import mock

from harness import best_time
from tables import duration, table

EXAMPLE = Path(__file__).parents[1] / "examples/keep_tensors.py"
BUDGETS = [k / 25 for k in range(1, 11)]
THEIR_SOLVERS = ("dp", "greedy", "ilp")
LAYERS = 30


class Decision(NamedTuple):
    """One solver's answer to the partitioner."""

    seconds: float
    saved: float  # the share of all the estimated runtime
    held: bool  # the tensors kept are within the budget, in exact arithmetic


def decisions(model: Any, batch: Any, solvers: dict[str, Any]) -> dict[str, list[Decision]]:
    """Compile the model, and put the partitioner's question to every solver at every budget."""
    import torch
    from torch._functorch import config, partitioners

    ask = partitioners._optimize_runtime_with_given_memory
    answers: dict[str, list[Decision]] = {name: [] for name in solvers}

    def ask_all(graph: Any, memory: list[float], times: list[float], own: float, *rest: Any) -> Any:
        for name, budget in product(solvers, BUDGETS):
            with config.patch(activation_memory_budget_solver=solvers[name]):
                (_, kept, _), seconds = best_time(partial(ask, graph, memory, times, budget, *rest))
            saved = sum(times[k] for k in kept) / sum(times)
            held = sum(Fraction(memory[k]) for k in kept) <= budget
            answers[name].append(Decision(seconds, saved, held))
        return ask(graph, memory, times, own, *rest)

    with mock.patch.object(partitioners, ask.__name__, ask_all):
        torch.compile(model, backend="aot_eager")(batch).sum().backward()
    return answers


def pytorch(options: Namespace) -> Iterator[str]:
    """A perceptron with layers of random widths. Needs PyTorch."""
    if not find_spec("torch"):
        return
    import torch

    example = runpy.run_path(str(EXAMPLE))
    widths = random.Random(options.seed).choices(range(32, 512), k=LAYERS + 1)
    model, batch = example["perceptron"](widths), torch.randn(64, widths[0])
    solvers = {"knapfast": example["KnapfastSolver"]()} | {name: name for name in THEIR_SOLVERS}
    with example["memory_budget"](BUDGETS[0]):
        by_solver = decisions(model, batch, solvers)
    rows = [
        [
            name,
            duration(median(answer.seconds for answer in answers)),
            f"{fmean(answer.saved for answer in answers):.3%}",
            f"{sum(answer.held for answer in answers)}/{len(answers)}",
        ]
        for name, answers in by_solver.items()
    ]
    version = torch.__version__.partition("+")[0]
    yield table(
        [f"solver in PyTorch {version}", "median call", "runtime saved", "budget held"], rows
    )
