"""The points that a failure's picture shows, for the cases that can be drawn."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..conventions.errors import SolverError
from .runner import Runner

_STEPS = 12


def trail(run: Runner, case: Any) -> tuple[tuple[float, ...], ...]:
    """The first iterates on a problem in two variables, or the point returned for tetrahedra."""
    points = []
    with suppress(SolverError):
        if "point" in run.task.fields:
            points.append(run(case).array("point", 3))
        elif np.shape(getattr(case, "x0", ())) == (2,):
            for x in run.iterates(case, min(_STEPS, getattr(case, "max_iter", _STEPS))):
                if points and np.array_equal(x, points[-1]):
                    break
                points.append(x)
    return tuple(tuple(map(float, point)) for point in points)
