"""Iterates over the level lines of a function of two variables."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ._series import HUGE, Array, finite, labelled
from ._style import finish, literal, look, style

_GRID = 121
_LEVELS = 12
_SHAPE = np.array([1.0, 0.8])  # The view's width and height.


@style()
def paths(
    f: Callable[[Array], Any],
    runs: Mapping[str, Any],
    *,
    minimum: ArrayLike | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw each labelled run over the level lines of f, and a star at `minimum`.

    A run is a sequence of points (x₁, x₂) or a result with a history. Both axes have one scale, so
    angles are true. A run that flies off leaves the view, and the legend says so. Where f is
    undefined it may return NaN or raise an arithmetic or value error.
    """
    tracks = labelled("runs", runs, "x")
    for label, track in tracks.items():
        if track.ndim != 2 or track.shape[1] != 2:
            raise ValueError(f"runs[{label!r}] must have shape (points, 2), not {track.shape}")
        track[~(abs(track) < HUGE).all(axis=1)] = np.nan
    marked = np.zeros((0, 2)) if minimum is None else finite("minimum", minimum, (2,))[None]
    low, high = _view(f, list(tracks.values()), marked)

    own, ax = ax is None, ax or Figure(figsize=(7.2, 5.6)).add_subplot()
    ax.set(xlabel="x₁", ylabel="x₂", xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.grid(False)
    _level_lines(ax, f, low, high)
    for index, (label, track) in enumerate(tracks.items()):
        inside = ((low <= track) & (track <= high)).all()
        name = literal(label) + ("" if inside else " (leaves the view)")
        ax.plot(*_near(track, low, high).T, label=name, markersize=3, **look(index))
    starts = np.array([track[0] for track in tracks.values()])
    mark: dict[str, Any] = {"linestyle": "", "color": "black", "markerfacecolor": "white"}
    ax.plot(*starts.T, marker="o", markersize=8, label="start", **mark)
    if minimum is not None:
        ax.plot(*marked.T, marker="*", markersize=13, label="minimum", **mark)
    return finish(ax, title, own)


def _values(f: Callable[[Array], Any], points: Array) -> Array:
    def value(x: Array) -> float:
        try:
            fx = f(x.copy())
        except (ArithmeticError, ValueError):
            return np.nan
        if np.size(fx) != 1:
            raise ValueError(f"f must return one number, not an array of shape {np.shape(fx)}")
        return np.nan if np.iscomplexobj(fx) else float(np.ravel(fx)[0])

    with np.errstate(all="ignore"):
        return np.array([value(x) for x in points])


def _view(f: Callable[[Array], Any], tracks: list[Array], marked: Array) -> tuple[Array, Array]:
    """A box around the starts, the points that improve on them, and whatever lies near those."""
    sane = [track[~np.isnan(track[:, 0])] for track in tracks]
    core = [marked]
    for track in filter(len, sane):
        values = _values(f, track)
        core += [track[:1], track[values <= values[0]]]
    points, everything = np.vstack(core), np.vstack([*sane, marked])
    if not len(points):
        raise ValueError("the runs have no finite point to draw")
    size = np.ptp(points, axis=0).max() or abs(points).max() or 1.0
    close = abs(everything - points[0]).max(axis=1) <= 3 * size
    low, high = everything[close].min(axis=0), everything[close].max(axis=0)
    centre = (low + high) / 2
    reach = max(0.62 * ((high - low) / _SHAPE).max() or size, 1e-12 * abs(centre).max())
    return centre - reach * _SHAPE, centre + reach * _SHAPE


def _near(track: Array, low: Array, high: Array) -> Array:
    """Distant points drawn in along their bearing, since the renderer's coordinates overflow."""
    centre, reach = (low + high) / 2, 1e4 * (high - low).max()
    distance = abs(track - centre).max(axis=1, keepdims=True)
    return centre + (track - centre) * (reach / np.maximum(distance, reach))


def _level_lines(ax: Axes, f: Callable[[Array], Any], low: Array, high: Array) -> None:
    X, Y = np.meshgrid(*np.linspace(low, high, _GRID).T)
    Z = _values(f, np.column_stack([X.ravel(), Y.ravel()])).reshape(X.shape)
    known = Z[np.isfinite(Z)]
    if not known.size:
        raise ValueError("f must take a point (x₁, x₂), but has no finite value near the runs")
    if known.min() < known.max():
        # Levels that enclose areas growing as squares are evenly spaced, however steep f is.
        levels = np.unique(np.quantile(known, np.linspace(0.06, 0.98, _LEVELS) ** 2))
        ax.contour(X, Y, Z, levels, colors="#BBBBBB", linewidths=0.7, linestyles="solid", zorder=1)
