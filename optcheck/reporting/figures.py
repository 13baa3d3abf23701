"""Pictures of failures: the solver's path beside a right one, or a pair of tetrahedra."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..atomic import write_through

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from oracles.suites import PropertyResult, SuiteResult

_Points = NDArray[np.float64]
_YOURS, _RIGHT = "your solver", "a right solver"
# Two points are told apart in a picture if they differ by this share of its width.
_VISIBLE = 0.02
# A path has arrived once its gradient, or its distance to the minimum, has fallen by this factor.
_ARRIVED = 1e-6
# The view reaches this many times as far from the minimum as the start lies.
_FAR = 10
# A wrong status, message or history is not to be seen in a path.
_UNSEEN_ASPECTS = ("claim", "interface")
# The suite's own numbers are of moderate size. A path beyond this has blown up.
_HUGE = 1e100
# A picture takes longer than a suite, and students with the same bug get the same one.
_MOST_REMEMBERED = 100
_recent: dict[tuple[int, str, str], tuple[Any, bytes | None]] = {}


def failure_picture(result: PropertyResult) -> bytes | None:
    """A PNG of the failing case, or None if no picture would explain the failure.

    Only the first of each of a suite's `groups` has a path, and only if the suite was run with
    `shrink`. Paths are not kept in JSON, so draw before the result is stored.
    """
    if (failure := result.failure) is None:
        return None
    key = id(failure.case), result.aspect, repr((failure.trail, failure.right_trail))
    if key not in _recent:
        if len(_recent) >= _MOST_REMEMBERED:
            _recent.clear()
        # The case is kept with its picture so that its id is not given to another.
        _recent[key] = failure.case, _picture(result)
    return _recent[key][1]


def _picture(result: PropertyResult) -> bytes | None:
    with np.errstate(all="ignore"):
        figure = _figure(result)
    if figure is None:
        return None
    from ..plots import save

    save(figure, png := io.BytesIO())
    return png.getvalue()


def save_figures(suite: SuiteResult, page: Path, prefix: str = "") -> dict[str, str]:
    """Write a PNG beside the page for each finding that can be drawn. Returns names by property."""
    names = {}
    for leader, *_ in suite.groups:
        if png := failure_picture(leader):
            names[leader.name] = f"{page.stem}-{prefix}{leader.name}.png"
            write_through(page.with_name(names[leader.name]), png)
    return names


def _figure(result: PropertyResult) -> Figure | None:
    if (failure := result.failure) is None:
        return None
    case, trail, right = failure.case, np.array(failure.trail), np.array(failure.right_trail)
    if hasattr(case, "Q"):
        return _tetrahedra(case, trail)
    if result.aspect in _UNSEEN_ASPECTS or len(trail) < 2 or not (abs(trail[0]) < _HUGE).all():
        return None
    minimum = _minimum(case, right)
    if not _shows_fault(trail, right, minimum, of_method=result.aspect == "method"):
        return None
    runs = ({_RIGHT: right} if len(right) else {}) | {_YOURS: trail}
    if trail.shape[1] == 2:
        from ..plots import paths

        return paths(case.f, runs, minimum=minimum, title="The first steps, over f's level lines")
    if minimum is None:
        return None
    if len(minimum) == 1:
        return _positions(runs, minimum[0], on_line=not hasattr(case, "x0"))
    return _distances(runs, minimum)


def _minimum(case: Any, right: _Points) -> _Points | None:
    if getattr(case, "x", None) is not None:
        return np.asarray(case.x, float)
    if len(right) > 1 and hasattr(case, "u0"):
        # The central path is followed until the duality gap is within tol.
        return right[-1]
    if len(right) > 1:
        first, last = (np.linalg.norm(case.gradient(x)) for x in (right[0], right[-1]))
        return right[-1] if last <= _ARRIVED * first else None
    return None


def _shows_fault(
    trail: _Points, right: _Points, minimum: _Points | None, *, of_method: bool
) -> bool:
    """A fault of the method must part the two paths. Any other must keep one from the minimum."""
    scene = np.vstack([trail[0], *right, trail[1] if minimum is None else minimum])
    least = _VISIBLE * np.ptp(scene, axis=0).max()
    if not len(right):
        # A search need not end on its best point, and twelve points do not take it far.
        return minimum is not None and not abs(trail - minimum).max(axis=1).min() <= 10 * least
    steps = np.arange(max(len(trail), len(right)))
    own, other = (path.take(steps, axis=0, mode="clip") for path in (trail, right))
    if of_method and trail.shape[1] <= 2:
        return not abs(own - other).max() <= least
    if minimum is None:
        return False
    far, near = (np.linalg.norm(path - minimum, axis=1) for path in (own, other))
    if of_method:
        # In more variables only the distance is drawn, on a logarithmic scale.
        return not (far <= 10 * np.maximum(near, _ARRIVED * near[0])).all()
    return not far[-1] <= least + 2 * near[-1]


def _tetrahedra(case: Any, trail: _Points) -> Figure:
    from ..plots import tetrahedra

    if trail.size and abs(trail).max() < 100 * abs(np.vstack([case.P, case.Q])).max():
        return tetrahedra(case.P, case.Q, point=trail[0], title="The point that was returned")
    title = "They do not meet" if case.point is None else "A common point"
    return tetrahedra(case.P, case.Q, point=case.point, title=title)


def _positions(runs: dict[str, _Points], minimum: float, *, on_line: bool) -> Figure:
    """In one variable, a path would be drawn over itself. So it is spread out step by step."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    from ..plots._style import GREY, finish, look, style

    with style():
        ax = Figure().add_subplot()
        for index, (label, run) in enumerate(runs.items()):
            x = np.where(abs(run[:, 0]) < _HUGE, run[:, 0], np.nan)
            ax.plot(np.arange(len(x)) + on_line, x, label=label, **look(index))
        ax.axhline(minimum, color=GREY, linestyle=":", label="minimum")
        # A path that flies off leaves the view, and does not flatten the other.
        reach = _FAR * (abs(runs[_YOURS][0, 0] - minimum) or 1)
        low, high = ax.get_ylim()
        ax.set_ylim(max(low, minimum - reach), min(high, minimum + reach))
        ax.set(xlabel="evaluation of f" if on_line else "step", ylabel="x")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        return finish(ax, "Where f is evaluated" if on_line else "The first steps", own=True)


def _distances(runs: dict[str, _Points], minimum: _Points) -> Figure:
    from ..plots import convergence

    errors = {label: np.linalg.norm(run - minimum, axis=1) for label, run in runs.items()}
    # Sixteen orders of rounding would squeeze the part that matters into the top of the picture.
    floor = _ARRIVED * errors[_YOURS][0]
    errors = {label: np.maximum(error, floor) for label, error in errors.items()}
    title = "The first steps, until the distance has fallen a million times"
    return convergence(errors, xlabel="step", ylabel="distance to the minimum", title=title)
