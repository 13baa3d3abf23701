"""L-BFGS on its own terms. It may have a memory of its own, or keep one pair more or fewer."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions.learning import easy
from ...conventions.problems import Smooth
from ...conventions.subject import Subject
from ...generators.smooth import SmoothProblem
from ..checks import limited_memory
from ..checks.limited_memory import fits, later_steps
from ..model import Aspect, Evidence, Pool, Property
from .runner import OwnRunner

# Enough to see it forget, if its memory is the usual 10.
_STEPS = 13


def _slow(subject: Subject, n: int, memory: int) -> Smooth:
    """Its curvatures are so many and so different that the method takes a dozen steps."""
    n = subject.convention.reach.variables or n
    A = np.diag(np.round(np.geomspace(0.05, 4, n), 2))
    x0 = np.round(np.resize([2.0, -1.5, 1.1], n) / np.sqrt(np.diag(A)) / np.diag(A) ** 0.25, 1)
    problem = SmoothProblem("hyperbola", A, np.zeros(n), x0)
    return replace(easy.placed(subject, problem), memory=memory)


def properties(subject: Subject) -> list[Property]:
    """The first is the one that tells it from other methods."""
    method = partial(Property, aspect=Aspect.METHOD)
    roomy = Pool("roomy", (_slow(subject, 6, 10),))
    sizes = (2, 3) if subject.takes("memory") else (10,)
    tight = Pool("tight", tuple(_slow(subject, 12, size) for size in sizes))
    found = [
        method(
            "update",
            statement="Each later direction is −H∇f, where H is the BFGS matrix of the last steps.",
            check=partial(_directions, count=4),
            pool=roomy,
        ),
        method(
            "memory",
            statement="It remembers the newest steps, and forgets the oldest.",
            check=_directions,
            pool=tight,
        ),
        method(
            "scaling",
            statement="H starts from a usual multiple of I, such as I itself or (sᵀy / yᵀy)·I.",
            check=_scaling,
            pool=roomy,
        ),
    ]
    statement = "It remembers exactly as many steps as it is told to."
    exact = Property("memory-size", Aspect.ADVICE, statement, _keeps_size, tight)
    return found + [exact] * subject.takes("memory")


def begins_as_bfgs(run: OwnRunner) -> bool:
    """Whether its second step is that of BFGS, and what it is given as memory acts as one."""
    short, long = (list(later_steps(run, _slow(run.subject, 6, size), 4)) for size in (1, 10))
    if not any(fits(path, step) and not fits([], step) for path, step in long[:1]):
        return False
    forgets = len(short) == len(long) and not np.allclose(short[-1][1].end, long[-1][1].end)
    return forgets or not run.subject.takes("memory")


def _count(run: OwnRunner, count: int = _STEPS) -> int:
    """Errors in a gradient from differences grow with each update."""
    return min(count, 5) if run.differences else count


def _size(run: OwnRunner, case: Any, count: int) -> int:
    """Of the sizes that it may have, the one that explains its steps for longest."""
    given = (case.memory, case.memory + 1, case.memory - 1)
    seen = list(later_steps(run, case, count))

    def explained(size: int) -> int:
        misfits = (k for k, (path, step) in enumerate(seen) if not fits(path[-size:], step))
        return next(misfits, len(seen))

    return max(given if run.subject.takes("memory") else range(count, 0, -1), key=explained)


def _directions(run: OwnRunner, case: Any, count: int = _STEPS) -> Evidence:
    count = _count(run, count)
    size = _size(run, case, count)
    return limited_memory.directions(run, case, size, called="its memory", count=count)


def _scaling(run: OwnRunner, case: Any) -> Evidence:
    return limited_memory.scaling(run, case, _size(run, case, 4))


def _keeps_size(run: OwnRunner, case: Any) -> Evidence:
    return limited_memory.directions(run, case, case.memory, called="its memory", count=_count(run))
