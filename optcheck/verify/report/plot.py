"""Error against condition number."""

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np
from matplotlib.figure import Figure

from ... import plots
from ..model import Dot, Plot

FLOOR = 1e-18
"""A logarithmic axis has no zero, so smaller errors are drawn here."""


def draw(plot: Plot, dots: Sequence[Dot], target: BinaryIO) -> None:
    with plots.style():
        figure = Figure(figsize=(6.4, 4.4))
        ax = figure.subplots()
        for series in dict.fromkeys(dot.series for dot in dots):
            points = [(d.condition, max(d.error, FLOOR)) for d in dots if d.series == series]
            ax.loglog(*np.transpose(points), ls="none", ms=5, fillstyle="none", label=series)
        conditions = [dot.condition for dot in dots]
        span = np.geomspace(min(conditions), max(conditions))
        for (label, guide), dashes in zip(plot.guides.items(), ("--", ":"), strict=False):
            ax.loglog(span, guide(span), ls=dashes, marker="", color="0.4", label=label, zorder=1)
        ax.set(xlabel=plot.condition, ylabel=plot.error)
        figure.legend(loc="outside lower center", ncols=3)
    plots.save(figure, target)
