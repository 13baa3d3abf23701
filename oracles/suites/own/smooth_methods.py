"""Whether a smooth solver is the method that it is taken for, with a textbook's free choices."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...conventions import expressions, iterates, places
from ...conventions.learning import easy
from ...conventions.learning.steps import FirstStep, first_step
from ...conventions.problems import Smooth
from ...conventions.subject import SHORT_BUDGET, Subject
from ...conventions.textbook import exact_path
from ...generators.smooth import SmoothProblem
from ...verdict import Measure
from ..checks import quasi_newton
from ..checks.path import Step, steps
from ..checks.step_length import descends, minimises_along_ray
from ..families.ray_search import starts_down_gradient
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..snippet import keywords, show, source, with_changes
from ..tasks import bfgs_general, conjugate_gradients, gradient_descent, newton, nonlinear_cg
from . import smooth_cases as cases
from .runner import OwnRunner

# Steps from a 1-D search stay this near the textbook's, relative to the distance to go.
_ON_PATH = 3e-3
DIRECTIONS = ("direction", "first-step", "update", "conjugate", "iterates")
"""The properties that tell one method from another."""


def _method(name: str, statement: str, check: Any, pool: Pool) -> Property:
    return Property(name, Aspect.METHOD, statement, check, pool)


def properties(subject: Subject, task: str) -> list[Property]:
    wide, rule = cases.wide(subject), subject.convention.variant.steps
    if task in ("conjugate-gradients", "bfgs") and (task != "bfgs" or rule in ("exact", None)):
        return _on_quadratic(subject, task)
    if task == "newton":
        statement = "Every step goes along −H⁻¹∇f, with the Hessian H of the current point."
        found = [_method("direction", statement, newton.follows_newton, wide)]
    elif task in ("gradient-descent", "steepest-descent"):
        check = gradient_descent.follows_gradient
        found = [_method("direction", "Every step goes along −∇f.", check, wide)]
    else:
        found = _with_memory(subject, task, wide)
    searches = rule not in ("constant", None) or task in ("bfgs", "bfgs-general", "nonlinear-cg")
    if searches:
        steep = Pool("steep", (*cases.steep(subject).examples, *wide.examples))
        found.append(_method("descends", "Every step lowers f.", descends, steep))
    if rule == "searched" and task != "newton":
        statement = "A search that closes in on a point finds the least value on its ray."
        found.append(
            _method("search-result", statement, _uses_its_search, cases.quadratics(subject))
        )
    if task == "steepest-descent":
        found += _exact_steps(subject)
    return found


def _with_memory(subject: Subject, task: str, wide: Pool) -> list[Property]:
    first = _method("first-step", "The first step goes along −∇f.", starts_down_gradient, wide)
    if task == "nonlinear-cg":
        statement = "Each later direction is −∇f + β·(the one before), for a known formula for β."
        later = _method("conjugate", statement, _conjugate, wide)
    else:
        statement = "Each later direction is −H∇f, where H is the BFGS matrix of the steps so far."
        later = _method("update", statement, bfgs_general.quasi_newton_directions, wide)
    statement = "The line search looks along the line on which the step is then taken."
    search = _method("line-search", statement, _searches_its_own_line, wide)
    return [first, later, *[search] * subject.takes("f", "fg", "fgh", "oracle")]


def _conjugate(run: OwnRunner, case: Any) -> Evidence:
    """Textbooks restart at different steps, but one that always restarts is steepest descent."""
    yield from nonlinear_cg.conjugate(run, case, restarts_freely=True)
    path = list(steps(run, case, 6))
    if len(path) >= 4 and not any(step.angle(-step.gradient).failed for step in path):
        yield Fault(
            "Some direction is −∇f + β·(the one before), with β ≠ 0.",
            f"Each of the first {len(path)} steps goes along −∇f.",
            f"{path[1].source}s, d = new - x, -grad(x)\n"
            "assert s @ d < 0.9999 * np.linalg.norm(s) * np.linalg.norm(d), (s, d)",
            "β may always be zero, or the direction may not be kept from one step to the next.",
        )


def _searches_its_own_line(run: OwnRunner, case: Any) -> Evidence:
    if run.subject.convention.reach.iterates != "gradients":
        return
    log = run.trace(case, budget=SHORT_BUDGET).log
    for before, step in pairwise(steps(run, case, 3)):
        begun, ended = (_first_gradient(log, x) for x in (step.start, step.end))
        old = {x.tobytes() for _, x in log[: begun + 1]}
        tried = [x for kind, x in log[begun:ended] if kind == "f" and x.tobytes() not in old]
        if not tried or any(iterates.on_line(step.start, step.end, x) for x in tried):
            yield holds("searches its own line")
            continue
        lines = {"−∇f": -step.gradient, "the previous direction": before.move}
        for name, d in lines.items():
            if all(iterates.on_line(step.start, step.start + d, x) for x in tried):
                yield Fault(
                    f"The search for step {step.number} tries points on that step's own line.",
                    f"{step}, but its length was found by searching along {name}.",
                    f"{step.source}tried = {source(tried[0])} - x\n"
                    "off = abs(tried @ (new - x)) / np.linalg.norm(tried) / np.linalg.norm(new - x)\n"
                    "assert not any(np.allclose(p, x + tried) for p in points) or off > 0.999999",
                    f"The line search runs along {name}, and its result is used for another "
                    "direction. Work out the direction first, and search along that.",
                )


def _first_gradient(log: list[Any], point: Any) -> int:
    return next(i for i, (kind, x) in enumerate(log) if kind == "grad" and np.array_equal(x, point))


def _exact_steps(subject: Subject) -> list[Property]:
    """Many books call any descent along −∇f steepest, so a plainly different rule is no fault."""
    statement = "Every step ends where f is least along its ray."
    pool = cases.quadratics(subject)
    if not subject.convention.reach.iterates and subject.takes("A", "matvec"):
        return [_method("exact-steps", statement, partial(_on_path, conjugate=False), pool)]
    if subject.convention.variant.steps in ("constant", "backtracking"):
        check = partial(minimises_along_ray, count=1, accuracy=0.02)
        return [Property("exact-steps", Aspect.ADVICE, statement, check, pool)]
    return [_method("exact-steps", statement, _means_to_be_exact, pool)]


def _means_to_be_exact(run: OwnRunner, case: Any) -> Evidence:
    step = first_step(run.subject, case)
    if step is None:
        return
    exact = partial(minimises_along_ray, run, case, count=3, accuracy=0.15)
    if abs(step.multiple / step.exact - 1) < 0.05:
        yield from exact() if not step.trials else [holds("an exact step")]
    elif _has_wrong_formula(run):
        yield from minimises_along_ray(run, case, count=1, accuracy=0.02)


def _uses_its_search(run: OwnRunner, case: Any) -> Evidence:
    if step := first_step(run.subject, case):
        if _wastes_its_search(step):
            yield from minimises_along_ray(run, case, count=1, accuracy=0.02)
        yield holds("uses its search")


def _wastes_its_search(step: FirstStep) -> bool:
    """It gains under half of what it had seen possible, or pins down a point that is no minimum.

    Backtracking does neither, and Wolfe's conditions are met after a few trials.
    """

    def gain(t: float) -> float:
        return t * (2 * step.exact - t)

    if len(step.trials) < 8:
        return False
    ratios = np.divide(step.trials[1:], step.trials[:-1])
    best, shares = max(map(gain, step.trials)), np.divide(step.trials, step.multiple)
    pinned = (abs(shares - 1) < 1e-3).sum() >= 3 and shares.min() < 0.9 and shares.max() > 1.1
    astray = pinned and abs(step.multiple / step.exact - 1) > 0.05
    return bool(np.ptp(ratios) > 1e-6 and (gain(step.multiple) < best / 2 or astray))


def _has_wrong_formula(run: OwnRunner) -> bool:
    """With no trial points, it misses the minimum by one factor however f is scaled."""
    found = [first_step(run.subject, easy.bowl(run.subject, factor=k)) for k in (1, 3)]
    shares = [step.multiple / step.exact for step in found if step and not step.trials]
    return len(shares) == 2 and abs(shares[0] / shares[1] - 1) < 0.01


def _on_quadratic(subject: Subject, task: str) -> list[Property]:
    statement = "Wherever it is stopped, it is at an iterate of the method with exact steps."
    pool = cases.quadratics(subject)
    found = [_method("iterates", statement, partial(_on_path, conjugate=True), pool)]
    if task == "bfgs" and subject.convention.result.hess_inv:
        statement = "The matrix that it returns is that of the BFGS update."
        found.append(_method("matrix", statement, _returns_bfgs_matrix, pool))
    return found


def _early_stops(run: OwnRunner, case: Any) -> Iterator[dict[str, float]]:
    yield {}
    if run.subject.takes("max_iter"):
        yield from ({"max_iter": steps} for steps in range(1, 5))
    if run.subject.takes("tol"):
        yield from ({"tol": tol} for tol in (3, 1, 0.3, 0.1, 0.03, 0.01))


def _stopping_early(run: OwnRunner, case: Any) -> Any:
    """The same problem in units so small that a fixed, absolute tolerance ends it on the way."""
    for power in range(4, 40, 2):
        x0, x = (np.ldexp(point, -power) for point in (case.x0, case.x))
        small = Smooth.of(SmoothProblem("quadratic", case.A, x, x0))
        if (error := run.subject.error(small)) > 3 * _ON_PATH:
            return small if error < 0.5 else None
    return None


def _on_path(run: OwnRunner, case: Any, *, conjugate: bool) -> Evidence:
    """This needs no count of the steps, so it holds whatever the stop rule and the limit mean."""
    if not run.subject.takes("tol", "max_iter") and (case := _stopping_early(run, case)) is None:
        return
    path, early = exact_path(case, 40, conjugate=conjugate), 0
    size = np.linalg.norm(case.x0 - case.x)
    # A start of its own is mostly 0, as the case has it, and sometimes b or all ones.
    others = [
        replace(case, x0=x0) for x0 in (case.b, np.ones(case.n)) if not run.subject.takes("x0")
    ]
    known = [*path, *(x for other in others for x in exact_path(other, 40, conjugate=conjugate))]
    for changes in _early_stops(run, case):
        if (x := run.subject.x(case, **changes)) is None or not np.isfinite(x).all():
            continue
        miss = Measure("distance", min(np.linalg.norm(x - p) for p in known) / size, _ON_PATH)
        if miss.failed and not (early or run.subject.takes("x0")) and _starts_elsewhere(run, case):
            return
        if miss.failed:
            yield _off_path(run, case, changes, x, path, conjugate=conjugate)
        early += case.error(x) > _ON_PATH
    if early:
        yield holds("on the method's path")
    elif (
        conjugate
        and case.n > 2
        and run.subject.takes("max_iter")
        and run.subject.x(case) is not None
    ):
        if run.subject.x(case, max_iter=1) is not None and run.subject.takes("tol"):
            yield Fault(
                f"One step ends at {show(path[1])}.",
                "With max_iter = 1, and with a coarse tol, it returned the exact solution.",
                f"x = solve(max_iter=1).x\nassert not np.allclose(x, {source(case.x)}), x",
                "The system may be solved directly.",
            )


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
        f"assert np.linalg.norm(path - x, axis=1).min() < {_ON_PATH * np.linalg.norm(case.x0 - case.x):.2g}, x",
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


def evaluates(subject: Subject) -> bool:
    return subject.takes(*expressions.EVALUATED)
