"""`course-subgradient`: steps of shrinking length against a subgradient, on the LASSO."""

from collections.abc import Iterator

import numpy as np

from ...verdict import Measure
from ..checks.miscount import through_miscount
from ..checks.path import Step, along
from ..model import Aspect, Bug, Evidence, Fault, Function, Harm, Pool, Property
from ..runner import Runner
from ..snippet import show
from .composite import COUPLED, CompositeCall, Method, problem
from .runner import course_task

_METHOD = Method("subgradient_method", 1e-2, 1e-2, returns_best=True)
# From here the first steps lower φ and leave no entry at 0. So each point is the best so far, and
# has only one subgradient.
_FAR = (9, 8, -7)
_RULE = _METHOD.rule(_METHOD.call(COUPLED, _FAR))
_PATHS = Pool("far", tuple(_METHOD.call(COUPLED, _FAR, alpha_0=a) for a in (1.0, 0.25)))
_NOT_NORMALISED = Bug(
    "The subgradient is not scaled to length 1", "Divide it by its norm before taking the step."
)
_IGNORES_ALPHA_0 = Bug(
    "The first step does not have the length alpha_0",
    "alpha_0 may be ignored, or the steps be counted from another number.",
    Harm.OPTION,
)


def _steps(run: Runner, case: CompositeCall, count: int) -> Iterator[Step]:
    path = list(run.iterates(case, count))
    slopes = [case.A.T @ (case.A @ x - case.b) + case.lam * np.sign(x) for x in path]
    for k in range(count):
        if np.array_equal(path[k], path[k + 1]) or not path[k].all():
            return
        yield Step(k + 1, path[k], path[k + 1], slopes[k], slopes[k + 1])


def _directions(run: Runner, case: CompositeCall) -> Evidence:
    hint = "The subgradient may be taken at another point."
    for step in _steps(run, case, 3):
        yield from along(step, -step.gradient, "−subgrad(x)", "d = -oracle.subgrad(x)", hint)


def _first_length(run: Runner, case: CompositeCall) -> Evidence:
    alpha_0 = case.options["alpha_0"]
    for step in _steps(run, case, 1):
        length = float(np.linalg.norm(step.move))
        measure = Measure("relative error of the length", abs(length / alpha_0 - 1), 1e-6)
        if measure.failed:
            is_raw = np.allclose(step.move, -alpha_0 * step.gradient)
            yield Fault(
                f"The first step has the length alpha_0 = {show(alpha_0)}.",
                f"{step}, which is a length of {show(length)}.",
                f"{step.source}assert np.isclose(np.linalg.norm(new - x), alpha_0), new",
                _NOT_NORMALISED if is_raw else _IGNORES_ALPHA_0,
            )
        yield measure


def _shrinks(run: Runner, case: CompositeCall) -> Evidence:
    if len(steps := list(_steps(run, case, 4))) < 4:
        return
    first, last = (float(np.linalg.norm(step.move)) for step in steps[::3])
    measure = Measure("the fourth step over the first", last / first, 0.999)
    if measure.failed:
        yield Fault(
            "The fourth step is shorter than the first.",
            f"Their lengths are {show(last)} and {show(first)}.",
            f"{steps[3].source}assert np.linalg.norm(new - x) < 0.999 * {first!r}, new - x",
            Bug("The steps do not shrink", "Give step k the length alpha_0/√k."),
        )
    yield measure


_OWN = (
    ("direction", "Every step goes against a subgradient.", _directions),
    ("step-rule", "The first step has the length alpha_0.", _first_length),
    ("shrinks", "Later steps are shorter.", _shrinks),
)
TASK = course_task(
    "course-subgradient",
    "The course template's subgradient method, on the LASSO. Its oracle is as in "
    "course-nonsmooth-oracle.",
    (
        Function(
            _METHOD.function,
            "oracle, x_0, tolerance=1e-2, max_iter=1000, alpha_0=1, display=False, trace=False",
            "x, message, history",
            "Takes steps of shrinking length, such as alpha_0/√k, against a subgradient, until the "
            "duality gap ≤ tolerance. x is the best point seen.",
        ),
    ),
    _METHOD.properties(
        _RULE,
        # Every step here lies on the line to the minimiser, so the gap soon becomes small.
        _METHOD.call(problem(np.eye(3), [1, 2, 1.5], 0.5), (3, 4, 3.5)),
        (
            through_miscount(_RULE.witness, Property(name, Aspect.METHOD, statement, check, _PATHS))
            for name, statement, check in _OWN
        ),
    ),
)
