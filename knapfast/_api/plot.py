"""The picture of a curve."""

from functools import partial
from typing import Any

import numpy as np

from knapfast._model.curves.lookup import Lookup


def require_matplotlib() -> None:
    """Say how to get matplotlib if it is missing."""
    try:
        import matplotlib  # noqa: F401
    except ModuleNotFoundError:
        raise ImportError("plots need matplotlib: pip install 'knapfast[plot]'") from None


def draw(lookup: Lookup, objective: str, ax: Any) -> Any:
    """Draw a curve's steps and their bounds, on new axes if none are given."""
    if ax is None:
        require_matplotlib()
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    weights, point, end = lookup.outline()
    x = np.append(weights.astype(float), end)
    values, bounds = (np.append(column, column[-1]).astype(float) for column in point)
    label = f"best {objective}" + (f", within {100 * lookup.eps:.3g}%" if lookup.eps else "")
    side, corner = ("upper", "lower") if lookup.sign > 0 else ("lower", "upper")
    colour = ax.step(x, values, where="post", label=label, linewidth=1.5, zorder=3)[0].get_color()
    ax.step(x, bounds, where="post", label=f"proven {side} bound", color="0.45", linewidth=0.8)
    ax.fill_between(x, values, bounds, step="post", color=colour, alpha=0.2, linewidth=0)
    for axis, numbers in ((ax.xaxis, x), (ax.yaxis, bounds)):
        _shorten_ticks(axis, numbers)
    ax.set(xlabel="capacity", ylabel=objective)
    ax.grid(visible=True, alpha=0.25)
    ax.legend(loc=f"{corner} right", fontsize="small")
    return ax


def _shorten_ticks(axis: Any, numbers: Any) -> None:
    """Write 2.5M for 2,500,000: long labels collide, and push the axis's title off the figure."""
    from matplotlib.ticker import MaxNLocator

    largest = np.abs(numbers).max()
    if axis.get_scale() != "linear" or not 1e3 <= largest < 1e15:
        return
    is_narrow = 10 * np.ptp(numbers) < largest  # its labels need many digits, or an offset
    axis.set_major_locator(MaxNLocator(3 if is_narrow else "auto", steps=[1, 2, 5, 10]))
    if largest >= 1e4 and not is_narrow:
        axis.set_major_formatter(partial(_label, sum(largest >= 1000.0 ** np.arange(1, 5))))


def _label(thousands: int, tick: float, position: int) -> str:
    return f"{tick / 1000.0**thousands:.10g}{' kMBT'[thousands]}" if tick else "0"
