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
# With t·L as large as this, any search would shorten the step.
_STEEP = 64
# Ways to stop it after one step. Some loops take one step fewer than their limit.
_ONE_STEP: tuple[dict[str, float], ...] = ({"max_iter": 1}, {"max_iter": 2}, {"tol": 1e100})


def _probe(factor: float) -> Regression:
    """Centred, so that an intercept makes no difference."""
    A, b = factor * easy.REGRESSIONS[0].A, _FAR * easy.REGRESSIONS[0].b
    return replace(easy.REGRESSIONS[0], A=A - A.mean(axis=0), b=b - b.mean())


def _multiples(subject: Subject, problem: Regression, **changes: float) -> dict[Where, float]:
    """For each place that may hold x: how many times Aᵀb it is."""
    trace, down = subject.trace(problem, **changes), problem.A.T @ problem.b
    found = candidates(trace.raw, problem) if trace.returned else {}
    return {
        where: float(x @ down / (down @ down))
        for where, x in found.items()
        # An object may keep Aᵀb itself.
        if x @ down > 0.99 * np.linalg.norm(x) * np.linalg.norm(down) > _FAR**1.5
        and not np.array_equal(x, down)
    }


def fixed_multiple(subject: Subject) -> float | None:
    """The multiple of Aᵀ(b − Ax) by which it moves on the easy problems, if that is fixed."""
    if subject.takes("L"):
        return None
    flat, flatter = map(_probe, _FLAT)
    for changes in (c for c in _ONE_STEP if subject.takes(*c)):
        for where, multiple in _multiples(subject, flat, **changes).items():
            if abs(_multiples(subject, flatter, **changes).get(where, 0) / multiple - 1) > 0.01:
                continue
            steep = _probe(np.sqrt(_STEEP / multiple) / np.linalg.norm(_probe(1).A, 2))
            trace = subject.trace(steep, **changes)
            x = candidates(trace.raw, steep).get(where) if trace.returned else None
            if x is not None and steep.f(x) > 10 * steep.f(0 * x):
                return multiple
        if _multiples(subject, flat, **changes):
            break
    return None


def with_step(subject: Subject, multiple: float | None) -> Subject:
    """The step itself depends on how the solver scales its squared error."""
    if multiple is None:
        return subject
    factor = loss_factor(subject.convention.variant, len(easy.REGRESSIONS[0].b))
    return subject.with_(steps="constant", longest_step=float(f"{multiple / factor:.3g}"))
