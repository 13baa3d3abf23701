"""Minimising a smooth convex f from its gradient, until ‖∇f‖₂ ≤ tol.

A line search sees only rounded values of f, which cannot show the fall ‖∇f‖²/2L of a step once it
is below ε|f|. Every tol here keeps that fall over a thousand times larger, so no right solver is
asked for more than rounding allows.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...conventions.contracts import CONTRACTS
from ...generators.classic import ClassicProblem
from ...generators.draw import Draw
from ...generators.formula import Formula
from ...generators.logistic import LogisticProblem
from ...generators.smooth import KINDS, SmoothProblem, smooth
from ...generators.spd import rotation
from ..checks.claims import (
    Check,
    never_falsely_converged,
    solves,
    starts_at_optimum,
    status_properties,
    stops_promptly,
)
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.miscount import through_miscount
from ..checks.path import counts_steps
from ..checks.rows import Rows
from ..checks.stop_rule import StopRule
from ..model import Aspect, Evidence, Hint, Pool, Property
from ..no_answer import INTEGER_INPUT
from ..runner import Runner
from . import known_functions as known
from .hints import ASSUMES_POSITIVE, ASSUMES_SCALE, RELATIVE_TO_X


@dataclass(frozen=True, eq=False)
class DescentCase:
    f: Formula
    grad: Formula
    hess: Formula
    x0: Array
    tol: float
    max_iter: int = 100
    x: Array | None = None
    """The minimiser, for pictures."""
    memory: int = 5
    """For L-BFGS."""

    gradient_source = ""

    @property
    def n(self) -> int:
        return len(self.x0)

    def gradient(self, x: Array) -> Array:
        return self.grad(x)


def case(
    problem: SmoothProblem | LogisticProblem | ClassicProblem, tol: float = 1e-6
) -> DescentCase:
    return DescentCase(problem.f, problem.grad, problem.hess, problem.x0, tol, x=problem.x)


def bowl(
    A: Any, x0: Any, tol: float = 1e-6, *, kind: str = "quadratic", x: Any = 0, offset: float = 0
) -> DescentCase:
    """A fixed case. A flat list A is the diagonal."""
    A, x0 = np.array(A, float), np.array(x0, float)
    problem = SmoothProblem(kind, np.diag(A) if A.ndim == 1 else A, x + 0 * x0, x0, offset)
    return case(problem, tol)


def written(f: str, grad: str, hess: str, x0: Any, tol: float = 1e-4) -> DescentCase:
    return DescentCase(
        Formula("x", f), Formula("x", grad), Formula("x", hess), np.array(x0, float), tol
    )


def _lookalikes(case: DescentCase, x: Array, previous: Array) -> dict[str, float]:
    g, norm = case.grad(x), np.linalg.norm
    newton = np.linalg.solve(case.hess(x), g)
    return {
        "‖∇f‖²": g @ g,
        "‖∇f‖ / ‖∇f(x0)‖": float(norm(g) / norm(case.grad(case.x0))),
        "‖∇f‖² / ‖∇f(x0)‖²": float(norm(g) / norm(case.grad(case.x0))) ** 2,
        "‖∇f‖ / ‖x0‖": float(norm(g) / norm(case.x0)),
        "the largest component of ∇f": abs(g).max(),
        "the sum of the components of |∇f|": abs(g).sum(),
        "the value of f": case.f(x),
        "the fall in f": case.f(previous) - case.f(x),
        "the length of the step": float(norm(x - previous)),
        "the length of the Newton direction": float(norm(newton)),
        "the largest component of the Newton direction": abs(newton).max(),
        "half the squared Newton decrement": g @ newton / 2,
    }


RULE = StopRule(
    CONTRACTS["gradient-descent"].stop[0],
    noise=lambda case, x: 8 * EPS * case.tol,
    source="error = lambda x: np.linalg.norm(grad(x))",
    witness=bowl([1.1, 1.3, 1.5, 1.7, 1.9, 2.3], [3, -2, 4, 1, -3, 2], 1e-9),
    lookalikes=_lookalikes,
)


def _ordinary(draw: Draw) -> DescentCase:
    return case(smooth(draw, n=draw.integer(1, 4)), draw.choice((1e-3, 1e-4)))


def _quadratic(draw: Draw) -> SmoothProblem:
    return smooth(draw, kind="quadratic", n=draw.integer(2, 3))


def _at_optimum(draw: Draw) -> DescentCase:
    problem = smooth(draw, n=draw.integer(1, 3))
    return case(replace(problem, x0=problem.x + draw.choice((0, 1e-8))), 1e-4)


def _shifted(draw: Draw) -> DescentCase:
    problem, shift = smooth(draw, n=2), draw.choice((100, -1000))
    return case(replace(problem, x=problem.x + shift, x0=problem.x0 + shift), 1e-3)


def _raised(draw: Draw) -> DescentCase:
    return case(replace(smooth(draw, n=2), offset=draw.choice((-100, 100, -1000, 1000))), 1e-3)


def _scaled(draw: Draw) -> DescentCase:
    problem, scale = _quadratic(draw), draw.choice((0.125, 64))
    return case(replace(problem, A=scale * problem.A, offset=0), scale * 1e-3)


def _rotated(draw: Draw) -> DescentCase:
    problem = _quadratic(draw)
    Q = rotation(draw, len(problem.x))
    A = Q @ problem.A @ Q.T
    return case(replace(problem, A=(A + A.T) / 2, x=Q @ problem.x, x0=Q @ problem.x0), 1e-3)


def curved(draw: Draw, least: int = 2, most: int = 4) -> DescentCase:
    """Not a quadratic, on which many different methods would take the same steps."""
    return case(smooth(draw, kind=draw.choice(KINDS[1:]), n=draw.integer(least, most)))


PATHS = Pool(
    "paths",
    (bowl([1, 3], [1, 1]), bowl([[2, 1], [1, 3]], [2, -3]), bowl([1, 2], [1, 2], kind="quartic")),
    curved,
    4,
)
GENTLE = (bowl([0.01, 0.03], [1, 1], 1e-8), bowl([0.001, 0.003], [1, 1], 1e-9))
"""The minimiser along the first ray lies at a step length of 36, and of 360."""

_ORDINARY = (
    bowl([1], [1]),
    bowl([2], [1]),
    bowl([1, 10], [0, 0], x=(1, 0.2)),
    bowl([3, 7], [0, 0], x=(1 / 3, 1 / 7)),
    bowl([[2, 1], [1, 3]], [2, -3], 1e-4, offset=-2),
    bowl([1, 2], [1, 2], 1e-4, kind="quartic", offset=3),
    case(replace(known.regression(3), lam=0.25), 1e-4),
)
_AT_OPTIMUM = Pool("at-optimum", (bowl([1], [0]), bowl([1, 2], [1, 1], x=1)), _at_optimum, 2)
_UNBOUNDED = written("np.sum(x + np.exp(x))", "1 + np.exp(x)", "np.diag(np.exp(x))", [0])
_DOMAIN = written("np.sum(9 * x - np.log(x))", "9 - 1 / x", "np.diag(x**-2)", [1, 2])
_INTEGERS = replace(bowl([2, 3], [1, 2], 1e-4, x=0.5), x0=np.array([1, 2]))
_EXTREME = (bowl([2e6, 6e6], [1, 1], 1), bowl([1, 3], [1e-6, 1e-6], 1e-12))
# Nonlinear CG takes up to a hundred steps on Rosenbrock's function.
_HALFWAY = 100


def with_budget(pool: Pool, max_iter: int) -> Pool:
    """The same cases with another limit on the steps."""

    def generate(draw: Draw) -> DescentCase:
        assert pool.generate is not None
        return replace(pool.generate(draw), max_iter=max_iter)

    examples = [replace(example, max_iter=max_iter) for example in pool.examples]
    return replace(pool, examples=examples, generate=generate if pool.generate else None)


def _finds_local_minimum(rule: StopRule, run: Runner, case: DescentCase) -> Evidence:
    """To be slow, or to end on a saddle, is bad luck and decides nothing."""
    if not run.returns(rule.witness):
        return
    answer, x = run(case), run.x(case)
    if answer.status == "max_iterations" and case.f(x) < case.f(run.x(case, max_iter=_HALFWAY)):
        return
    if not rule.measure(case, x, case.tol).passed or np.linalg.eigvalsh(case.hess(x))[0] > 0:
        yield from solves(rule, known.NOT_CONVEX)(run, case)


_solves_in_time = partial(solves, patience=2000)


def properties(
    method: tuple[Property, ...],
    *,
    max_iter: int,
    rule: StopRule = RULE,
    solved: Callable[[StopRule, Hint], Check] = _solves_in_time,
    hard: tuple[DescentCase, ...] = (),
    classics: tuple[ClassicProblem, ...] = known.FOR_MEMORY,
) -> tuple[Property, ...]:
    """A whole suite around a method's own properties. `hard` adds to the ordinary cases."""
    ordinary = with_budget(Pool("descent", _ORDINARY + hard, _ordinary, 5), max_iter)

    row = Rows(partial(solved, rule), partial(with_budget, max_iter=max_iter))
    return (
        Property(
            "solves",
            Aspect.ANSWER,
            "On a smooth convex function it reaches a point with ‖∇f‖ ≤ tol.",
            solved(rule, None),
            ordinary,
        ),
        *status_properties(rule, ordinary, PATHS),
        starts_at_optimum(rule, _AT_OPTIMUM),
        Property(
            "unbounded",
            Aspect.CLAIM,
            "It does not report 'converged' on a function that falls for ever.",
            never_falsely_converged(rule),
            Pool("unbounded", (replace(_UNBOUNDED, max_iter=5),)),
        ),
        leaves_inputs_unchanged(ordinary),
        counts_steps(rule, PATHS),
        *(through_miscount(rule.witness, prop) for prop in method),
        row(
            Aspect.INVARIANCE,
            "shift-x",
            "It works as well when the minimiser lies far from the origin.",
            RELATIVE_TO_X,
            generate=_shifted,
            count=1,
        ),
        row(
            Aspect.INVARIANCE,
            "shift-f",
            "It works as well when a constant is added to f.",
            ASSUMES_POSITIVE,
            examples=(bowl([1, 3], [1, 1], 1e-3, offset=-1000),),
            generate=_raised,
            count=1,
        ),
        row(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when f and tol are multiplied by a constant.",
            ASSUMES_SCALE,
            examples=(bowl([100, 300], [1, 1], 1e-2),),
            generate=_scaled,
            count=1,
        ),
        row(
            Aspect.INVARIANCE,
            "rotate",
            "It works as well when the axes are rotated.",
            generate=_rotated,
            count=1,
        ),
        stops_promptly(rule),
        row(
            Aspect.ADVICE,
            "integers",
            "It accepts a start of integers.",
            INTEGER_INPUT,
            examples=(_INTEGERS,),
        ),
        row(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes when f, or the distance to go, is a million times larger or smaller.",
            ASSUMES_SCALE,
            examples=_EXTREME,
        ),
        row(
            Aspect.ADVICE,
            "domain",
            "It shortens a step that lands where f is NaN.",
            "Every comparison with NaN is false. Accept a step when f falls, and shorten it "
            "otherwise; `while f(new) > f(x)` lets NaN through.",
            examples=(_DOMAIN,),
        ),
        Property(
            known.NAME,
            Aspect.ADVICE,
            known.statement(classics),
            partial(_finds_local_minimum, rule),
            with_budget(Pool(known.NAME, [case(p, 1e-4) for p in classics]), 2 * _HALFWAY),
        ),
    )
