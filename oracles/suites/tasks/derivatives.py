"""A gradient and a Hessian, written by hand, against the f that is written beside them."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._arrays import Array
from ...certificates._measures import worst
from ...conventions.errors import SolverError, SolverHang
from ...conventions.objective import PARTS
from ..checks.derivative_slips import Comparison, slip
from ..extend import new_task
from ..families.objective import POINTS, ObjectiveRunner, PointCase
from ..model import Aspect, Bug, Evidence, Fault, Harm, Pool, Property, holds
from ..snippet import show, source

NOT_REPEATABLE = Bug(
    "The same x gives another value the next time",
    "It may add to an array that is kept between calls, such as a global or a default argument, "
    "or draw random numbers.",
)
_FIRST = Pool("first", POINTS.examples[:1])
# Differences that are less sure than this share of the largest entry confirm nothing.
_SURE = 1e-3


def _is_a_function(run: ObjectiveRunner, case: PointCase) -> Evidence:
    if run.objective.sizes:
        yield holds("f depends on x")
        return
    x = run.point(case)
    value, here, there = run.value("f", x), run.call("f"), run.call("f", "y")
    yield Fault(
        "An f that is a finite number, and depends on x.",
        f"It is {show(value)} here, and it is no different wherever else it was tried.",
        f"y = 2 * x\nassert(abs({here} - {there}) > 0)",
        Bug("f is a constant", "It may not be written yet.")
        if np.isfinite(value)  # type: ignore[arg-type]
        else Bug("f is nowhere finite", "Points with entries from −4 to 300 were tried."),
    )


def _is_derivative(part: str, run: ObjectiveRunner, case: PointCase) -> Evidence:
    if not run.applies(case, part) or (part == "hess" and not _has_right_gradient(run)):
        return
    x = run.point(case)
    try:
        compared = run.compare(part, x)
    except SolverHang:
        raise
    except SolverError:
        # Its formula may hold on a part of f's domain only, as one with a logarithm does.
        if run.comparisons(part, larger=run.is_larger(case)):
            return
        run.value(part, x)
        raise
    if compared is None:
        return
    found, noise = compared
    if not found.wrong.any():
        sure = noise <= _SURE * np.abs(found.true).max() + found.limit - noise
        errors = np.abs(found.claimed - found.true)
        yield worst(
            "error", errors.ravel(), np.ravel(found.limit), np.where(sure, 0, np.inf).ravel()
        )
    elif _is_confirmed(run, part, case, found):
        yield _wrong_entry(run, part, case, found)


def _has_right_gradient(run: ObjectiveRunner) -> bool:
    """The Hessian is compared with differences of the gradient, so a wrong one would mislead."""
    found = [c for larger in (False, True) for c in run.comparisons("grad", larger=larger)]
    return bool(found) and not any(comparison.wrong.any() for comparison in found)


def _is_confirmed(run: ObjectiveRunner, part: str, case: PointCase, found: Comparison) -> bool:
    if not np.isfinite(found.claimed).all():
        return not run.comparisons(part, larger=run.is_larger(case))
    # A formula for any n need not hold for the smallest, where its two ends overlap.
    wide = [] if run.is_larger(case) else run.comparisons(part, larger=True)
    if wide and all(c.wrong.any() for c in run.comparisons(part, larger=False)):
        return any(comparison.wrong.any() for comparison in wide)
    # On a kink any slope between those of its two sides is right. Just beside it there is none.
    beside = run.compare(part, found.x * (1 + 1e-3 * np.cos(np.arange(len(found.x)) + 0.5)))
    return beside is not None and bool((beside[0].wrong & found.wrong).any())


def _wrong_entry(run: ObjectiveRunner, part: str, case: PointCase, found: Comparison) -> Fault:
    others = [c for c in run.comparisons(part, larger=run.is_larger(case)) if c is not found]
    bug = slip([found, *others], part, run.entry)
    if not np.array_equal(_again(run, part, found.x), found.claimed.ravel(), equal_nan=True):
        bug = NOT_REPEATABLE
    index, of = found.worst, PARTS[PARTS.index(part) - 1]
    slope = f"{run.entry(of, index[:-1]) if index[:-1] else of} in {run.entry('x', index[-1:])}"
    whole = f" The whole gradient should be {show(found.true)}." * (
        found.true.ndim == 1 < len(found.x)
    )
    return Fault(
        f"{run.entry(part, index)} = {found.true[index] + 0:.8g}, the slope of {slope}.{whole}",
        f"It is {found.claimed[index] + 0:.8g}."
        + (f" The whole gradient is {show(found.claimed)}." if whole else ""),
        run.against_differences(part, found, index),
        bug,
    )


def _again(run: ObjectiveRunner, part: str, x: Array) -> Array:
    return np.ravel(run.objective.value(part, x, again=True))  # type: ignore[arg-type]


def _leaves_x(run: ObjectiveRunner, case: PointCase) -> Evidence:
    if not run.objective.fits or (x := run.objective.inside(run.objective.sizes[0])) is None:
        return
    for part in PARTS:
        run.objective.sample(part, x)
        if part in run.objective.changes_x:
            call = run.objective.source(part)
            yield Fault(
                "x is the same after the call.",
                f"{call} changed it.",
                f"before = x.copy()\n{call}\nassert np.array_equal(x, before), x",
                "x may be updated in place, by -= or by assigning to its entries. Assignment and "
                "np.asarray make no copy; np.array(x, dtype=float) does.",
            )
    yield holds("x unchanged")


def _takes_integers(run: ObjectiveRunner, case: PointCase) -> Evidence:
    if not _has_right_gradient(run):
        return
    whole = np.resize([1, 2, 3], run.objective.sizes[0])
    floats, integers = (run.objective.sample("grad", x) for x in (whole.astype(float), whole))
    if not np.isfinite(floats).all():
        return
    if not np.allclose(integers, floats):
        yield Fault(
            f"At x = {source(whole)} the gradient is {show(floats)}, as it is for floats.",
            f"It is {show(integers)}." if np.isfinite(integers).all() else "It fails.",
            f"whole = {source(whole)}\n"
            f"assert np.allclose(np.ravel({run.call('grad', 'whole')}), {source(floats)})",
            "np.zeros_like(x) is an array of integers if x is one, and drops all fractions. "
            "Start with x = np.array(x, dtype=float).",
        )
    yield holds("takes integers")


def _has_hessian(run: ObjectiveRunner, case: PointCase) -> Evidence:
    if not run.objective.fits or (x := run.objective.inside(run.objective.sizes[0])) is None:
        return
    if run.value("hess", x) is None:
        hint = Bug("There is no Hessian", "That is no fault, unless the assignment asks for one.")
        yield Fault(
            "A Hessian too.", "Only f and its gradient were found.", "", hint, Harm.UNWRITTEN
        )
    yield holds("has a Hessian")


_draft = new_task(
    "derivatives",
    "derivatives(x) -> f, grad[n], hess[n, n]",
    promise="The value of a function of your own at x, its gradient and, if you wish, its Hessian. "
    "They may also be three functions, f(x), grad(x) and hess(x).",
)
_draft.include(
    Property("function", Aspect.ANSWER, "f is a number that depends on x.", _is_a_function, _FIRST),
    Property(
        "gradient",
        Aspect.ANSWER,
        "Entry i of the gradient is the slope of f in variable i.",
        partial(_is_derivative, "grad"),
        POINTS,
    ),
    Property(
        "hessian",
        Aspect.METHOD,
        "Entry i, j of the Hessian is the slope of the gradient's entry i in variable j.",
        partial(_is_derivative, "hess"),
        POINTS,
    ),
    Property(
        "inputs-unchanged", Aspect.CLAIM, "The caller's x is left unchanged.", _leaves_x, _FIRST
    ),
    Property("integers", Aspect.ADVICE, "It accepts an x of integers.", _takes_integers, _FIRST),
    Property("has-hessian", Aspect.ADVICE, "The Hessian is written too.", _has_hessian, _FIRST),
)
TASK = replace(_draft.build(), runner=ObjectiveRunner)
