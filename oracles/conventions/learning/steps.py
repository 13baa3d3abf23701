"""How a smooth solver's iterates can be seen, and how it chooses the length of a step.

The first step is watched on f times several factors. A constant step is the same multiple of its
direction every time. Backtracking keeps that multiple on a flat f, and shortens it on a steep one.
An exact step is shorter in proportion as f is steeper.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..._arrays import Array
from ...generators.smooth import SmoothProblem
from .. import expressions, iterates
from ..problems import Smooth
from ..subject import SHORT_BUDGET, Subject
from ..textbook import first_direction
from . import easy

# Wide enough for finite differences, and narrow enough to tell any two methods apart.
_SAME_DIRECTION = 0.02


@dataclass(frozen=True)
class FirstStep:
    multiple: float
    """Of −∇f, or of Newton's direction."""
    trials: tuple[float, ...]
    """The other multiples that were evaluated."""
    exact: float
    """The multiple that is best on a quadratic."""

    @property
    def shrinks(self) -> bool:
        """Whether it tried ever shorter steps, and took the last."""
        tried = [*self.trials, self.multiple]
        return len(tried) > 1 and all(later < earlier for earlier, later in pairwise(tried))


def with_iterates(subject: Subject) -> Subject:
    problem = easy.bowl(subject, 4, curved=True)
    if subject.takes("max_iter"):
        subject = subject.with_(extra_steps=_extra_steps(subject, problem))
    else:
        subject = subject.with_(extra_steps=None)
    ways = {
        "gradients": subject.takes(*expressions.EVALUATED),
        "differences": subject.takes("f") and problem.n > 1,
        "path": subject.convention.result.path,
        "reruns": subject.takes("max_iter"),
    }
    for way in filter(ways.get, ways):
        path = subject.with_(iterates=way).iterates(problem, 2)
        from_start = not subject.takes("x0") or way == "reruns" or _starts(problem, path)
        # A solver that is stuck in its first search still shows its gradients.
        stuck = way == "gradients" and subject.trace(problem, budget=SHORT_BUDGET).cut
        if len(path) > 1 - stuck and from_start:
            return subject.with_(iterates=way)
        if way == "gradients" and len(path) > 2:
            # It begins with a point of its own besides x0, as a secant method does.
            break
    return subject.with_(iterates=None)


def _starts(problem: Smooth, path: list[Array]) -> bool:
    return bool(path) and bool(np.allclose(path[0], problem.x0, atol=1e-3))


def _extra_steps(subject: Subject, problem: Smooth) -> int | None:
    """The first step is known by its direction, whatever its length."""
    d = first_direction(problem, problem.x0, newton=subject.convention.variant.newton)
    for extra in (0, 1, -1, -2):
        x = subject.x(problem, max_iter=1 - extra)
        if x is not None and _is_along(x - problem.x0, d, 1e-3):
            later = subject.x(problem, max_iter=2 - extra)
            return None if later is not None and np.array_equal(x, later) else extra
    return None


def _is_along(move: Array, d: Array, angle: float = _SAME_DIRECTION) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.linalg.norm(move / np.linalg.norm(move) - d / np.linalg.norm(d)) < angle)


def first_step(subject: Subject, problem: Smooth, **changes: float) -> FirstStep | None:
    return _step(subject, problem, 1, changes)


def keeps_step(subject: Subject, problem: Smooth) -> bool | None:
    """Whether its second search starts where its first one ended, if that can be seen."""
    first, second = (_step(subject, problem, number, {}) for number in (1, 2))
    if first is None or second is None or not first.trials:
        return None
    start = max([second.multiple, *second.trials])
    return (
        True if _same(start, first.multiple) else False if _same(start, first.trials[0]) else None
    )


def _step(
    subject: Subject, problem: Smooth, number: int, changes: dict[str, float]
) -> FirstStep | None:
    path = subject.iterates(problem, number, **changes)
    if len(path) <= number:
        return None
    start, end = path[number - 1 :]
    d = first_direction(problem, start, newton=subject.convention.variant.newton)
    if not _is_along(end - start, d):
        return None
    multiple = float((end - start) @ d / (d @ d))
    points = []
    if subject.convention.reach.iterates in ("gradients", "differences") and problem.n > 1:
        points = subject.trace(problem, budget=SHORT_BUDGET, **changes).points("f", "grad")[:1500]
    trials = tuple(multiple * share for share in iterates.trials(points, start, end))
    exact = float(-problem.grad(start) @ d / (d @ problem.hess(start) @ d))
    return FirstStep(multiple, trials, exact)


def with_step_rule(subject: Subject, *, searches: bool) -> Subject:
    """`searches` says that the solver's name promises more than a constant step."""
    if subject.convention.variant.newton:
        return _with_newton_rule(subject, searches)
    # With a fine tol, the flat problems are not over before they begin.
    watched = subject.with_(tol=1e-7, max_iter=min(subject.convention.reach.max_iter, 20))
    plain, flat, flatter = (
        first_step(watched, easy.bowl(watched, factor=factor)) for factor in (1, 1 / 8, 1 / 16)
    )
    flat, flatter = flat or plain, flatter or (plain if flat else None)
    if plain is None or flat is None:
        return subject
    longest = flat.multiple if flatter and _same(flat.multiple, flatter.multiple) else None
    if flatter and flat.shrinks and flatter.shrinks and _same(flat.trials[0], flatter.trials[0]):
        # Its first try is so long that even these are steep for it.
        return subject.with_(steps="backtracking", longest_step=float(f"{flat.trials[0]:.4g}"))
    steepness = 1.37 * plain.exact / longest if longest else 1
    mild, steep = (
        first_step(watched, easy.bowl(watched, factor=float(f"{steepness * factor:.2g}")))
        for factor in (2, 7)
    )
    rule = _rule(flat, mild, steep, bounded=longest is not None)
    estimated = subject.convention.reach.iterates == "differences"
    rule = "backtracking" if searches and rule == "constant" else rule
    return subject.with_(
        steps=rule, longest_step=longest and float(f"{longest:.{3 if estimated else 7}g}")
    )


def _rule(
    flat: FirstStep, mild: FirstStep | None, steep: FirstStep | None, *, bounded: bool
) -> Any:
    if mild and steep and all(_same(step.multiple, step.exact, 0.05) for step in (mild, steep)):
        # Backtracking can land this near by chance, but not twice on such unrelated problems.
        return "exact"
    if steep is None:
        return "searched" if flat.trials else "constant" if bounded and not mild else None
    if not (flat.trials or steep.trials) and _same(flat.multiple, steep.multiple):
        return "constant"
    if bounded and not flat.trials:
        return "backtracking"
    return "searched" if flat.trials or steep.trials else None


def overshooting(subject: Subject) -> Smooth:
    """So little curvature far out that even a small part of Newton's step raises f."""
    n = subject.convention.reach.variables or 2
    longest = subject.convention.variant.longest_step or 1
    A, x0 = np.diag([1e-3, 2e-3, 3e-3][:n]) * min(longest, 1), np.array([6.0, -9.0, 7.0][:n])
    return easy.placed(subject, SmoothProblem("hyperbola", A, 0 * x0, x0 / min(longest, 1) ** 0.5))


def _with_newton_rule(subject: Subject, searches: bool) -> Subject:
    watched = subject.with_(max_iter=min(subject.convention.reach.max_iter, 20))
    near = first_step(watched, easy.bowl(watched, curved=True))
    if near is None or subject.convention.reach.quadratics_only:
        return subject
    watched = watched.with_(longest_step=float(f"{near.multiple:.3g}"))
    far = first_step(watched, overshooting(watched))
    if (near.trials or (far and far.trials)) and not subject.takes("f", "fg", "fgh", "oracle"):
        # A search that never looks at f, such as Newton's along the ray, promises no descent.
        return subject
    if near.trials and len(near.trials) > 3:
        return subject.with_(steps="searched")
    if searches or near.trials or (far and far.trials):
        longest = max([near.multiple, *near.trials])
        return subject.with_(steps="backtracking", longest_step=float(f"{longest:.3g}"))
    # A step that varies without a look at f, as 1/(1 + decrement) does, promises no descent.
    if far and not _same(near.multiple, far.multiple, 0.05):
        return subject
    digits = 7 if subject.takes("hess", "fgh") and subject.takes("grad", "fgh") else 3
    return subject.with_(steps="constant", longest_step=float(f"{near.multiple:.{digits}g}"))


def _same(first: float, second: float, share: float = 0.01) -> bool:
    return abs(first - second) <= share * abs(second)
