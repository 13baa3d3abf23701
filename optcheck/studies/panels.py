"""Figures of several panels side by side, with one legend."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from .words import number

THEORY: dict[str, Any] = {"color": "#666666", "linestyle": "--", "marker": "", "linewidth": 1}

# For a series that others would hide: their markers fit inside its own.
HOLLOW: dict[str, Any] = {"markersize": 10, "markerfacecolor": "none"}


def panels(count: int, height: float = 4.2, **options: Any) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(min(10, 2.4 + 4 * count), height))
    return figure, list(figure.subplots(1, count, squeeze=False, **options)[0])


def with_legend(figure: Figure, columns: int = 4) -> Figure:
    """Gather the panels' legends below them, each label once."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
        if legend := ax.get_legend():
            legend.remove()
    # Remarks on failed runs lengthen the labels, and then fewer columns fit.
    for ncols in range(columns, 0, -1):
        key = figure.legend(
            entries.values(), entries.keys(), loc="outside lower center", ncols=ncols
        )
        if ncols == 1 or key.get_window_extent().width <= figure.bbox.width:
            break
        key.remove()
    return figure


def log_ticks(ax: Axes, values: Iterable[float]) -> None:
    """A logarithmic x axis, marked at just these values."""
    ticks = list(values)
    ax.set_xscale("log")
    ax.set_xticks(ticks, map(number, ticks))
    ax.xaxis.set_minor_locator(NullLocator())
