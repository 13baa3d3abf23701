"""What nonlinear conjugate gradients and BFGS share: a search along each ray, and a fast rate.

Textbooks state both with an exact search and run both with Wolfe's conditions, so either passes.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from ..checks.claims import Check, solves
from ..checks.path import along, steps
from ..checks.step_length import descends, minimises_along_ray, reaches_far_enough
from ..model import Aspect, Evidence, Pool, Property
from ..runner import Runner
from . import descent
from .descent import bowl
from .hints import AS_SLOW_AS_STEEPEST

RAYS = replace(
    descent.PATHS,
    examples=(*descent.PATHS.examples, *descent.GENTLE, bowl([1, 3], [1, 1], offset=-2)),
)
WIDE = Pool(
    "wide",
    (
        bowl([1, 3, 10], [3, 2, 1]),
        bowl([1, 2, 4, 8, 16], [5, 4, 3, 2, 1]),
        bowl([1, 2, 4, 8], [3, -2, 2, 1], kind="quartic"),
    ),
    partial(descent.curved, least=4, most=5),
    4,
)
"""In two variables there is too little room to tell one method's directions from another's."""


def starts_down_gradient(run: Runner, case: Any) -> Evidence:
    for step in steps(run, case, 1):
        yield from along(step, -step.gradient, "−∇f", "d = -grad(x)", None)


FIRST_STEP = Property(
    "first-step",
    Aspect.METHOD,
    "The first step goes along −∇f.",
    starts_down_gradient,
    descent.PATHS,
)
DESCENDS = Property("descends", Aspect.METHOD, "Every step lowers f.", descends, descent.PATHS)


def bfgs_update(check: Check, pool: Pool) -> Property:
    statement = "Each later direction is −H∇f, where H is the BFGS matrix of the steps so far."
    return Property("update", Aspect.METHOD, statement, check, pool)


def crosses_valley(max_iter: int) -> Property:
    # From this start steepest descent attains its worst rate, and needs over 4000 steps.
    valley = replace(bowl([1, 1000], [1, 0.001], 1e-4), max_iter=max_iter)
    return Property(
        "rate",
        Aspect.METHOD,
        f"It crosses a narrow valley in {max_iter} steps, where steepest descent needs thousands.",
        solves(descent.RULE, AS_SLOW_AS_STEEPEST),
        Pool("valley", (valley,)),
    )


def properties(directions: Property, *, steps_in_valley: int) -> tuple[Property, ...]:
    method = (
        FIRST_STEP,
        DESCENDS,
        directions,
        Property(
            "line-search",
            Aspect.METHOD,
            "Every step minimises f along its ray, or at least meets Wolfe's conditions.",
            reaches_far_enough,
            RAYS,
        ),
        crosses_valley(steps_in_valley),
    )
    exact = Property(
        "exact-steps",
        Aspect.ADVICE,
        "Every step ends where f is least along its ray, so that a quadratic takes n steps.",
        partial(minimises_along_ray, count=3, accuracy=0.02),
        RAYS,
    )
    return (*descent.properties(method, max_iter=100), exact)
