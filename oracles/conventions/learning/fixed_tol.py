"""The stop rule of a solver that takes no tol, and has one written into it.

On each of several problems, the step at which it stops puts that tol between two values of the
rule's measure. The rule is the first on the list for which one round number fits them all.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from ..._arrays import Array
from .. import expressions, stop_rules
from ..model import Stop
from ..problems import Smooth
from ..subject import Subject
from . import easy
from .stopping import Miss, path_of, steps_taken

_LONGEST = 120
# Far enough apart to tell a relative test from an absolute one.
_DISTANCES = (1, 0.83, 0.61, 1.37, 0.27, 0.43, 2.1, 3.7)
_ROUND = [10.0**-power for power in range(2, 11)]


def applies(subject: Subject) -> bool:
    seen = subject.convention.reach.iterates in ("gradients", "differences", "path")
    return (seen or _is_blind(subject)) and subject.takes("x0") and not subject.takes("tol")


def _is_blind(subject: Subject) -> bool:
    """Given A and b it evaluates nothing, so the textbook's iterates stand in for its own."""
    return subject.takes("b") and not subject.takes(*expressions.EVALUATED)


def problems(subject: Subject) -> list[Smooth]:
    """Their starts differ, so that the last step ends at many different distances from tol."""
    bowls = [easy.bowl(subject, n, n % 2, curved=True) for n in (5, 4)]
    # Conjugate gradients would otherwise be at the exact solution before any test is met.
    near = 17 * subject.convention.reach.tol if _is_blind(subject) else 1
    return [easy.moved_start(b, near * share) for share in _DISTANCES for b in bowls]


def whole_path(subject: Subject, problem: Smooth, task: str) -> list[Array]:
    """Its iterates up to the one that it returns, or none if they cannot all be seen."""
    x, blind = subject.x(problem), _is_blind(subject)
    path = path_of(subject.with_(iterates=None) if blind else subject, problem, task, _LONGEST)
    taken = steps_taken(path, x)
    if x is None or taken is None or (taken == len(path) and (blind or taken > _LONGEST)):
        return []
    return [*path, x] if taken == len(path) else path[: taken + 1]


def with_rule(subject: Subject, task: str) -> Subject:
    for tol in _ROUND if _is_blind(subject) else [subject.convention.reach.tol]:
        runs = []
        for problem in problems(subject.with_(tol=tol)):
            runs.append((problem, whole_path(subject, problem, task)))
            if len(runs[-1][1]) < 3:
                break
        else:
            if _is_blind(subject) and all(len(xs) > p.n for p, xs in runs):
                # It went on to the exact solution, which meets every test.
                continue
            for stop in stop_rules.listed(runs[0][0]):
                fitting = [
                    t for t in _ROUND if all(_ends(stop, p, xs, t) == len(xs) - 1 for p, xs in runs)
                ]
                if len(fitting) == 1:
                    return subject.with_(stop=(stop,), tol=fitting[0])
    return subject


def _ends(stop: Stop, problem: Any, path: Sequence[Array], tol: float) -> int:
    """The step after which the rule stops. The path's length stands for any later one."""
    values = (stop_rules.value(stop, problem, path, k) for k in range(len(path)))
    return next((k for k, value in enumerate(values) if value <= tol), len(path))


def misses(subject: Subject, problem: Smooth, task: str) -> Iterator[Miss | None]:
    """Like `stopping.misses`. A measure that lands within 1% of tol decides nothing."""
    path, stop, tol = (
        whole_path(subject, problem, task),
        subject.convention.stop[0],
        subject.convention.reach.tol,
    )
    expected = {_ends(stop, problem, path, share * tol) for share in (0.99, 1.01)}
    if path and stop.late >= 0:
        taken = len(path) - 1
        yield None if taken in expected else Miss(tol, min(expected), taken, [*path, problem.x])
