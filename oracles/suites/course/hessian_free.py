"""`course-hessian-free`: Newton's method, with each system solved roughly by conjugate gradients.

A direction d is good enough once ‖Hd + ∇f‖ ≤ η‖∇f‖. With η = min(½, √‖∇f‖) the systems are solved
ever more closely, and convergence is superlinear (Nocedal and Wright, Numerical Optimization, 7.1).
Any other η that is at most ½ and converges as fast passes too.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions.errors import SolverError, SolverHang
from ...verdict import Measure
from ..checks.claims import solves
from ..checks.path import steps
from ..checks.rows import each
from ..families import descent
from ..families.descent import bowl, written
from ..model import Aspect, Bug, Evidence, Fault, Function, Pool, Property, by_aspect
from ..runner import Runner
from ..snippet import show
from . import line_search, smooth
from .cases import OracleCall, oracle_call
from .runner import about, course_task

_NAME = "hessian_free_newton"
_LARGEST_ETA = 0.5
_call = partial(oracle_call, _NAME)
_searching = partial(smooth.searching, _NAME)
_RULE = smooth.stop_rule(_call(bowl([1, 2, 3], [5, -4, 3], kind="quartic")))
_FORMS_HESSIAN = Bug(
    "It asks for the whole Hessian",
    "Give conjugate gradients the function v ↦ oracle.hess_vec(x, v), and never call oracle.hess.",
)
_SOLVED_AT_START = Bug(
    "It fails when −∇f already solves Newton's system",
    "Conjugate gradients may take a step before they test the residual, and so divide 0 by 0.",
)


@dataclass(frozen=True, eq=False)
class _WithoutHess(OracleCall):
    @property
    def arguments(self) -> dict[str, Any]:
        formulas = {"func": self.f, "grad": self.grad, "hidden_hess": self.hess}
        return {"oracle": formulas, "x_0": self.x0}


def _solves_roughly(run: Runner, case: Any) -> Evidence:
    """The step is scaled to fit best, so this holds whatever the line search does."""
    for step in steps(run, case, 3):
        g, image = step.gradient, case.hess(step.start) @ step.move
        left = np.linalg.norm(max(-g @ image, 0) / (image @ image) * image + g) / np.linalg.norm(g)
        measure = Measure("share of the residual left", float(left), _LARGEST_ETA * (1 + 1e-6))
        if measure.failed:
            yield Fault(
                f"Step {step.number} is a positive multiple of a d with ‖Hd + ∇f‖ ≤ ½‖∇f‖.",
                f"{step}, and its best multiple leaves {left:.3g} of ‖∇f‖.",
                f"{step.source}g, image = grad(x), oracle.hess_vec(x, new - x)\n"
                "residual = max(-g @ image, 0) / (image @ image) * image + g\n"
                "assert not image.any() or residual @ residual <= g @ g / 4, residual",
                _direction_hint(case, step),
            )
        yield measure


def _direction_hint(case: Any, step: Any) -> str:
    if not step.angle(-step.gradient).failed:
        return "The step goes along −∇f: the result of conjugate gradients may not be used."
    if step.move @ step.gradient > 0:
        return "The step goes uphill. The system is Hd = −∇f."
    if step.number > 1:
        return "hess_vec may be taken at an earlier point, or η may exceed ½."
    return "Conjugate gradients may be wrong or stop too soon, or η may exceed ½."


def _constant(run: Runner, case: Any) -> Evidence:
    c = case.options["line_search_options"]["c"]
    for step in steps(run, case, 2):
        residual = case.hess(step.start) @ step.move / c + step.gradient
        left = float(np.linalg.norm(residual) / np.linalg.norm(step.gradient))
        measure = Measure("share of the residual left", left, _LARGEST_ETA * (1 + 1e-6))
        if measure.failed:
            yield Fault(
                f"With c = {show(c)}, step {step.number} is c·d, where ‖Hd + ∇f‖ ≤ ½‖∇f‖.",
                f"{step}, and that over c leaves {left:.3g} of ‖∇f‖.",
                f"{step.source}residual = oracle.hess_vec(x, (new - x) / {c!r}) + grad(x)\n"
                "assert np.linalg.norm(residual) <= 0.5 * np.linalg.norm(grad(x)), residual",
                "The line search may not be given line_search_options."
                if step.number == 1
                else _direction_hint(case, step),
            )
        yield measure


def _on_special_case(bug: Bug, run: Runner, case: Any) -> Evidence:
    """If it solves the witness, then failing here shows this bug."""
    if not run.returns(_RULE.witness, tol=1e-8) or not run(_RULE.witness, tol=1e-8).converged:
        return
    try:
        for found in solves(_RULE)(run, case):
            yield replace(found, hint=bug) if isinstance(found, Fault) else found
    except SolverError as error:
        fault = run.explain(case, error, Aspect.CLAIM)
        is_other = bug is _FORMS_HESSIAN and isinstance(error, SolverHang)
        yield fault if is_other else replace(fault, hint=bug)


def _unless_solved_at_start(prop: Property) -> Property:
    """Where H∇f = ∇f, conjugate gradients have nothing to do. That has a check of its own."""

    def check(run: Runner, case: Any) -> Evidence:
        x = np.asarray(case.x0, float)
        g = case.grad(x)
        if not (g.any() and np.array_equal(case.hess(x) @ g, g)):
            yield from prop.check(run, case)

    return replace(prop, check=check)


# So uneven that −∇f and the first steps of conjugate gradients are far from Newton's direction.
_UNEVEN = (
    bowl([1, 30], [10, 1]),
    bowl([1.5, 10, 100, 1000], [100, 10, 1, 0.1]),
    bowl([0.1, 0.2, 0.3], [4, -1, 0.3], kind="quartic"),
)
# Each iteration of conjugate gradients gains little here, so η decides the rate. From this start
# η = min(½, √‖∇f‖) takes at most 9 steps to this tolerance, and η = ½ takes 27 or more.
_SPECTRUM = np.linspace(1.5, 45, 30)
_SLOW = replace(
    _searching(bowl(_SPECTRUM, 0.125 / _SPECTRUM), "Constant", c=1.0), tol=1e-20, max_iter=15
)
_QUARTIC = bowl([1, 2], [1, 2], kind="quartic")
_OVERSHOOT = written("np.sum(np.exp(x) - x)", "np.exp(x) - 1", "np.diag(np.exp(x))", [-2, -3])
_GENERAL = smooth.properties(
    _RULE,
    (
        Property(
            "direction",
            Aspect.METHOD,
            "Every step is a positive multiple of a d with ‖Hd + ∇f‖ ≤ ½‖∇f‖.",
            _solves_roughly,
            each(_call)(Pool("uneven", _UNEVEN, descent.curved, 3)),
        ),
        Property(
            "constant",
            Aspect.METHOD,
            "With the method 'Constant', every step is c·d.",
            _constant,
            Pool("constant", tuple(_searching(_QUARTIC, "Constant", c=c) for c in (1.0, 0.25))),
        ),
        line_search.armijo_property(
            Pool(
                "armijo",
                (_searching(_OVERSHOOT, "Armijo", c1=0.3), _searching(_QUARTIC, "Armijo", c1=0.7)),
            )
        ),
        Property(
            "forcing",
            Aspect.METHOD,
            "The systems are solved more closely as ∇f falls, as by η = min(½, √‖∇f‖).",
            solves(_RULE, "The tolerance of conjugate gradients may not fall with ‖∇f‖."),
            Pool("forcing", (_SLOW,)),
        ),
    ),
    searches=(
        _searching(_QUARTIC, "Constant", c=1.0),
        _searching(_OVERSHOOT, "Armijo", c1=0.25),
        _searching(_OVERSHOOT, "Wolfe", c1=1e-3, c2=0.5),
    ),
    tolerance=1e-4,
)
_SPECIAL = (
    Property(
        "no-hessian",
        Aspect.METHOD,
        "It uses the Hessian only through oracle.hess_vec.",
        partial(_on_special_case, _FORMS_HESSIAN),
        Pool("no-hess", (_WithoutHess(**vars(_call(_QUARTIC))),)),
    ),
    Property(
        "solved-system",
        Aspect.CLAIM,
        "It works when −∇f is already Newton's direction.",
        partial(_on_special_case, _SOLVED_AT_START),
        Pool("identity", (_call(bowl([1, 1], [1, 2])),)),
    ),
)

TASK = course_task(
    "course-hessian-free",
    "The course template's Hessian-free Newton method. An oracle and line_search_options are as in "
    "course-descent, and the oracle has hess_vec(x, v).",
    (
        Function(
            _NAME,
            "oracle, x_0, tolerance=1e-4, max_iter=500, line_search_options=None, display=False, "
            "trace=False",
            "x, message, history",
            "Steps along a d with ‖Hd + ∇f‖ ≤ min(½, √‖∇f‖)·‖∇f‖, found by conjugate gradients, "
            "until ‖∇f‖² ≤ tolerance·‖∇f(x_0)‖².",
        ),
    ),
    by_aspect([*map(_unless_solved_at_start, _GENERAL), *about(_NAME, _SPECIAL)]),
)
