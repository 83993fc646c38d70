"""The performance profile and the growth plots."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

Series = Mapping[str, tuple[Sequence[float], Sequence[float]]]


def performance_profile(times: Mapping[str, Sequence[float]], path: Path) -> None:
    """The share of instances that each solver finishes within a factor of the fastest."""
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    matrix = np.array(list(times.values()))
    fastest = matrix.min(axis=0)
    ratios = matrix / np.where(np.isfinite(fastest), fastest, 1)
    end = 2 * ratios[np.isfinite(ratios)].max(initial=1)
    for solver, row in zip(times, ratios, strict=True):
        steps = np.concatenate([[1], np.sort(row[np.isfinite(row)]), [end]])
        axes.step(steps, [100 * np.mean(row <= step) for step in steps], where="post", label=solver)
    axes.set(xscale="log", xlim=(1, end), ylim=(0, 102))
    axes.set(xlabel="time over the fastest solver's", ylabel="instances finished (%)")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=110)


def growth(panels: Mapping[tuple[str, str], Series], path: Path) -> None:
    """Log-log panels keyed by (method, variable), each with a dashed line of the bound's slope."""
    figure = Figure(figsize=(9, 6.5), layout="constrained")
    grid = figure.subplots(2, 2, sharey=True).flat
    for axes, ((method, variable), series) in zip(grid, panels.items(), strict=True):
        for family, (sizes, seconds) in series.items():
            axes.loglog(sizes, seconds, marker="o", markersize=3, label=family)
        ends = np.array([sizes[0], sizes[-1]])
        power = 1 if variable == "n" else 2
        axes.loglog(ends, 30 * (ends / ends[1]) ** power, "k--", lw=0.8, label="the bound's slope")
        axes.set(title=method, xlabel=variable, ylabel="seconds")
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.savefig(path, dpi=100)


def powers(series: Series, path: Path) -> None:
    """Times against 1/eps on logarithmic axes, with a dashed line of slope 2."""
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    for label, (sizes, seconds) in series.items():
        axes.loglog(sizes, seconds, marker="o", markersize=3, label=label)
    ends = np.array(axes.get_xlim())
    axes.loglog(ends, 1e-7 * ends**2, "k--", lw=0.8, label="100 ns for each 1/eps²")
    axes.set(xlabel="n = 1/eps", ylabel="seconds")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=100)
