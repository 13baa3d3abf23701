"""LASSO by a log barrier, with any start, t₀, γ and inner stop rule."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...certificates.lasso import duality_gap
from ...conventions.contracts import CONTRACTS
from ...conventions.errors import SolverError
from ...generators.draw import Draw
from ...generators.lasso import lasso
from ..checks.claims import OTHER_EXIT, solves, status_properties
from ..checks.inputs import leaves_inputs_unchanged
from ..checks.miscount import TOO_FEW, TOO_MANY
from ..checks.path import keeps_moving
from ..checks.rows import Rows
from ..checks.stop_rule import PREVIOUS_ITERATE, StopRule, stopping_mistake
from ..families.hints import ASSUMES_SCALE
from ..model import Aspect, Bug, Evidence, Fault, Hint, Pool, Property, contract_task, holds
from ..runner import Runner
from ..snippet import show


@dataclass(frozen=True, eq=False)
class LassoCase:
    A: Array
    b: Array
    lam: float
    tol: float = 1e-5
    max_iter: int = 20

    @property
    def n(self) -> int:
        return self.A.shape[1]


def _case(A: Any, b: Any, lam: float, tol: float = 1e-5) -> LassoCase:
    return LassoCase(np.array(A, float), np.array(b, float), float(lam), tol)


def _drawn(draw: Draw, kind: str = "tall") -> LassoCase:
    problem = lasso(draw, kind=kind)
    return LassoCase(problem.A, problem.b, problem.lam, draw.choice((1e-3, 1e-5)))


def _gap(case: LassoCase, x: Array) -> float:
    return duality_gap(case.A, case.b, case.lam, x)


def _noise(case: LassoCase, x: Array) -> float:
    """The gap is a difference of terms of size ‖b‖², and μ's factor rests on Aᵀr against λ."""
    size = np.linalg.norm(case.b) + np.linalg.norm(abs(case.A) @ abs(x))
    leverage = np.linalg.norm(case.A) * np.linalg.norm(case.A @ x - case.b) / case.lam
    return float(16 * EPS * size**2 * (1 + leverage))


def _lookalikes(case: LassoCase, x: Array, previous: Array) -> dict[str, float]:
    gap, r = _gap(case, x), case.A @ x - case.b
    return {
        "the gap relative to ½‖b‖²": 2 * gap / (case.b @ case.b),
        "the gap relative to the objective": gap / (r @ r / 2 + case.lam * abs(x).sum()),
        "the length of the step": float(np.linalg.norm(x - previous)),
    }


_COUPLED = _case([[2, 1, 0], [1, 3, 1], [0, 1, 2], [1, 0, -1]], [3, -2, 1, 2], 1)
RULE = StopRule(
    CONTRACTS["lasso"].stop[0],
    noise=_noise,
    source=(
        "def error(x):  # the duality gap\n"
        "    r = A @ x - b\n"
        "    mu = r * lam / max(lam, abs(A.T @ r).max())\n"
        "    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu"
    ),
    witness=replace(_COUPLED, tol=1e-9),
    lookalikes=_lookalikes,
)

_ONE_VARIABLE = _case([[1]], [2], 1)


def _solves(hint: Hint, run: Runner, case: LassoCase) -> Evidence:
    for evidence in solves(RULE, patience=400)(run, case):
        if isinstance(evidence, Fault) and evidence.hint in (None, OTHER_EXIT):
            evidence = replace(evidence, hint=_wrong_problem(run) or evidence.hint or hint)
        yield evidence


def _wrong_problem(run: Runner) -> Bug | None:
    """The minimiser is 3.5 here, and each wrong objective has another of its own."""
    try:
        x, negative = (run.x(case)[0] for case in _TELLTALE)
    except SolverError:
        return None
    mistakes = {
        "It minimises ‖Ax − b‖² + λ‖x‖₁, without the factor ½": 3.75,
        "The squared error is divided by the number of rows": 2.5,
        "λ is left out of the barrier function": 35 / 9,
        "The penalty λ‖x‖₁ has no effect": 4,
    }
    for title, minimiser in mistakes.items():
        if abs(x - minimiser) < 1e-3:
            hint = (
                f"Where the minimiser is 3.5 it returns {minimiser:.3g}, which fits this: {title}."
            )
            return Bug(title, hint)
    if abs(x - 3.5) < 1e-3:
        bound = Bug("It returns the bound u in place of x", "It may return the bound u, or |x|.")
        return bound if abs(negative - x) < 1e-3 else None
    return Bug(
        "It does not minimise the barrier function",
        "It misses the minimiser even in one variable. Compare the gradient and Hessian of the "
        "barrier function with finite differences, and check that t grows.",
    )


_TELLTALE = tuple(_case([[1], [2], [2]], [b, 2 * b, 2 * b], 4.5) for b in (4, -4))


def _counts_outer_steps(run: Runner, case: LassoCase) -> Evidence:
    start, first = run.x(case, max_iter=0), run.x(case, max_iter=1)
    if _gap(case, start) <= case.tol or _is_centred(case, start):
        yield Fault(
            "With max_iter = 0 it returns its starting point.",
            f"It returned x = {show(start)}, which it can only have reached by iterating.",
            f"x = solve(max_iter=0).x\nassert not np.allclose(x, {start.tolist()}), x",
            "max_iter may be ignored." if np.array_equal(start, first) else TOO_MANY,
        )
    if np.array_equal(start, first):
        previous = stopping_mistake(run, RULE) == PREVIOUS_ITERATE
        moves_later = not np.array_equal(start, run.x(case, max_iter=2))
        yield Fault(
            "With max_iter = 1 it centres once, and so moves.",
            f"It returned its starting point, {show(start)}.",
            "assert not np.array_equal(solve(max_iter=1).x, solve(max_iter=0).x)",
            PREVIOUS_ITERATE if previous else TOO_FEW if moves_later else None,
        )
    coarse, fine = (_gap(case, run.x(case, tol=tol, max_iter=1)) for tol in (1e-2, 1e-6))
    if fine <= 1e-6 < coarse <= 1e-2:
        yield Fault(
            "With max_iter = 1 it centres once, at its first t.",
            f"It reached a gap of {coarse:.2g} for tol = 0.01, and of {fine:.2g} for tol = 1e-06.",
            f"{RULE.source}\ngaps = [error(solve(tol=t, max_iter=1).x) for t in (1e-2, 1e-6)]\n"
            "assert not gaps[1] <= 1e-6 < gaps[0], gaps",
            "The outer steps may not be counted.",
        )
    yield from keeps_moving(RULE, run, case)


def _is_centred(case: LassoCase, x: Array) -> bool:
    """On the central path, t·xⱼ·(λ² − gⱼ²) = −2gⱼ for g = Aᵀ(Ax − b), with one t for every j."""
    g = case.A.T @ (case.A @ x - case.b)
    t = -2 * g / (x * (case.lam**2 - g**2))
    return bool(np.isfinite(t).all() and t.min() > 1e-6 and t.max() < 1.2 * t.min())


def _stays_interior(run: Runner, case: LassoCase) -> Evidence:
    """One coordinate of the minimiser is zero here, which a barrier only ever approaches."""
    for steps in (1, 2):
        x = run.x(case, max_iter=steps)
        # A final answer may be tidied, by rounding small entries or solving on the support.
        if x.any() and not x.all() and _gap(case, x) > case.tol:
            yield Fault(
                "No entry of x is exactly 0 on the way: the barrier makes entries small.",
                f"With max_iter = {steps}, it returned x = {show(x)}.",
                f"x = solve(max_iter={steps}).x\nassert x.all(), x",
                "Exact zeros come from thresholding, as in proximal or coordinate descent.",
            )
    yield holds("no exact zeros")


def _reordered(draw: Draw) -> LassoCase:
    case = _drawn(draw)
    signs = 1 - 2 * draw.integers(0, 1, case.n)
    return replace(case, A=(case.A * signs)[::-1, draw.permutation(case.n)] + 0.0, b=-case.b[::-1])


def _scaled(draw: Draw) -> LassoCase:
    case, k = _drawn(draw), draw.choice((16, 1 / 16))
    if draw.choice(("b", "A")) == "b":
        return replace(case, b=k * case.b, lam=k * case.lam, tol=k**2 * 1e-4)
    return replace(case, A=k * case.A, lam=k * case.lam, tol=1e-4)


_TALL = Pool(
    "lasso",
    (_ONE_VARIABLE, _case([[1]], [-5], 2), _case(np.eye(3), [1, 2, 3], 1.5), _COUPLED),
    _drawn,
    4,
)
_SPARSE = (replace(_COUPLED, lam=3.0), _case([[1, 0.5], [0, 1]], [3, -1], 1))
_ZERO = (_case([[1]], [1], 2), _case([[1, 2]], [0], 1))
_INTEGERS = LassoCase(np.array([[2, 1], [1, 3]]), np.array([3, -2]), 1)
_EXTREME = (_case([[1]], [2e4], 1e4, 1e3), _case([[1]], [2e-4], 1e-4, 1e-13))


_row = Rows(lambda hint: partial(_solves, hint))

TASK = contract_task(
    "lasso",
    "Minimises ½‖Ax − b‖² + lam·‖x‖₁ to a duality gap of tol; max_iter counts outer steps.",
    (
        Property(
            "solves",
            Aspect.ANSWER,
            "It reaches a duality gap of tol.",
            partial(_solves, None),
            _TALL,
        ),
        _row(
            Aspect.ANSWER,
            "wide",
            "It does so also with more columns than rows.",
            examples=(_case([[1, 2]], [3], 1),),
            generate=partial(_drawn, kind="wide"),
            count=3,
        ),
        _row(
            Aspect.ANSWER,
            "correlated",
            "It does so also when the columns are nearly parallel.",
            generate=partial(_drawn, kind="correlated"),
            count=3,
        ),
        _row(
            Aspect.ANSWER,
            "large-penalty",
            "It does so also when λ is so large that x = 0.",
            examples=_ZERO,
            generate=partial(_drawn, kind="zero"),
            count=2,
        ),
        *status_properties(RULE, _TALL, Pool("lasso-short", (*_TALL.examples, *_ZERO), _drawn, 1)),
        leaves_inputs_unchanged(_TALL),
        Property(
            "step-count",
            Aspect.METHOD,
            "One iteration is one centring: max_iter = 0 returns the start, max_iter = 1 moves.",
            _counts_outer_steps,
            Pool("coupled", (_COUPLED,)),
        ),
        Property(
            "interior",
            Aspect.METHOD,
            "It approaches the zeros of the minimiser from inside, as a barrier does.",
            _stays_interior,
            Pool("sparse", _SPARSE),
        ),
        _row(
            Aspect.INVARIANCE,
            "reorder",
            "It works as well when rows and columns are reordered, and change sign.",
            "The code may assume that x ≥ 0.",
            generate=_reordered,
            count=2,
        ),
        _row(
            Aspect.INVARIANCE,
            "scale",
            "It works as well when A or b changes units, with λ and tol to match.",
            ASSUMES_SCALE,
            generate=_scaled,
            count=3,
        ),
        _row(
            Aspect.ADVICE,
            "integers",
            "It accepts arrays of integers.",
            "An array made like A or b holds integers too. Convert them with np.asarray(A, float).",
            examples=(_INTEGERS,),
        ),
        _row(
            Aspect.ADVICE,
            "extreme-scales",
            "It copes when b is ten thousand times larger or smaller.",
            ASSUMES_SCALE,
            examples=_EXTREME,
        ),
    ),
)
