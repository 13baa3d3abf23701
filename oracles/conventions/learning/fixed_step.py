"""A proximal gradient method with a step length written into it, which suits some problems only.

Its first step on a very flat problem is the same multiple of the gradient however flat that is, and
on a steep one it overshoots. A step that is computed from A, rightly or wrongly, does not do both.
"""

from dataclasses import replace

import numpy as np

from ..problems import Regression, loss_factor
from ..subject import Subject
from . import easy
from .results import Where, candidates

# b is so large that neither the start nor the threshold shows in the first step.
_FAR = 2.0**40
# At these multiples of A, L is about 1e-3 and 1e-4, which is flat for any step that is written in.
_FLAT = (2.0**-7, 2.0**-8.5)
# With t·L as large as this, each step throws x further out.
_STEEP = 64


def _probe(factor: float) -> Regression:
    problem = easy.REGRESSIONS[0]
    return replace(problem, A=factor * problem.A, b=_FAR * problem.b)


def _multiples(subject: Subject, problem: Regression, steps: int) -> dict[Where, float]:
    """For each place that may hold x: how many times Aᵀb it is."""
    trace, down = subject.trace(problem, max_iter=steps), problem.A.T @ problem.b
    found = candidates(trace.raw, problem) if trace.returned else {}
    return {
        where: float(x @ down / (down @ down))
        for where, x in found.items()
        if x @ down > 0.99 * np.linalg.norm(x) * np.linalg.norm(down) > _FAR**1.5
    }


def fixed_multiple(subject: Subject) -> float | None:
    """The multiple of Aᵀ(b − Ax) by which it moves on the easy problems, if that is fixed."""
    if subject.takes("L") or not subject.takes("max_iter"):
        return None
    flat, flatter = map(_probe, _FLAT)
    # Some loops take one step fewer than their limit.
    for steps in (1, 2):
        if multiples := _multiples(subject, flat, steps):
            break
    later = _multiples(subject, flat, steps + 1) if multiples else {}
    # An object may hold Aᵀb itself, which does not move.
    for where, multiple in ((w, t) for w, t in multiples.items() if later.get(w, 0) > 1.2 * t):
        if abs(_multiples(subject, flatter, steps).get(where, 0) / multiple - 1) < 0.01:
            steep = _probe(np.sqrt(_STEEP / multiple) / np.linalg.norm(easy.REGRESSIONS[0].A, 2))
            trace = subject.trace(steep, max_iter=steps)
            x = candidates(trace.raw, steep).get(where) if trace.returned else None
            if x is not None and steep.f(x) > 10 * steep.f(0 * x):
                return multiple
    return None


def with_step(subject: Subject, multiple: float | None) -> Subject:
    """The step itself depends on how the solver scales its squared error."""
    if multiple is None:
        return subject
    factor = loss_factor(subject.convention.variant, len(easy.REGRESSIONS[0].b))
    return subject.with_(steps="constant", longest_step=float(f"{multiple / factor:.3g}"))
