"""The easy problems from which a line search's convention is learnt."""

from dataclasses import replace

import numpy as np

from ...generators.smooth import SmoothProblem
from ..rays import Ray, downhill
from ..subject import Subject
from ..watching import Trace

# Evaluations in one experiment. Backtracking by 0.9 has long arrived by then.
_BUDGET = 600
# f is negative throughout, so that no value of it is taken for a step.
_BOWLS = tuple(
    SmoothProblem("quadratic", np.diag(A), np.array([0.37, -0.83]), np.array([1.7, 0.4]), -60.25)
    for A in ([7.3, 19.1], [0.83, 1.13])
)
DOWNHILL = tuple(downhill(bowl.f, bowl.grad, bowl.x0) for bowl in _BOWLS)
"""The first trial is far too long on one, and about right on the other."""
_OBLIQUE = tuple(replace(ray, d=ray.d * (1, 0.9)) for ray in DOWNHILL)


def run_along(subject: Subject, ray: Ray) -> tuple[Trace, list[float]]:
    """The run, and the steps that it tried."""
    trace = subject.trace(ray, budget=_BUDGET)
    return trace, ray.steps_to(trace.visited)


def easy_rays(subject: Subject) -> tuple[Ray, ...]:
    return _OBLIQUE if subject.takes("d") else DOWNHILL
