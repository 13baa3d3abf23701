"""`course-lasso`: the barrier method, and the duality gap that stops it.

The template leaves open what happens when the inner loop reaches its cap, so it is given twice
its default.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conventions.errors import SolverError, SolverHang
from ...verdict import Measure
from ..checks.claims import Check, solves
from ..checks.miscount import extra_steps
from ..checks.rows import Rows, each
from ..families.hints import ASSUMES_SCALE
from ..families.lasso import RULE, LassoCase
from ..model import Aspect, Bug, Evidence, Fault, Function, Harm, Hint, Pool, Property, holds
from ..no_answer import INTEGER_INPUT
from ..runner import Runner
from ..snippet import show
from ..tasks import lasso
from . import advice, gap
from .cases import BarrierCall
from .claims import claims
from .counting import miscount
from .history import Point
from .interface import interface
from .runner import about, course_task

_NAME = "barrier_method_lasso"
# They take t to 1e11, and the smallest tolerance here needs about 1e8.
_OUTER_STEPS = 12
_WRONG_BARRIER = Bug(
    "It does not minimise the barrier function",
    "Compare the gradient and Hessian of the barrier function with finite differences: ∇ᵤ is "
    "t·λ − 1/(u + x) − 1/(u − x). Check also that t grows.",
)
_OTHER_WEIGHTS = Bug(
    "t does not run through t_0, t_0·gamma and so on",
    "t_0 or gamma may be ignored, or t may not multiply the whole objective.",
    Harm.OPTION,
)
_GROWS_FIRST = Bug(
    "It centres for one t more than max_iter allows",
    "t may grow before the first centring.",
    Harm.MISCOUNT,
)


def _call(case: LassoCase, x0: Any = 0.0, u0: Any = 1.0, **options: float) -> BarrierCall:
    zero = np.zeros(case.n)
    return BarrierCall(
        *(case.A, case.b, case.lam, case.tol, _OUTER_STEPS),
        function=_NAME,
        options={"max_iter_inner": 40, **options},
        x0=x0 + zero,
        u0=u0 + zero,
    )


def _problem(A: Any, b: Any, lam: float) -> LassoCase:
    return LassoCase(np.array(A, float), np.array(b, float), float(lam), 1e-5)


_RULE = replace(RULE, witness=_call(RULE.witness))
_COUPLED = replace(RULE.witness, tol=1e-5)
_ONE_VARIABLE = _problem([[1]], [2], 1)
_SIMPLEST = _call(_ONE_VARIABLE)


def _comes_close(run: Runner) -> bool:
    """Whether trying again can help. A wrong barrier is far off, and slow to give up."""
    try:
        return _RULE.measure(_SIMPLEST, run.x(_SIMPLEST), 1e-2).passed
    except SolverError:
        return False


def _solves(hint: Hint) -> Check:
    def check(run: Runner, case: BarrierCall) -> Evidence:
        found = list(solves(_RULE, hint or _WRONG_BARRIER)(run, case))
        failed = any(isinstance(item, Fault) for item in found)
        if not failed or run(case).converged or not _comes_close(run):
            yield from found
            return
        # Centring too loosely can stall the gap, and too tightly can stall the line search. Both
        # are the caller's choice, so an honest failure is tried again with others.
        for inner in (1e-12, 1e-6):
            other = replace(case, options={**case.options, "tolerance_inner": inner})
            try:
                measure = _RULE.measure(other, run.x(other), other.tol)
            except SolverHang:
                break
            except SolverError:
                continue
            if not measure.failed:
                yield measure
                return
        yield from found

    return check


_solving = partial(Rows(_solves, each(_call)).like, lasso.TASK)


def _barrier_weight(case: BarrierCall, x: Any) -> tuple[float, float]:
    """On the central path t·xⱼ·(λ² − gⱼ²) = −2gⱼ for g = Aᵀ(Ax − b). The least and greatest t."""
    g = case.A.T @ (case.A @ x - case.b)
    t = -2 * g / (x * (case.lam**2 - g**2))
    return float(t.min()), float(t.max())


def _weights_source(steps: int) -> str:
    return (
        f"x = solve(max_iter={steps}).x\ng = A.T @ (A @ x - b)\n"
        "t = -2 * g / (x * (lam**2 - g**2))  # the t for which each entry of x is centred\n"
    )


def _centred_for(case: BarrierCall, x: Any, t: float) -> Measure:
    miss = np.max([abs(weight / t - 1) for weight in _barrier_weight(case, x)])
    return Measure("relative error of t", float(miss), 0.02)


def _offset(run: Runner, case: BarrierCall) -> int:
    """By how many centrings it is ahead. Here t tells, even if no extra step is taken."""
    t_0, gamma, x = case.options["t_0"], case.options["gamma"], run.x(case, max_iter=2)
    return next((k for k in (1, -1) if _centred_for(case, x, t_0 * gamma ** (1 + k)).passed), 0)


def _follows_central_path(run: Runner, case: BarrierCall) -> Evidence:
    """A loop that is off by one is the fault of `step-count`, and passes here."""
    t_0, gamma = case.options["t_0"], case.options["gamma"]
    offset = _offset(run, case)
    for steps in (2, 3):
        x, t = run.x(case, max_iter=steps), t_0 * gamma ** (steps - 1 + offset)
        measure = _centred_for(case, x, t)
        if measure.failed:
            low, high = _barrier_weight(case, x)
            centred = 0 < high < 1.05 * low
            yield Fault(
                f"After {steps} iterations x minimises the barrier function for t = {show(t)}.",
                f"It returned x = {show(x)}, which does so for "
                + (f"t = {low:.3g}." if centred else "no t."),
                f"{_weights_source(steps)}assert np.allclose(t, {t!r}, rtol=0.02), t",
                _OTHER_WEIGHTS if centred else _WRONG_BARRIER,
            )
        yield measure


def _counts_outer_steps(run: Runner, case: BarrierCall) -> Evidence:
    t_0, gamma = case.options["t_0"], case.options["gamma"]
    offset = _offset(run, case)
    if offset and _centred_for(case, run.x(case, max_iter=3), t_0 * gamma ** (2 + offset)).passed:
        grows_first = offset == 1 and extra_steps(run, _RULE.witness) != 1
        yield Fault(
            f"The second iteration centres for t = t_0·gamma = {show(t_0 * gamma)}.",
            f"With max_iter = 2, x is centred for t = {show(t_0 * gamma ** (1 + offset))}.",
            f"{_weights_source(2)}assert np.allclose(t, t_0 * gamma, rtol=0.02), t",
            _GROWS_FIRST if grows_first else miscount(_RULE, run, offset),
        )
    yield holds("one centring for each iteration")


def _after_gap(prop: Property) -> Property:
    """The barrier method stops by the student's own gap, and records it.

    So if the gap is wrong, what follows from that is put down to it. The path is then judged with
    a tolerance that no gap meets, so that a second mistake in the barrier itself still shows.
    """

    def check(run: Runner, case: BarrierCall) -> Evidence:
        if not (bug := gap.wrong_value(run)):
            yield from prop.check(run, case)
            return
        endless = prop.name in ("central-path", "step-count")
        for found in prop.check(run, replace(case, tol=-1e300) if endless else case):
            if endless and isinstance(found, Fault):
                yield replace(found, replay=found.replay.replace("solve(", "solve(tol=-1e300, "))
            elif isinstance(found, Fault) and _follows_from_gap(prop, found):
                harm = Harm.STOPS_SHORT if prop.aspect is Aspect.ANSWER else found.bug.harm
                yield replace(found, hint=bug, harm=harm)
            else:
                yield found

    return replace(prop, check=check)


def _follows_from_gap(prop: Property, fault: Fault) -> bool:
    if prop.name == "history":
        return fault.expected.startswith("history['duality_gap'][")
    return not fault.lines and prop.name not in ("inputs-unchanged", "messages", "trace")


def _objective(case: BarrierCall, point: Point) -> list[float]:
    """The template calls both the LASSO objective and its form with Σu by the name f."""
    x, u = point
    return [] if u is None else [case.f(x), case.f(x) + case.lam * (u.sum() - abs(x).sum())]


_SOLVES = _solving("solves")
_EASY = (_SIMPLEST, _call(_COUPLED))
_PATHS = Pool(
    "central",
    (
        _call(_COUPLED, t_0=1.0, gamma=10.0, tolerance_inner=1e-10),
        _call(_COUPLED, 0.5, 2.0, t_0=0.7, gamma=3.0, tolerance_inner=1e-10),
    ),
)
_STARTS = (_call(_COUPLED, (2, -3, 0.5), (4, 3.5, 10)), _call(_ONE_VARIABLE, -1.0, 5.0, gamma=30.0))
_INTEGERS = replace(_call(_COUPLED), x0=np.zeros(3, int), u0=np.ones(3, int))
_PROPERTIES = (
    _SOLVES,
    _solving("wide"),
    _solving("correlated"),
    # From x = 0 there would be nothing to do.
    Rows(_solves, each(partial(_call, x0=0.3, u0=2.0))).like(lasso.TASK, "large-penalty"),
    replace(
        _SOLVES,
        name="other-starts",
        statement="It does so from any strictly feasible (x0, u_0).",
        pool=Pool("starts", _STARTS),
    ),
    *claims(
        _RULE,
        Pool("easy", _EASY),
        Pool("short", _EASY, _SOLVES.pool.generate, 1),
        Pool("solved", (_call(_ONE_VARIABLE, 1.0, 2.0), _call(_problem([[1]], [1], 2)))),
    ),
    Property(
        "central-path",
        Aspect.METHOD,
        "Each iteration minimises the barrier function, for t = t_0, t_0·gamma and so on.",
        _follows_central_path,
        _PATHS,
    ),
    _solving("reorder", "The code may assume that x ≥ 0."),
    _solving("scale", ASSUMES_SCALE),
    Property(
        "step-count",
        Aspect.INTERFACE,
        "One iteration is one centring, and the first is for t = t_0.",
        _counts_outer_steps,
        _PATHS,
    ),
    *interface(
        _RULE,
        {"func": _objective, "duality_gap": lambda case, point: [_RULE.error(case, point[0])]},
        _EASY,
        1e-5,
        other_starts=_STARTS[:1],
    ),
    _solving(
        "integers",
        INTEGER_INPUT,
        statement="It accepts a start of integers.",
        pool=Pool("integers", (_INTEGERS,)),
    ),
    *advice.for_barrier(_call(_COUPLED), _call(_COUPLED, t_0=100.0)),
)

TASK = course_task(
    "course-lasso",
    "The course template's barrier method for LASSO, and its duality gap.",
    (
        Function(
            _NAME,
            "A, b, reg_coef, x_0, u_0, tolerance=1e-5, tolerance_inner=1e-8, max_iter=100, "
            "max_iter_inner=20, t_0=1, gamma=10, c1=1e-4, lasso_duality_gap=None, trace=False, "
            "display=False",
            "(x, u), message, history",
            "Minimises ½‖Ax − b‖² + reg_coef·Σu under −u ≤ x ≤ u, by Newton's method on a log "
            "barrier, until the duality gap ≤ tolerance.",
        ),
        gap.FUNCTION,
    ),
    # The gap comes first, since a mistake in it would explain the barrier's.
    (*gap.PROPERTIES, *about(_NAME, map(_after_gap, _PROPERTIES))),
)
