"""Lets knapfast decide which activations `torch.compile` keeps for the backward pass.

Under a memory budget, PyTorch's partitioner solves a knapsack on every compile: a kept tensor takes
memory and saves the time to compute it again. Needs PyTorch; this was run with 2.13, and the hook
is not among its stable interfaces.
"""

from itertools import pairwise
from typing import Any

import torch
from torch._functorch import config
from torch._functorch.partitioners import NodeInfo, estimate_runtime
from torch._inductor.custom_graph_pass import CustomKnapsackSolver, CustomRuntimeEstimator

import knapfast

RUNTIME = "knapfast_runtime"  # a key in a node's metadata


class NotingEstimator(CustomRuntimeEstimator):
    """PyTorch's count of operations, noted on the node for the solver.

    A custom solver is given no runtimes, and cannot count them itself: it runs with dispatch
    switched off, where every count comes out as 1.
    """

    def __call__(self, node: torch.fx.Node) -> float:
        with config.patch(activation_memory_budget_runtime_estimator="flops"):
            node.meta[RUNTIME] = estimate_runtime(node)
        return node.meta[RUNTIME]

    def uuid(self) -> str:
        return "flops"


class KnapfastSolver(CustomKnapsackSolver):
    """Saves within `eps` of the most time that the budget allows, and never exceeds the budget."""

    def __init__(self, eps: float = 1e-4) -> None:
        self.eps = eps

    def __call__(
        self,
        memory: list[float],
        joint_graph: torch.fx.Graph,
        max_memory: float,
        node_info: NodeInfo,
        all_recomputable_banned_nodes: list[torch.fx.Node],
    ) -> tuple[list[int], list[int]]:
        """The positions of the tensors to keep, and of those that may be computed again."""
        runtimes = [node.meta[RUNTIME] for node in all_recomputable_banned_nodes]
        plan = knapfast.solve(runtimes, memory, max_memory, eps=self.eps)
        return plan.items.tolist(), [index for index, kept in enumerate(plan.x) if not kept]

    def uuid(self) -> str:
        """All that the choice depends on, as a key for PyTorch's cache of compiled graphs."""
        return f"knapfast {knapfast.__version__}, eps={self.eps}"


def memory_budget(share: float, eps: float = 1e-4) -> Any:
    """A context in which compiled models keep this share of the activations, chosen by knapfast."""
    return config.patch(
        activation_memory_budget=share,
        activation_memory_budget_runtime_estimator=NotingEstimator(),
        activation_memory_budget_solver=KnapfastSolver(eps),
    )


def perceptron(widths: list[int]) -> torch.nn.Module:
    model = torch.nn.Sequential()
    for inputs, outputs in pairwise(widths):
        model.extend([torch.nn.Linear(inputs, outputs), torch.nn.GELU()])
    return model


def main() -> None:
    model, batch = perceptron([64, 200, 96, 320, 48, 10]), torch.randn(256, 64)
    expected = torch.autograd.grad(model(batch).sum(), list(model.parameters()))
    with memory_budget(0.3):  # the first call compiles
        found = torch.autograd.grad(torch.compile(model)(batch).sum(), list(model.parameters()))
    torch.testing.assert_close(found, expected, rtol=1e-3, atol=1e-3)
    print("The gradients are the same under the budget.")


if __name__ == "__main__":
    main()
