"""Cases and properties that all solvers of the LASSO share, whatever their method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...certificates.lasso import duality_gap
from ...conventions.errors import SolverError
from ...conventions.model import Stop
from ...generators.draw import Draw
from ...generators.lasso import lasso
from ..checks.claims import OTHER_EXIT, Check, status_properties
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.miscount import TOO_FEW, TOO_MANY
from ..checks.rows import Rows
from ..checks.stop_rule import PREVIOUS_ITERATE, StopRule, stopping_mistake
from ..model import Aspect, Bug, Evidence, Fault, Hint, Pool, Property
from ..runner import Runner
from ..snippet import show
from .hints import ASSUMES_SCALE


@dataclass(frozen=True, eq=False)
class LassoCase:
    A: Array
    b: Array
    lam: float
    tol: float = 1e-5
    max_iter: int = 20
    x: Array | None = None
    """The minimiser, where a check needs it."""

    @property
    def n(self) -> int:
        return self.A.shape[1]


def given(A: Any, b: Any, lam: float, tol: float = 1e-5) -> LassoCase:
    return LassoCase(np.array(A, float), np.array(b, float), float(lam), tol)


def drawn(draw: Draw, kind: str = "tall") -> LassoCase:
    problem = lasso(draw, kind=kind)
    return LassoCase(problem.A, problem.b, problem.lam, draw.choice((1e-3, 1e-5)))


def gap(case: LassoCase, x: Array) -> float:
    return duality_gap(case.A, case.b, case.lam, x)


def _noise(case: LassoCase, x: Array) -> float:
    """The gap is a difference of terms of size ‖b‖², and μ's factor rests on Aᵀr against λ."""
    size = np.linalg.norm(case.b) + np.linalg.norm(abs(case.A) @ abs(x))
    leverage = np.linalg.norm(case.A) * np.linalg.norm(case.A @ x - case.b) / case.lam
    return float(16 * EPS * size**2 * (1 + leverage))


def _lookalikes(case: LassoCase, x: Array, previous: Array) -> dict[str, float]:
    error, r = gap(case, x), case.A @ x - case.b
    return {
        "the gap relative to ½‖b‖²": 2 * error / (case.b @ case.b),
        "the gap relative to the objective": error / (r @ r / 2 + case.lam * abs(x).sum()),
        "the length of the step": float(np.linalg.norm(x - previous)),
    }


COUPLED = given([[2, 1, 0], [1, 3, 1], [0, 1, 2], [1, 0, -1]], [3, -2, 1, 2], 1)
RULE = StopRule(
    Stop("gap"),
    noise=_noise,
    source=(
        "def error(x):  # the duality gap\n"
        "    r = A @ x - b\n"
        "    mu = r * lam / max(lam, abs(A.T @ r).max())\n"
        "    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu"
    ),
    witness=replace(COUPLED, tol=1e-9),
    lookalikes=_lookalikes,
)

_ONE_VARIABLE = given([[1]], [2], 1)


_TELLTALE = tuple(given([[1], [2], [2]], [b, 2 * b, 2 * b], 4.5) for b in (4, -4))
_WRONG_OBJECTIVES = {
    "It minimises ‖Ax − b‖² + λ‖x‖₁, without the factor ½": 3.75,
    "The squared error is divided by the number of rows": 2.5,
    "The penalty λ‖x‖₁ has no effect": 4.0,
}


@dataclass(frozen=True)
class Slips:
    """What a wrong answer in one variable says of a method. The minimiser there is 3.5."""

    minimisers: dict[str, float]
    """Each slip's title, with the x to which it leads."""
    no_sign: Bug
    """If it returns 3.5 also where the minimiser is −3.5."""
    otherwise: Bug | None = None
    max_iter: int = LassoCase.max_iter


def diagnosed(check: Check, slips: Slips, hint: Hint) -> Check:
    """`hint` serves if the solver gets a problem in one variable right."""

    def explained(run: Runner, case: LassoCase) -> Evidence:
        for evidence in check(run, case):
            if isinstance(evidence, Fault) and evidence.hint in (None, OTHER_EXIT):
                evidence = replace(evidence, hint=_slip(run, slips) or evidence.hint or hint)
            yield evidence

    return explained


def _slip(run: Runner, slips: Slips) -> Bug | None:
    try:
        x, negative = (run.x(case, max_iter=slips.max_iter)[0] for case in _TELLTALE)
    except SolverError:
        return None
    for title, minimiser in (_WRONG_OBJECTIVES | slips.minimisers).items():
        if abs(x - minimiser) < 1e-3:
            hint = (
                f"Where the minimiser is 3.5 it returns {minimiser:.3g}, which fits this: {title}."
            )
            return Bug(title, hint)
    if abs(x - 3.5) < 1e-3:
        return slips.no_sign if negative > -1e-3 else None
    return slips.otherwise


def moves_without_steps(run: Runner, case: LassoCase) -> Fault:
    """For a solver whose answer with max_iter = 0 is no starting point."""
    start, first = run.x(case, max_iter=0), run.x(case, max_iter=1)
    return Fault(
        "With max_iter = 0 it returns its starting point.",
        f"It returned x = {show(start)}, which it can only have reached by iterating.",
        f"x = solve(max_iter=0).x\nassert not np.allclose(x, {start.tolist()}), x",
        "max_iter may be ignored." if np.array_equal(start, first) else TOO_MANY,
    )


def moves_at_once(run: Runner, case: LassoCase, step: str) -> Evidence:
    """`step` says what one iteration does."""
    start = run.x(case, max_iter=0)
    if np.array_equal(start, run.x(case, max_iter=1)):
        previous = stopping_mistake(run, RULE) == PREVIOUS_ITERATE
        moves_later = not np.array_equal(start, run.x(case, max_iter=2))
        yield Fault(
            f"With max_iter = 1 it {step}.",
            f"It returned its starting point, {show(start)}.",
            "assert not np.array_equal(solve(max_iter=1).x, solve(max_iter=0).x)",
            PREVIOUS_ITERATE if previous else TOO_FEW if moves_later else None,
        )


def stays_interior(
    check: Callable[..., Evidence], pool: Pool, aspect: Aspect = Aspect.METHOD
) -> Property:
    statement = "It approaches the zeros of the minimiser from inside, as a barrier does."
    return Property("interior", aspect, statement, check, pool)


def exact_zero(x: Array, max_iter: int) -> Fault:
    return Fault(
        "No entry of x is exactly 0 on the way: the barrier makes entries small.",
        f"With max_iter = {max_iter}, it returned x = {show(x)}.",
        f"x = solve(max_iter={max_iter}).x\nassert x.all(), x",
        "Exact zeros come from thresholding, as in proximal or coordinate descent.",
    )


def _reordered(draw: Draw) -> LassoCase:
    case = drawn(draw)
    signs = 1 - 2 * draw.integers(0, 1, case.n)
    return replace(case, A=(case.A * signs)[::-1, draw.permutation(case.n)] + 0.0, b=-case.b[::-1])


def _scaled(draw: Draw) -> LassoCase:
    case, k = drawn(draw), draw.choice((16, 1 / 16))
    if draw.choice(("b", "A")) == "b":
        return replace(case, b=k * case.b, lam=k * case.lam, tol=k**2 * 1e-4)
    return replace(case, A=k * case.A, lam=k * case.lam, tol=1e-4)


TALL = Pool(
    "lasso",
    (_ONE_VARIABLE, given([[1]], [-5], 2), given(np.eye(3), [1, 2, 3], 1.5), COUPLED),
    drawn,
    4,
)
_ZERO = (given([[1]], [1], 2), given([[1, 2]], [0], 1))
_INTEGERS = LassoCase(np.array([[2, 1], [1, 3]]), np.array([3, -2]), 1)
_EXTREME = (given([[1]], [2e4], 1e4, 1e3), given([[1]], [2e-4], 1e-4, 1e-13))


def properties(
    solves: Callable[[Hint], Check],
    method: Sequence[Property],
    prepare: Callable[[Pool], Pool] = lambda pool: pool,
) -> tuple[Property, ...]:
    """The whole suite around a method's own checks. `prepare` fits the cases to the method."""
    row, tall = Rows(solves, prepare), prepare(TALL)
    short = prepare(Pool("lasso-short", (*TALL.examples, *_ZERO), drawn, 1))
    return (
        Property("solves", Aspect.ANSWER, "It reaches a duality gap of tol.", solves(None), tall),
        row(
            Aspect.ANSWER,
            "wide",
            "It does so also with more columns than rows.",
            examples=(given([[1, 2]], [3], 1),),
            generate=partial(drawn, kind="wide"),
            count=3,
        ),
        row(
            Aspect.ANSWER,
            "correlated",
            "It does so also when the columns are nearly parallel.",
            generate=partial(drawn, kind="correlated"),
            count=3,
        ),
        row(
            Aspect.ANSWER,
            "large-penalty",
            "It does so also when λ is so large that x = 0.",
            examples=_ZERO,
            generate=partial(drawn, kind="zero"),
            count=2,
        ),
        *status_properties(RULE, tall, short),
        leaves_inputs_unchanged(tall),
        *method,
        row(
            Aspect.INVARIANCE,
            "reorder",
            "It works as well when rows and columns are reordered, and change sign.",
            "The code may assume that x ≥ 0.",
            generate=_reordered,
            count=2,
        ),
        row(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when A or b changes units, with λ and tol to match.",
            ASSUMES_SCALE,
            generate=_scaled,
            count=3,
        ),
        row(
            Aspect.ADVICE,
            "integers",
            "It accepts arrays of integers.",
            "An array made like A or b holds integers too. Convert them with np.asarray(A, float).",
            examples=(_INTEGERS,),
        ),
        row(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes when b is ten thousand times larger or smaller.",
            ASSUMES_SCALE,
            examples=_EXTREME,
        ),
    )
