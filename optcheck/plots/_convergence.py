"""Errors against iterations or time, on a logarithmic scale."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ._series import HUGE, Array, labelled
from ._style import GREY, finish, literal, look, style


@style()
def convergence(
    runs: Mapping[str, Any],
    *,
    bounds: Mapping[str, Any] | None = None,
    tol: float | None = None,
    xlabel: str = "iteration",
    ylabel: str = "error",
    title: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw each labelled run's error, and `tol` as a level line.

    A run is a sequence of errors from the start on, a pair (positions, errors), or a result with a
    history. `bounds` has the same form and is dashed; one that shares a run's label takes its
    colour. What a logarithmic scale cannot show (0, NaN, overflow) is named in the legend.
    """
    curves = _curves("runs", runs)
    limits = _curves("bounds", bounds) if bounds else {}
    if tol is not None and not 0 < tol < np.inf:
        raise ValueError(f"tol must be positive and finite, not {tol}")
    own, ax = ax is None, ax or Figure().add_subplot()
    ax.set(yscale="log", xlabel=literal(xlabel), ylabel=literal(ylabel))

    for index, (label, (x, y)) in enumerate(curves.items()):
        ax.plot(x, _showable(y), label=literal(label) + _remark(x, y), **look(index, len(y)))
    if tol is not None:
        ax.axhline(tol, color=GREY, linestyle=":", label=f"tolerance {tol:g}".replace("e-0", "e−"))
    if all((x == np.round(x)).all() for x, _ in curves.values()):
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))

    # A bound may run on far below the data, which should keep the room.
    (left, right), (bottom, _) = ax.get_xlim(), ax.get_ylim()
    for label, (x, y) in limits.items():
        shared = label in curves
        colour = look(list(curves).index(label))["color"] if shared else GREY
        name = None if shared else literal(label)
        ax.plot(x, _showable(y), "--", color=colour, marker="", linewidth=1, label=name)
    if limits.keys() & curves.keys():
        ax.plot(
            [], [], "--", color=GREY, marker="", linewidth=1, label="theory, in the same colour"
        )
    if limits:
        ax.set(xlim=(left, right), ylim=(bottom, None))
    return finish(ax, title, own)


def _curves(name: str, runs: Mapping[str, Any]) -> dict[str, tuple[Array, Array]]:
    curves = {}
    for label, values in labelled(name, runs, "error").items():
        if values.ndim == 1:
            values = np.array([np.arange(len(values)), values])
        if values.ndim != 2 or len(values) != 2:
            raise ValueError(
                f"{name}[{label!r}] must be errors or a pair (positions, errors), "
                f"but has shape {values.shape}"
            )
        curves[label] = values[0], values[1]
    return curves


def _showable(y: Array) -> Array:
    return np.where((y > 1 / HUGE) & (y < HUGE), y, np.nan)


def _remark(x: Array, y: Array) -> str:
    hidden = np.flatnonzero(np.isnan(_showable(y)))
    # Some stop rules have no value before the first step, and record ∞.
    hidden = hidden[(hidden > 0) | (y[hidden] != np.inf)]
    return f" (is {y[hidden[0]]:.0g} at {x[hidden[0]]:g})" if hidden.size else ""
