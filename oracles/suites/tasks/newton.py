"""Newton's method, backtracking from the full step."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...generators.draw import Draw
from ...generators.smooth import smooth
from ...verdict import Measure
from ..checks.path import Step, along, steps
from ..checks.step_length import descends
from ..families import descent
from ..families.descent import DescentCase, bowl, written
from ..families.known_functions import FOR_NEWTON
from ..model import Aspect, Evidence, Fault, Pool, Property, contract_task
from ..runner import Runner
from ..snippet import show

_DIRECTION = "d = -np.linalg.solve(hess(x), grad(x))"
# On a quadratic the full step gains exactly ½ of what the slope predicts, so every Armijo constant
# up to ½ accepts a step that gains more.
_SURE_GAIN = 0.5001
_NEARLY_QUADRATIC = bowl([1], [0.1], kind="quartic")  # the full step gains 0.505


def _newton_steps(run: Runner, case: Any) -> Iterator[tuple[Step, Array]]:
    for step in steps(run, case, 5):
        yield step, -np.linalg.lstsq(case.hess(step.start), step.gradient)[0]


def follows_newton(run: Runner, case: Any) -> Evidence:
    for step, d in _newton_steps(run, case):
        yield from along(step, d, "−H⁻¹∇f", _DIRECTION, _direction_hint(case, step))


def _direction_hint(case: Any, step: Step) -> str:
    g, H = step.gradient, case.hess(step.start)
    mistakes = {
        "The step goes along −∇f: the Hessian may not be used.": g,
        "The gradient may be multiplied by the Hessian, where a system should be solved.": H @ g,
        "Only the Hessian's diagonal may be used.": g / np.diag(H),
        "The Hessian may be evaluated only at x0.": np.linalg.solve(case.hess(case.x0), g),
    }
    found = (hint for hint, d in mistakes.items() if not step.angle(-d).failed)
    return next(found, "The Hessian may be altered, or inverted wrongly, before it is used.")


def _tries_full_step(run: Runner, case: Any) -> Evidence:
    for step, d in _newton_steps(run, case):
        length = float(step.move @ d / (d @ d))
        gain = (case.f(step.start + d) - case.f(step.start)) / (step.gradient @ d)
        miss = abs(length - 1) if gain > _SURE_GAIN else length - 1
        measure = Measure("departure from the full step", miss, 1e-6)
        if not measure.failed:
            yield measure
            continue
        yield Fault(
            f"The full step, to {show(step.start + d)}, which lowers f enough."
            if gain > _SURE_GAIN
            else "The full Newton step, or a part of it.",
            f"{step}, which is {length:.6g} times the full step.",
            f"{step.source}{_DIRECTION}\nlength = (new - x) @ d / (d @ d)\n"
            + ("assert abs(length - 1)" if gain > _SURE_GAIN else "assert length - 1")
            + " < 1e-6, length",
            "A shortened step may be kept: each iteration should start again from 1."
            if step.number > 1
            else "The backtracking may not start from 1, or Armijo's constant may exceed ½.",
        )


def _one_step(run: Runner, case: Any) -> Evidence:
    x = run.x(case, max_iter=1)
    left = np.linalg.norm(case.grad(x)) / np.linalg.norm(case.grad(case.x0))
    measure = Measure("share of ‖∇f‖ left", float(left), 1e-6)
    if not measure.failed:
        yield measure
    elif any(isinstance(found, Fault) for found in _tries_full_step(run, _NEARLY_QUADRATIC)):
        # Otherwise its Armijo constant is ½, and rounding decided an exact tie.
        yield Fault(
            "One step reaches the minimiser.",
            f"It reached {show(x)}, where ‖∇f‖ is {left:.3g} times what it was.",
            "x = solve(max_iter=1).x\n"
            "assert np.linalg.norm(grad(x)) <= 1e-6 * np.linalg.norm(grad(x0)), x",
        )


def _flat(draw: Draw) -> DescentCase:
    """So little curvature far out that the full step overshoots."""
    kind = draw.choice(("hyperbola", "exponential", "log-cosh"))
    problem = smooth(draw, kind=kind, n=draw.integer(1, 3))
    return descent.case(replace(problem, A=problem.A / 64), 1e-4)


_HYPERBOLA = ("np.sum(np.sqrt(1 + x**2))", "x / np.sqrt(1 + x**2)", "np.diag((1 + x**2) ** -1.5)")
_EXPONENTIAL = ("np.sum(np.exp(x) - x)", "np.exp(x) - 1", "np.diag(np.exp(x))")
_OVERSHOOTS = (
    written(*_HYPERBOLA, [2]),  # the full step takes x to −x³
    written(*_EXPONENTIAL, [-2]),
    written(*_EXPONENTIAL, [-3, 2]),
    written(*_HYPERBOLA, [1.00001]),  # where it raises f by a hair
)
_FLAT = Pool("flat", (bowl([1], [1], kind="quartic"), *_OVERSHOOTS), _flat, 6)
_QUADRATICS = Pool(
    "quadratics",
    (bowl([1, 4], [1, 1]), bowl([[2, 1], [1, 3]], [2, -3]), bowl([1, 1e4], [100, 100], 1e-3)),
    lambda draw: descent.case(smooth(draw, kind="quadratic")),
    4,
)

TASK = contract_task(
    "newton",
    "‖∇f‖₂ ≤ tol on a strictly convex f, backtracking from the full Newton step.",
    descent.properties(
        (
            Property(
                "direction",
                Aspect.METHOD,
                "Every step goes along −H⁻¹∇f, with the Hessian H of the current point.",
                follows_newton,
                descent.PATHS,
            ),
            Property(
                "full-step",
                Aspect.METHOD,
                "Every iteration takes the full Newton step if that lowers f enough.",
                _tries_full_step,
                _FLAT,
            ),
            Property(
                "one-step",
                Aspect.METHOD,
                "It minimises a quadratic in one step.",
                _one_step,
                _QUADRATICS,
            ),
            Property(
                "descends",
                Aspect.METHOD,
                "Every step lowers f: a full step that does not is shortened.",
                descends,
                _FLAT,
            ),
        ),
        max_iter=50,
        # A quadratic would be over in one step, and show nothing of the stop test.
        rule=replace(descent.RULE, witness=bowl([1, 2, 3], [5, -4, 3], 1e-9, kind="quartic")),
        hard=_OVERSHOOTS[:3],
        classics=FOR_NEWTON,
    ),
)
