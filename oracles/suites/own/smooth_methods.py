"""Whether a smooth solver is the method that it is taken for, with a textbook's free choices."""

from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...conventions import iterates
from ...conventions.learning import easy
from ...conventions.learning.steps import FirstStep, first_step, overshooting
from ...conventions.subject import SHORT_BUDGET, Subject
from ..checks.conjugacy import turns
from ..checks.path import Step, steps
from ..checks.step_length import descends, minimises_along_ray
from ..families.ray_search import bfgs_update, starts_down_gradient
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from ..snippet import source
from ..tasks import bfgs_general, gradient_descent, newton, nonlinear_cg
from . import limited_memory, quadratic_methods
from . import smooth_cases as cases
from .runner import OwnRunner

LATER_DIRECTIONS = ("update", "conjugate")
"""A first step along −∇f is every method's. Where a suite has these, only they tell which it is."""
DIRECTIONS = ("direction", "first-step", *LATER_DIRECTIONS, "iterates")
"""The properties that tell one method from another."""


def _method(name: str, statement: str, check: Any, pool: Pool) -> Property:
    return Property(name, Aspect.METHOD, statement, check, pool)


def properties(subject: Subject, task: str) -> list[Property]:
    wide, rule = cases.wide(subject), subject.convention.variant.steps
    if task in ("conjugate-gradients", "bfgs") and (task != "bfgs" or rule in ("exact", None)):
        return quadratic_methods.properties(subject, task)
    if task == "newton":
        statement = "Every step goes along −H⁻¹∇f, with the Hessian H of the current point."
        found = [_method("direction", statement, _follows_newton, wide)]
    elif task in ("gradient-descent", "steepest-descent"):
        check = gradient_descent.follows_gradient
        found = [_method("direction", "Every step goes along −∇f.", check, wide)]
    else:
        found = _with_memory(subject, task, wide)
    searches = rule not in ("constant", None) or task in ("bfgs", "bfgs-general", "nonlinear-cg")
    if searches:
        steep = Pool("steep", (*cases.steep(subject).examples, *wide.examples))
        found.append(_method("descends", "Every step lowers f.", descends, steep))
    elif task == "lbfgs":
        # A fixed first step may only serve to get a pair, with a search in all the later ones.
        far = Pool("far", (overshooting(subject),))
        statement = "Every step after the first lowers f."
        found.append(_method("descends", statement, partial(descends, first=2), far))
    if rule == "searched" and task != "newton":
        statement = "A search that closes in on a point finds the least value on its ray."
        found.append(
            _method("search-result", statement, _uses_its_search, cases.quadratics(subject))
        )
    if task == "steepest-descent":
        found += _exact_steps(subject)
    return found


def _follows_newton(run: OwnRunner, case: Any) -> Evidence:
    """A textbook's safeguard adds μ·I to the Hessian, with a μ that vanishes at the solution."""
    found = list(newton.follows_newton(run, case))
    # In two variables, nearly every direction is that of some μ.
    if case.n > 2 and any(isinstance(item, Fault) for item in found):
        far = [_shift(step, case) for step in steps(run, case, 3)]
        near = [_shift(step, case) for step in steps(run, easy.moved_start(case, 0.01), 1)]
        if near and np.isfinite([*far, *near]).all() and near[0] < 0.1 * far[0]:
            found = [holds("a shifted Hessian")]
    yield from found


def _shift(step: Step, case: Any) -> float:
    """The μ ≥ 0 for which the step goes along −(H + μI)⁻¹∇f, or infinity if there is none."""
    H, columns = case.hess(step.start), np.column_stack([step.move, step.gradient])
    mu = max(0.0, float(np.linalg.lstsq(columns, -H @ step.move, rcond=None)[0][0]))
    direction = -np.linalg.solve(H + mu * np.eye(case.n), step.gradient)
    return np.inf if step.angle(direction).failed else mu


def _with_memory(subject: Subject, task: str, wide: Pool) -> list[Property]:
    first = _method("first-step", "The first step goes along −∇f.", starts_down_gradient, wide)
    more: list[Property] = []
    if task == "nonlinear-cg":
        statement = "Each later direction is −∇f + β·(the one before), for a known formula for β."
        later = _method("conjugate", statement, _conjugate, cases.turning(subject))
    elif task == "lbfgs":
        later, *more = limited_memory.properties(subject)
    else:
        later = bfgs_update(bfgs_general.quasi_newton_directions, wide)
    statement = "The line search looks along the line on which the step is then taken."
    search = _method("line-search", statement, _searches_its_own_line, wide)
    return [first, later, *more, *[search] * subject.takes("f", "fg", "fgh", "oracle")]


def _conjugate(run: OwnRunner, case: Any) -> Evidence:
    """Textbooks restart at different steps. Always doing so for no reason is steepest descent."""
    yield from nonlinear_cg.conjugate(run, case, restarts_freely=True)
    path = list(steps(run, case, 6))
    plain = len(path) >= 4 and not any(step.angle(-step.gradient).failed for step in path)
    if plain and not all(map(nonlinear_cg.may_restart, turns(path))):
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
                    "assert not any(np.allclose(p, x + tried) for p in points), x + tried",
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
        return [
            _method(
                "exact-steps", statement, partial(quadratic_methods.on_path, conjugate=False), pool
            )
        ]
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
