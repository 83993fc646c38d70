"""The picture of a curve."""

from typing import Any

import numpy as np

from knapfast._numbers.columns import Column


def require_matplotlib() -> None:
    """Say how to get matplotlib if it is missing."""
    try:
        import matplotlib  # noqa: F401
    except ModuleNotFoundError:
        raise ImportError("plots need matplotlib: pip install 'knapfast[plot]'") from None


def draw(weights: Column, profits: Column, bounds: Column, end: float, eps: float, ax: Any) -> Any:
    """Draw steps and their bounds up to the capacity `end`, on new axes if none are given."""
    if ax is None:
        require_matplotlib()
        from matplotlib import pyplot

        ax = pyplot.subplots()[1]
    x = np.append(weights.astype(float), end)
    low, high = (np.append(values, values[-1]).astype(float) for values in (profits, bounds))
    label = f"best profit, within {100 * eps:.3g}%" if eps else "best profit"
    colour = ax.step(x, low, where="post", label=label, linewidth=1.5, zorder=3)[0].get_color()
    ax.step(x, high, where="post", label="proven upper bound", color="0.45", linewidth=0.8)
    ax.fill_between(x, low, high, step="post", color=colour, alpha=0.2, linewidth=0)
    for axis, largest in ((ax.xaxis, x[-1]), (ax.yaxis, high[-1])):
        if 1e4 <= largest < 1e8:
            axis.set_major_formatter("{x:,.10g}")
    ax.set(xlabel="capacity", ylabel="profit")
    ax.grid(visible=True, alpha=0.25)
    ax.legend(loc="lower right")
    return ax
