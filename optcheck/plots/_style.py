"""The look that all figures share."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib import rcsetup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's colours without their yellow, which is faint on white. Markers differ as well,
# so that no series is known by its colour alone.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
GREY = "#666666"

_SETTINGS = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": rcsetup.cycler(color=COLOURS, marker=MARKERS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 100,
    "figure.figsize": (7.2, 4.4),
    "grid.color": "#E6E6E6",
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
}


@contextmanager
def style() -> Iterator[None]:
    """Within this block, matplotlib draws in optcheck's colour-blind-safe style."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


def look(index: int, points: int = 1) -> dict[str, Any]:
    """The colour and marker of a series. Markers thin out on a long one."""
    lap, k = divmod(index, len(COLOURS))
    return {
        "color": COLOURS[k],
        "marker": MARKERS[(k + lap) % len(MARKERS)],
        "markevery": 1 if points <= 40 else points // 15,
    }


def literal(label: object) -> str:
    """Matplotlib reads $…$ as a formula, and hides a label that starts with an underscore."""
    text = str(label).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def finish(ax: Axes, title: str | None, own: bool) -> Figure:
    """Add the title and the legend. On a figure of our own, the legend goes below the data."""
    figure = ax.figure.figure
    if title:
        ax.set_title(literal(title))
    handles, labels = ax.get_legend_handles_labels()
    if own:
        columns = min(4, max(1, 94 // (8 + max(map(len, labels)))))
        figure.legend(handles, labels, loc="outside lower center", ncols=columns)
        # However long the legend is, the data keep their room.
        figure.set_figheight(figure.get_figheight() + 0.2 * math.ceil(len(labels) / columns))
    else:
        ax.legend(handles, labels, frameon=True, edgecolor="none")
    return figure
