"""The tol at which a solver is tried, and the rule by which it stops.

As tol falls, there is a value at which the solver takes one step more. Each rule on the list
predicts that value, and the solver's own rule is the one that predicts it twice.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from ..._arrays import Array
from ...generators.smooth import SmoothProblem
from .. import places, stop_rules
from ..model import Stop
from ..problems import Line
from ..subject import Subject
from ..textbook import exact_path
from . import easy

MARGIN = 0.004
"""How far above and below a predicted value tol is set. Finite differences stay well within it."""
# The error to be reached on an easy problem, and the values of tol that are tried for it.
_GOALS = {"smooth": 1e-4, "line": 1e-4, "program": 1e-6, "lasso": 1e-3, "proximal": 1e-3}
_FINER = (1, 1e-2, 1e-4, 1e-6)


def with_accuracy(subject: Subject, family: str) -> Subject:
    """The coarsest tol that gives a good answer, since a finer one may ask too much of rounding."""
    problems, reach = easy.both(subject, family), subject.convention.reach
    if subject.takes("tol"):
        trials = [subject.with_(tol=float(f"{reach.tol * factor:.1g}")) for factor in _FINER]
    elif subject.takes("max_iter") and family == "smooth":
        trials = [subject.with_(max_iter=steps) for steps in (6, 50, 1000)]
    else:
        trials = [subject]
    best, least = subject, (2, 1.0)
    for trial in trials:
        score = _score(trial, problems)
        if (score[0], 2 * score[1]) < least and score[1] < 0.3:
            best, least = trial, score
        if (score[0] and subject.takes("tol")) or score <= (0, _GOALS[family]):
            break
    # It may ask too much of rounding, or go on to its limit whatever tol is.
    unanswered = least[0] and _score(best, problems)[0]
    for changes in ({"tol": 100 * reach.tol}, {"max_iter": 60}) if unanswered else ():
        if (
            subject.takes(*changes)
            and (score := _score(subject.with_(**changes), problems)) < least
        ):
            best, least = subject.with_(**changes), score
    return best.with_(accuracy=float(f"{min(least[1], 1):.2g}"))


def _score(subject: Subject, problems: Sequence[Any]) -> tuple[int, float]:
    """On how many of the problems it gives no answer, and its greatest error on the others."""
    errors = [_error(subject, problem) for problem in problems]
    return errors.count(np.inf), max((error for error in errors if error < np.inf), default=1.0)


def _error(subject: Subject, problem: Any) -> float:
    error = subject.error(problem)
    if isinstance(problem, Line) and error < np.inf:
        # A coarse search can be lucky. Its last points show how finely it really looked.
        last = list(dict.fromkeys(float(x[0]) for _, x in subject.trace(problem).log))[-3:]
        return max(error, float(np.ptp(last or [0])) / (problem.b - problem.a) / 30)
    return error


def with_stop_rule(subject: Subject, family: str, task: str) -> Subject:
    if not subject.takes("tol"):
        return subject
    if family == "line":
        return subject.with_(stop=_interval_rule(subject))
    rules = (rule_on(subject, problem, task) for problem in long_runs(subject, family))
    found = subject.with_(stop=tuple(dict.fromkeys(filter(None, rules))))
    if len(found.convention.stop) < 2:
        return found
    slips = (slip for problem in long_runs(found, family) for slip in misses(found, problem, task))
    return found.with_(needs_both=any(slips))


@dataclass(frozen=True)
class Miss:
    """A tol at which the solver does not stop where its stop rules say."""

    tol: float
    expected: int
    taken: int
    path: Sequence[Array]


def misses(subject: Subject, problem: Any, task: str) -> Iterator[Miss | None]:
    """For each tol just beside a value that the rules turn on, None if the solver obeyed."""
    path, convention = path_of(subject, problem, task, 7), subject.convention
    combine = np.fmax if convention.needs_both else np.fmin
    values = combine.reduce(
        [[stop_rules.value(s, problem, path, k) for k in range(len(path))] for s in convention.stop]
    )
    for k, side in product(telling_steps(problem, path), (1.03, 0.97)):
        tol = float(f"{side * values[k]:.3g}")
        if not tol > 1e-8 or (abs(values / tol - 1) < 0.01).any():
            continue
        expected = next((j for j, value in enumerate(values) if value <= tol), len(path) - 1)
        taken = steps_taken(path, state(subject, problem, tol=tol))
        if taken is not None and (taken < len(path) or hasattr(problem, "hess")):
            taken = min(taken, len(path) - 1)
            yield Miss(tol, expected, taken, path) if taken != expected else None


def long_runs(subject: Subject, family: str) -> list[Any]:
    """Problems that take many steps. Of two tests, each gets to decide on one of them."""
    if family != "smooth":
        return list(easy.both(subject, family)[:1])
    bowl = easy.bowl(subject, 6, curved=True)
    if not subject.convention.variant.newton:
        # So far away, f changes by much more than x does.
        return [bowl, easy.moved_start(bowl, 1000)] if subject.takes("x0") else [bowl]
    A, x0 = bowl.hess(bowl.x), np.round(bowl.x + 4 * (bowl.x0 - bowl.x), 1)
    return [easy.placed(subject, SmoothProblem("quartic", np.round(A, 1), bowl.x, x0))]


def path_of(subject: Subject, problem: Any, task: str, count: int, **changes: float) -> list[Array]:
    """The points at which it could stop. A linear program's hold y after x."""
    fine = {"tol": 1e-9} | changes
    if hasattr(problem, "hess"):
        if subject.convention.reach.iterates or problem.A is None or task == "gradient-descent":
            return subject.iterates(problem, count, **fine)
        return exact_path(problem, count, conjugate=task != "steepest-descent")
    # Their start is their own, and a limit of 0 may mean anything, so its place is only held.
    path = [
        np.full(
            problem.n + len(getattr(problem, "y", ())) * bool(subject.convention.result.y), np.inf
        )
    ]
    for steps in range(1, count + 1) if subject.takes("max_iter") else ():
        point = state(subject, problem, **fine | {"max_iter": steps})
        if point is None or point.shape != path[0].shape or np.array_equal(point, path[-1]):
            break
        path.append(point)
    return path


def state(subject: Subject, problem: Any, **changes: float) -> Array | None:
    x, variant = subject.x(problem, **changes), subject.convention.variant
    if x is None or not (place := subject.convention.result.y):
        return x
    y = places.vector(subject.trace(problem, **changes).raw, (place,))
    sign = -1 if variant.maximises != variant.negated_y else 1
    return None if y is None or len(y) != len(problem.y) else np.append(x, sign * y)


def steps_taken(path: Sequence[Array], x: Array | None) -> int | None:
    """Which point of the path x is. One that lies beyond it counts as the path's length."""
    if x is None or len(path) < 2 or not np.isfinite(x).all():
        return None
    k = int(np.argmin([np.linalg.norm(x - point) for point in path]))
    gaps = [np.linalg.norm(path[k] - path[j]) for j in (k - 1, k + 1) if 0 <= j < len(path)]
    return k if np.linalg.norm(x - path[k]) <= 0.01 * min(gaps) else len(path)


def telling_steps(problem: Any, path: Sequence[Array]) -> list[int]:
    """Two iterates that have a successor. A barrier method must be feasible for its gap to show."""
    first = 2 if hasattr(problem, "hess") else 4
    return [k for k in (first + 1, first, first - 1) if k + 1 < len(path)][:2]


def rule_on(subject: Subject, problem: Any, task: str) -> Stop | None:
    path = path_of(subject, problem, task, 7)
    rules = list(stop_rules.listed(problem))
    if not (ends := telling_steps(problem, path)):
        return None
    for k in ends:

        def stops(tol: float, k: int = k) -> bool:
            taken = steps_taken(path, state(subject, problem, tol=tol))
            return taken is not None and taken <= k

        values = {rule: stop_rules.value(rule, problem, path, k) for rule in rules}
        turn = _turning_point(sorted(v for v in values.values() if 0 < v < np.inf), stops)
        rules = [rule for rule in rules if turn and abs(values[rule] / turn - 1) <= MARGIN]
    return next(iter(rules), None)


def _turning_point(values: list[float], stops: Callable[[float], bool]) -> float | None:
    """The value just above which it stops, and just below which it goes on."""
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if stops(values[middle] * (1 + MARGIN)) else (middle + 1, high)
    return values[low] if low < len(values) and not stops(values[low] * (1 - 2 * MARGIN)) else None


def _interval_rule(subject: Subject) -> tuple[Stop, ...]:
    """Moving the interval shortens only a relative search, and flattening f one that looks at f."""
    line = easy.LINES[0]
    p = line.problem
    moved = replace(line, problem=replace(p, a=p.a + 1000, b=p.b + 1000, centre=p.centre + 1000))
    flat = replace(line, problem=replace(p, scale=1e-4, offset=0))

    def effort(problem: Line, tol: float = max(1e-3, subject.convention.reach.tol)) -> int:
        return len(subject.trace(problem, tol=tol).log)

    if effort(line, 0.9) == effort(line):
        return ()
    if effort(flat) < 0.8 * effort(line):
        return (Stop("change in f"),)
    return (Stop("width", relative_to="x" if effort(moved) < 0.8 * effort(line) else None),)
