"""Two tetrahedra in three dimensions, with a common point or a plane between them."""

from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from numpy.typing import ArrayLike

from ._series import Array, finite
from ._style import COLOURS, GREY, finish, style

_FACES = np.array(list(combinations(range(4), 3)))
_ALL_EDGES = [0, 1, 2, 3, 0, 2, 1, 3]  # A walk that covers the six edges.
_ELEVATION = 20


@style()
def tetrahedra(
    P: ArrayLike,
    Q: ArrayLike,
    *,
    point: ArrayLike | None = None,
    normal: ArrayLike | None = None,
    offset: float | None = None,
    title: str | None = None,
    ax: Any = None,
) -> Figure:
    """Draw P and Q, whose rows are vertices, with a `point` or the plane normal·v = offset.

    A plane is seen almost edge on, so that the gap shows. An `ax` needs projection="3d".
    """
    bodies = finite("P", P, (4, 3)), finite("Q", Q, (4, 3))
    if (normal is None) != (offset is None):
        raise ValueError("a plane needs both normal and offset")
    if ax is not None and ax.name != "3d":
        raise ValueError('ax must be made with projection="3d"')
    own, ax = ax is None, ax or Figure(figsize=(7.2, 5.4)).add_subplot(projection="3d")
    ax.computed_zorder = False
    ax.view_init(_ELEVATION, -60)
    shown = list(bodies)

    for V, name, colour, marker in zip(bodies, "PQ", COLOURS, "os", strict=False):
        ax.add_collection3d(Poly3DCollection(V[_FACES], facecolor=colour, alpha=0.12, linewidth=0))
        ax.plot(*V[_ALL_EDGES].T, color=colour, marker=marker, label=name)
    if normal is not None:
        direction = finite("normal", normal, (3,))
        vertices = np.vstack(bodies)
        corners = _plane(vertices, direction, float(finite("offset", offset, ())))
        ax.add_collection3d(Poly3DCollection([corners], facecolor=GREY, alpha=0.2, linewidth=0))
        ax.plot(*corners[[0, 1, 2, 3, 0]].T, "--", color=GREY, marker="", label="plane")
        ax.view_init(*_along(direction, vertices - corners.mean(axis=0)))
        shown.append(corners)
    if point is not None:
        shown.append(finite("point", point, (3,))[None])
        ax.plot(*shown[-1].T, "*", color="black", markersize=13, label="point")

    everything = np.vstack(shown)
    centre = (everything.min(axis=0) + everything.max(axis=0)) / 2
    reach = max(np.ptp(everything, axis=0).max() / 2, 1e-12 * abs(centre).max()) or 1.0
    for name, middle in zip("xyz", centre, strict=True):
        ax.set(**{f"{name}lim": (middle - reach, middle + reach), f"{name}label": name})
        axis = getattr(ax, f"{name}axis")
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 4, 5, 10]))
        axis.labelpad = 8
        axis.set_pane_color("white")
    ax.set_proj_type("ortho")
    ax.set_box_aspect((1, 1, 1), zoom=0.9)
    return finish(ax, title, own)


def _plane(vertices: Array, normal: Array, offset: float) -> Array:
    """The corners of a rectangle in the plane that covers the vertices' shadows."""
    if not normal.any():
        raise ValueError("normal must not be zero")
    normal, offset = normal / abs(normal).max(), offset / abs(normal).max()
    basis = np.linalg.svd(normal[None])[2][1:]
    shadows = vertices @ basis.T
    (left, bottom), (right, top) = shadows.min(axis=0), shadows.max(axis=0)
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
    return corners @ basis + offset * normal / (normal @ normal)


def _along(normal: Array, vertices: Array) -> tuple[float, float]:
    """The elevation and azimuth of a view that grazes the plane, and looks along no axis.

    The vertices are measured from a point of the plane. The nearer they come, the flatter the view.
    """
    normal = normal / abs(normal).max()
    normal /= np.linalg.norm(normal)
    clearance = abs(vertices @ normal).min() / (abs(vertices).max() or 1.0)
    azimuths = [turn + 90 * side for side in (-1, 0, 1, 2) for turn in range(20, 71)]
    views = np.array([(up, around) for up in (_ELEVATION, 12, 30) for around in azimuths])
    up, around = np.radians(views).T
    eyes = np.column_stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])
    return tuple(views[np.argmin(abs(abs(eyes @ normal) - min(clearance / 2, 0.08)))])
