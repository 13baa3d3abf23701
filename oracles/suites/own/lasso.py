"""The suites for the LASSO on a solver's own terms: by a barrier, or by proximal steps."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ...conventions.learning import easy
from ...conventions.problems import Regression, loss_factor
from ...conventions.subject import Subject
from ...generators.draw import Draw
from ...generators.lasso import lasso
from ..checks.proximal_fit import first_steps, plain_fit
from ..checks.proximal_steps import NOT_SHRUNK, takes_accelerated_steps, takes_plain_steps
from ..families.lasso import exact_zero, stays_interior
from ..families.proximal import LATE_STEEP, method_properties
from ..model import Aspect, Evidence, Fault, Pool, Property, holds
from . import answers
from .answers import plain_row, row
from .linear_programs import early, unless_sound
from .runner import OwnRunner

_SCALINGS_TRIED = (
    "It solved the easy problem under none of the usual scalings of the squared error."
)
_BARRIER = (
    "Compare the gradient and Hessian of the barrier function with finite differences, and check "
    "that t grows."
)
_PROXIMAL = "A step goes to soft(y − t·Aᵀ(Ay − b), t·λ), with t at most 1/‖A‖₂²."


def barrier_properties(subject: Subject, *, stated: bool) -> list[Property]:
    """Unless it is `stated` to be a barrier method, any way of solving the LASSO will do."""
    aspect = Aspect.METHOD if stated else Aspect.ADVICE
    interior = stays_interior(_has_no_zeros, Pool("easy", easy.REGRESSIONS), aspect)
    return _properties(subject, "lasso", _BARRIER, [interior])


def proximal_properties(subject: Subject, *, accelerated: bool) -> list[Property]:
    stable, first = partial(easy.stable, subject), easy.REGRESSIONS[0]
    rows = method_properties(accelerated=accelerated, as_case=stable)
    steep = Regression(8 * first.A, 8 * first.b, 64 * first.lam, first.x)
    scale = row(
        Aspect.INVARIANCE,
        "scale",
        "It works as well when A is several times larger, or one of its columns is.",
        "The step may not be computed from L = ‖A‖₂², or backtracking may give up too soon.",
        Pool("steep", (stable(steep), stable(LATE_STEEP))),
    )
    method = [replace(prop, check=partial(_on_its_terms, prop.check)) for prop in rows]
    return _properties(subject, "proximal", _PROXIMAL, [*method, scale])


def _on_its_terms(check: Callable[..., Evidence], run: OwnRunner, case: Regression) -> Evidence:
    """The checks count steps, and in their snippets `lam` is the weight beside a factor of ½."""
    if not run.subject.takes("max_iter"):
        return
    scaled = loss_factor(run.convention.variant, len(case.b)) != 1
    of_steps = check in (takes_plain_steps, takes_accelerated_steps)
    for found in check(run, case):
        doubtful = of_steps and isinstance(found, Fault) and found.hint != NOT_SHRUNK
        if doubtful and _may_go_in_stages(run, case):
            return
        if scaled and isinstance(found, Fault):
            found = replace(found, replay=re.sub(r"\blam\b", repr(float(case.lam)), found.replay))
        yield found


def _may_go_in_stages(run: OwnRunner, case: Regression) -> bool:
    """Many solvers start from a larger λ and lower it, each stage with its own count of steps.

    Reruns then show no single steps. But unlike a barrier method such a solver makes exact zeros,
    and unlike coordinate descent it does the same whatever the order of the columns.
    """
    first = first_steps(run, case)[0]
    if plain_fit(case, first).miss.passed and np.array_equal(first.new == 0, case.x == 0):
        return False
    turned = run.subject.x(replace(case, A=case.A[:, ::-1]), max_iter=first.number)
    is_even = turned is not None and np.allclose(turned[::-1], first.new)
    return answers.is_sound(run) and is_even and not first.new.all()


def _properties(subject: Subject, family: str, hint: str, own: list[Property]) -> list[Property]:
    def drawn(kind: str, draw: Draw) -> Regression:
        problem = lasso(draw, kind=kind)
        return easy.stable(subject, Regression(problem.A, problem.b, problem.lam, problem.x))

    tall = Pool("tall", easy.both(subject, family), partial(drawn, "tall"), 4)
    first = tall.examples[0]
    zero = Regression(first.A, first.b, 2 * float(abs(first.A.T @ first.b).max()), 0 * first.x)
    mirrored = replace(first, A=0 - first.A[::-1, ::-1], b=first.b[::-1], x=0 - first.x[::-1])
    return [
        plain_row(
            Aspect.ANSWER,
            "solves",
            "It reaches the least value of the objective.",
            partial(unless_sound, f"{_SCALINGS_TRIED} {hint}"),
            tall,
        ),
        row(
            Aspect.ANSWER,
            "large-penalty",
            "It does so also when x = 0.",
            pool=Pool("zero", (zero,)),
        ),
        *answers.common(subject, family, tall, within=0.02),
        *own,
        row(
            Aspect.INVARIANCE,
            "reorder",
            "It works as well when rows and columns are reordered, and change sign.",
            "The code may assume that x ≥ 0.",
            Pool("mirrored", (mirrored,)),
        ),
        row(
            Aspect.ADVICE,
            "wide",
            "It copes with more columns than rows.",
            pool=Pool("wide", (), partial(drawn, "wide"), 2),
        ),
    ]


def _has_no_zeros(run: OwnRunner, case: Regression) -> Evidence:
    for changes, x in early(run, case):
        if x.any() and not x.all():
            yield exact_zero(x, int(changes["max_iter"]))
        yield holds("no exact zeros")
