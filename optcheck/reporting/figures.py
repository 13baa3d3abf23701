"""Pictures of failures: a path over level lines, or a pair of tetrahedra."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from oracles.suites import Failure, SuiteResult


def save_figures(suite: SuiteResult, page: Path, prefix: str = "") -> dict[str, str]:
    """Write a PNG beside the page for each finding that can be drawn. Returns names by property."""
    names = {}
    for leader, *_ in suite.groups:
        if leader.failure and (figure := _figure(leader.failure)):
            from ..plots import save

            names[leader.name] = f"{page.stem}-{prefix}{leader.name}.png"
            save(figure, page.with_name(names[leader.name]))
    return names


def _figure(failure: Failure) -> Figure | None:
    case, trail = failure.case, np.array(failure.trail)
    if hasattr(case, "Q"):
        from ..plots import tetrahedra

        if trail.size and abs(trail).max() < 100 * abs(np.vstack([case.P, case.Q])).max():
            return tetrahedra(case.P, case.Q, point=trail[0], title="The point that was returned")
        title = "They do not meet" if case.point is None else "A common point"
        return tetrahedra(case.P, case.Q, point=case.point, title=title)
    if len(trail) < 2 or (trail == trail[0]).all():
        return None
    from ..plots import paths

    return paths(case.f, {"your solver": trail}, minimum=case.x, title="The first steps")
