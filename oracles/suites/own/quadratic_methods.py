"""The method of a solver that is given A and b, and so evaluates nothing that could be watched."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...conventions import places
from ...conventions.problems import Smooth
from ...conventions.subject import Subject
from ...conventions.textbook import exact_path
from ...generators.smooth import SmoothProblem
from ...verdict import Measure
from ..checks import quasi_newton
from ..checks.path import Step
from ..checks.step_length import minimises_along_ray
from ..model import Aspect, Evidence, Fault, Property, holds
from ..snippet import keywords, show, source, with_changes
from ..tasks import conjugate_gradients
from . import smooth_cases as cases
from .runner import OwnRunner

# Steps from a 1-D search stay this near the textbook's, relative to the distance to go.
_ON_PATH = 3e-3


def properties(subject: Subject, task: str) -> list[Property]:
    statement = "Wherever it is stopped, it is at an iterate of the method with exact steps."
    pool = cases.quadratics(subject)
    found = [Property("iterates", Aspect.METHOD, statement, partial(on_path, conjugate=True), pool)]
    if task == "bfgs" and subject.convention.result.hess_inv:
        statement = "The matrix that it returns is that of the BFGS update."
        found.append(Property("matrix", Aspect.METHOD, statement, _returns_bfgs_matrix, pool))
    return found


def _early_stops(run: OwnRunner, case: Any) -> Iterator[dict[str, float]]:
    yield {}
    for name, values in (("max_iter", (1, 2, 3, 4)), ("tol", (3, 1, 0.3, 0.1, 0.03, 0.01))):
        for value in values if run.subject.takes(name) else ():
            yield {name: value}


def _stopping_early(run: OwnRunner, problem: Any) -> tuple[Any, int]:
    """The problem divided by so much that a fixed, absolute tolerance ends it on the way."""
    for power in range(4, 40) if run.subject.error(problem) < 20 * _ON_PATH else ():
        x0, x = (np.ldexp(point, -power) for point in (problem.x0, problem.x))
        small = Smooth.of(SmoothProblem("quadratic", problem.A, x, x0))
        if (error := run.subject.error(small)) > 20 * _ON_PATH:
            return (small, 2**power) if error < 0.9 else (problem, 1)
    return problem, 1


def on_path(run: OwnRunner, case: Any, *, conjugate: bool) -> Evidence:
    small, k = (case, 1) if run.subject.takes("tol", "max_iter") else _stopping_early(run, case)
    for found in _on_path(run, small, conjugate=conjugate):
        if k == 1 or not isinstance(found, Fault):
            yield found
            continue
        names = [name for name in ("b", "x0") if run.subject.takes(name)]
        yield replace(
            found,
            expected=f"With {' and '.join(names)} divided by {k}: {found.expected}",
            replay="".join(f"{name} = {name} / {k}\n" for name in names) + found.replay,
        )


def _on_path(run: OwnRunner, case: Any, *, conjugate: bool) -> Evidence:
    """This needs no count of the steps, so it holds whatever the stop rule and the limit mean."""
    path, early = exact_path(case, 40, conjugate=conjugate), 0
    size = float(np.linalg.norm(case.x0 - case.x))
    # A start of its own is mostly 0, as the case has it, and sometimes b or all ones.
    others = [
        replace(case, x0=x0) for x0 in (case.b, np.ones(case.n)) if not run.subject.takes("x0")
    ]
    known = [*path, *(x for other in others for x in exact_path(other, 40, conjugate=conjugate))]
    for changes in _early_stops(run, case):
        if (x := run.subject.x(case, **changes)) is None or not np.isfinite(x).all():
            continue
        miss = Measure(
            "distance", float(min(np.linalg.norm(x - p) for p in known)) / size, _ON_PATH
        )
        if miss.failed and not (early or run.subject.takes("x0")) and _starts_elsewhere(run, case):
            return
        if miss.failed:
            yield _off_path(run, case, changes, x, path, conjugate=conjugate)
        early += case.error(x) > _ON_PATH
    if early:
        yield holds("on the method's path")
    elif case.n > 2 and _can_be_stopped(run) and run.subject.error(case, max_iter=1) < _ON_PATH:
        yield Fault(
            f"Stopped early, it is at an early iterate, such as {show(path[1])}.",
            "However early it should have stopped, it returned the solution itself.",
            "print(solve().x)",
            "The system may be solved directly.",
        )


def _can_be_stopped(run: OwnRunner) -> bool:
    """On its own terms a solver may overlook one of tol and max_iter, but not both."""
    if run.is_handout:
        return bool(run.convention.stop) or run.subject.takes("tol", "max_iter")
    return run.subject.takes("tol") and run.subject.takes("max_iter")


def _starts_elsewhere(run: OwnRunner, case: Any) -> bool:
    """A solver that takes no x0 may begin at any point, and its path is then unknown."""
    return run.subject.convention.reach.extra_steps is None and run.subject.error(case) < 1e-2


def _off_path(
    run: OwnRunner,
    case: Any,
    changes: dict[str, float],
    x: Any,
    path: list[Any],
    *,
    conjugate: bool,
) -> Fault:
    if conjugate and run.subject.convention.reach.extra_steps is not None:
        checks = (
            conjugate_gradients.starts_down_gradient(run, case),
            minimises_along_ray(run, case, count=3, accuracy=1e-3),
            conjugate_gradients.conjugate(run, case),
        )
        faults = (found for check in checks for found in check if isinstance(found, Fault))
        if fault := next(faults, None):
            return fault
    return Fault(
        f"One of the method's iterates, which begin {', '.join(map(show, path[1:4]))}.",
        with_changes(changes, f"it returned x = {show(x)}."),
        f"x = solve({keywords(changes)}).x\npath = {source(np.array(path[:12]), 7)}\n"
        f"assert np.linalg.norm(path - x, axis=1).min() "
        f"< {_ON_PATH * np.linalg.norm(case.x0 - case.x):.2g}, x",
        "The length of a step, or the direction after it, may come from a wrong formula.",
    )


def _returns_bfgs_matrix(run: OwnRunner, case: Any) -> Evidence:
    """Before or after the last update, for H or for its inverse, from I or a multiple of it."""
    points = exact_path(case, case.n, conjugate=True)
    path = [
        Step(k, x, new, case.gradient(x), case.gradient(new))
        for k, (x, new) in enumerate(pairwise(points), start=1)
    ]
    r = path[0].new_gradient - path[0].gradient
    starts = [scale * np.eye(case.n) for scale in (1, path[0].move @ r / (r @ r))]
    for changes in ({}, *[{"max_iter": 2}] * run.subject.takes("max_iter")):
        most = min(changes.get("max_iter", case.n) + 1, len(path))
        right = [quasi_newton.after(path[:k], H) for k in range(most + 1) for H in starts]
        trace = run.trace(case, **changes)
        H = places.numeric(places.at(trace.raw, run.convention.result.hess_inv or "r"))
        if H is None or H.shape != right[0].shape or not np.isfinite(H).all():
            continue
        misses = (
            np.linalg.norm(M - R) / np.linalg.norm(R) for M in (H, np.linalg.pinv(H)) for R in right
        )
        miss = Measure("relative error in H", float(min(misses)), _ON_PATH)
        if not miss.failed:
            yield miss
            continue
        wanted = quasi_newton.after(path[: int(changes.get("max_iter", case.n))], starts[0])
        yield Fault(
            f"H = {show(wanted)}, or the matrix of an earlier step.",
            with_changes(changes, f"it returned H = {show(H)}."),
            f"H = solve({keywords(changes)}).hess_inv\n"
            f"assert np.allclose(H, {source(wanted, 22)}, atol=1e-3), H",
            quasi_newton.WRONG_UPDATE,
        )
