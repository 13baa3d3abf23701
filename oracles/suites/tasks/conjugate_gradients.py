"""Linear conjugate gradients, in any of its equivalent forms."""

import math
from functools import partial
from typing import Any

import numpy as np

from ...generators.draw import Draw
from ...generators.spd import spd
from ...verdict import Measure
from ..checks.claims import solves
from ..checks.conjugacy import turns
from ..checks.path import along, steps, unit
from ..checks.step_length import minimises_along_ray
from ..families import quadratic
from ..families.quadratic import PATHS, RULE, QuadraticCase, system
from ..model import Aspect, Evidence, Fault, Pool, Property, contract_task
from ..runner import Runner

# Rounding leaves cosines near 1e-13 on these well-conditioned cases, and a wrong β above 1e-2.
_COSINE = 1e-5


def starts_down_gradient(run: Runner, case: Any) -> Evidence:
    for step in steps(run, case, 1):
        if not step.angle(case.x - case.x0).failed:
            hint = "The step points at the solution: the system may be solved directly."
        elif case.x0.any() and not step.angle(case.b).failed:
            hint = "The first residual may be taken to be b, which is right only for x0 = 0."
        else:
            hint = "The residual may be computed wrongly, or scaled by a preconditioner."
        yield from along(step, -step.gradient, "b − Ax", "d = b - A @ x", hint)


def conjugate(run: Runner, case: Any) -> Evidence:
    path = list(steps(run, case, min(case.n, 9)))
    factor = np.linalg.cholesky(case.A).T
    for turn in turns(path):
        step = turn.step
        earlier = path[: step.number - 1]
        cosines = [abs(unit(factor @ step.move) @ unit(factor @ old.move)) for old in earlier]
        cosine = Measure("A-cosine between steps", float(np.max(cosines)), _COSINE)
        if not cosine.failed and not step.angle(turn.direction).failed:
            yield cosine
            continue
        if not cosine.failed:
            source = f"g = A @ x - b\np = x - solve(max_iter={step.number - 2}).x\n"
            source += "d = -g + (g @ A @ p) / (p @ A @ p) * p"
            p = earlier[-1].move
            d = -step.gradient + (step.gradient @ case.A @ p) / (p @ case.A @ p) * p
            yield from along(step, d, "the conjugate direction", source, turn.hint)
        other = int(np.argmax(cosines)) + 1
        yield Fault(
            f"Steps {other} and {step.number} are conjugate: pᵀAq = 0.",
            f"{step}, and pᵀAq / √(pᵀAp·qᵀAq) = {cosine.value:.3g}.",
            f"{step.source}p = solve(max_iter={other}).x - solve(max_iter={other - 1}).x\n"
            "q = new - x\ncosine = p @ A @ q / np.sqrt((p @ A @ p) * (q @ A @ q))\n"
            f"assert abs(cosine) < {_COSINE}, cosine",
            turn.hint,
        )


def _within_n(draw: Draw) -> QuadraticCase:
    case = quadratic.mild(draw)
    return QuadraticCase(case.A, case.b, case.x0, 1e-5, max_iter=case.n)


def _within_bound(draw: Draw) -> QuadraticCase:
    """‖rₖ‖ ≤ 2√κ·exp(−2k/√κ)·‖r₀‖. Twice the steps that this asks for allows for restarts."""
    problem = spd(draw, n=draw.choice((12, 30)), condition=400, spectrum="geometric")
    tol, root = 1e-4, math.sqrt(problem.condition)
    bound = root / 2 * math.log(2 * root * max(float(np.linalg.norm(problem.b)), 1) / tol)
    return QuadraticCase(problem.A, problem.b, 0 * problem.b, tol, 2 * math.ceil(bound))


_LONG = system(np.arange(1, 13) ** 2, 1)

TASK = contract_task(
    "conjugate-gradients",
    "‖Ax − b‖₂ ≤ tol.",
    quadratic.properties(
        (
            Property(
                "first-step",
                Aspect.METHOD,
                "The first step goes along the residual b − Ax.",
                starts_down_gradient,
                PATHS,
            ),
            Property(
                "exact-steps",
                Aspect.METHOD,
                "Every step ends where ½xᵀAx − bᵀx is least along its ray.",
                partial(minimises_along_ray, count=3, accuracy=1e-4),
                PATHS,
            ),
            Property(
                "conjugate",
                Aspect.METHOD,
                "Every step is conjugate to all the steps before it.",
                conjugate,
                Pool("conjugate", (*PATHS.examples, _LONG), PATHS.generate, 3),
            ),
            Property(
                "n-steps",
                Aspect.METHOD,
                "It solves a small, well-conditioned system in n steps.",
                solves(RULE),
                Pool("n-steps", (system([1, 3, 10], 1, max_iter=3),), _within_n, 4),
            ),
            Property(
                "rate",
                Aspect.METHOD,
                "The number of steps grows only as the square root of the condition number.",
                solves(RULE, "Conjugacy may be lost after the first few steps."),
                Pool("rate", (), _within_bound, 2),
            ),
        )
    ),
)
