"""Armijo's and Wolfe's conditions on one step, and the mistake that breaking them points to.

`conventions.rays` explains the gain and the tilt of a step.
"""

import math

from ...conventions.errors import SolverError
from ...conventions.rays import Ray, parabola, with_first_step
from ...verdict import Measure
from ..extend import Solve, expect
from ..model import Bug, Hint
from ..snippet import show
from .rays import Terms

STEP = "t = solve().t\n"
"""How each snippet begins."""
# The last digits of a slope, relative to the slope at x.
_SLOPE_NOISE = 1e-9

NOT_FINITE = "A formula that is given an infinite value, or NaN, gives no step. Halve t there."
BACKWARDS = Bug(
    "The test of sufficient decrease is the wrong way round",
    "It takes a step that raises f, and refuses one that lowers f. Shorten the step while "
    "f(x + t·d) > f(x) + c1·t·∇fᵀd.",
)
_NO_STEP = Bug(
    "It finds no step",
    "Its test may refuse every step. Check that the right-hand side has the factor t, as in "
    "f(x) + c1·t·∇fᵀd, and that the trial point is x + t·d, worked out again for each t.",
)
_UNTESTED = Bug(
    "It does not test whether f falls",
    "It keeps its first step however far f rises. The test may never run, or have no effect.",
)
_SIGN = Bug(
    "Armijo's term has the wrong sign",
    "The slope ∇fᵀd is negative, so f(x) + c1·t·∇fᵀd lies below f(x). With a minus there, or with "
    "a positive slope such as ‖∇f‖², it accepts steps that raise f.",
)
_ANY_FALL = Bug(
    "It accepts too small a decrease",
    "It is content with less than the fall of c1·t·|∇fᵀd|. c1 may be unused, or replaced by a "
    "smaller number, or the term may be missing.",
)
_NAN = Bug(
    "It accepts a step to where f is NaN",
    "Every comparison with NaN is false, so `while f(new) > bound` ends there. Write "
    "`while not f(new) <= bound`.",
)
_WEAK = Bug(
    "It tests the weak curvature condition, not the strong one",
    "The slope may not be steep upwards either: compare its absolute value with c2·|∇f(x)ᵀd|.",
)
_NO_CURVATURE = Bug(
    "It does not test the curvature condition",
    "It keeps any step that lowers f enough, whatever the slope there. The test may be missing, "
    "or be joined to the other by `and` where `or` is meant.",
)
_NEVER_GROWS = Bug(
    "It cannot lengthen the step",
    "Where f still falls steeply, the step is too short, and backtracking makes that worse. Double "
    "it until f stops falling, and then search between the last two steps.",
)
_LOOSE_C2 = Bug(
    "It accepts too steep a slope",
    "c2 may be unused, or mixed up with c1, or the slope may be taken at another point than "
    "x + t·d.",
)


def accepts(solve: Solve, terms: Terms, like: Ray, gain: float, tilt: float = 0) -> bool:
    """Whether it keeps a first step of this gain and tilt, with the constants of `like`."""
    probe = terms.fitted(with_first_step(gain, tilt, c1=like.c1, c2=like.c2))
    return math.isclose(_step(solve, probe), terms.first, rel_tol=1e-6)


def _step(solve: Solve, probe: Ray) -> float:
    """NaN if there is none. A probe only explains a failure, and must not add one."""
    try:
        return float(solve.run(probe).array("t"))
    except SolverError:
        return math.nan


def decreases(solve: Solve, terms: Terms, case: Ray, hint: Hint = None) -> float:
    """Armijo's condition holds at the step, which is returned. `hint` serves if no probe tells."""
    t = float(solve(case))
    moves = t > 0 and bool((case.x + t * case.d != case.x).any())
    expect(
        moves,
        "A step t > 0 that moves x.",
        hint=None if moves else why_no_step(solve, terms, case, hint),
        replay=f"{STEP}assert t > 0 and (x + t * d != x).any(), t",
    )
    c1 = case.c1 * (1 - terms.doubt("c1"))
    lost = Measure("share of the promised fall lost", 1 - case.gain(t), 1 - c1, case.gain_noise(t))
    if not lost.failed:
        expect(lost)
        return t
    before, after = case.value(0), case.value(t)
    change = f"f {'falls' if after < before else 'rises'} by {abs(after - before):.3g}"
    expect(
        lost,
        f"f falls by at least c1·t·|∇f(x)ᵀd|, which is {-case.c1 * t * case.slope:.3g} at this t.",
        f"It returned t = {show(t)}, where {change if math.isfinite(after) else f'f is {after}'}.",
        hint=_NAN if math.isnan(after) else _why_too_long(solve, terms, case) or hint,
        replay=f"{STEP}assert f(x + t * d) <= f(x) + c1 * t * (grad(x) @ d), t",
    )
    return t


def why_no_step(solve: Solve, terms: Terms, case: Ray, hint: Hint) -> Hint:
    """`hint` serves if it backtracks well on a round bowl, so that this case is what matters."""
    if not _step(solve, terms.fitted(parabola(0.01, c1=0.1))) > 1e-9 * terms.first:
        return _NO_STEP
    is_wolfe = terms.convention.variant.curvature
    if is_wolfe and terms.first < case.best and not _grows(solve, terms):
        return _NEVER_GROWS
    return hint


def _why_too_long(solve: Solve, terms: Terms, case: Ray) -> Hint:
    if accepts(solve, terms, case, -3):
        return _UNTESTED if accepts(solve, terms, case, 0.97) else BACKWARDS
    if accepts(solve, terms, case, -case.c1 / 2):
        return _SIGN
    if accepts(solve, terms, case, case.c1 / 2):
        return _ANY_FALL
    return None


def meets_wolfe(solve: Solve, terms: Terms, case: Ray, hint: Hint = None) -> None:
    """Both conditions hold at the step, the second in the search's own strength."""
    t = decreases(solve, terms, case, hint)
    tilt, c2 = case.tilt(t), case.c2 * (1 + terms.doubt("c2"))
    left = abs(tilt) if terms.is_strong else -tilt
    measure = Measure("share of the slope left", left, min(c2, (1 + case.c2) / 2), _SLOPE_NOISE)
    bound, slope = show(-case.c2 * case.slope), "grad(x + t * d) @ d"
    if terms.is_strong:
        expected = f"|∇f(x + t·d)ᵀd| ≤ c2·|∇f(x)ᵀd| = {bound}."
        test = f"abs({slope}) <= c2 * abs(grad(x) @ d)"
    else:
        expected = f"∇f(x + t·d)ᵀd ≥ c2·∇f(x)ᵀd = -{bound}."
        test = f"{slope} >= c2 * (grad(x) @ d)"
    expect(
        measure,
        expected,
        f"It returned t = {show(t)}, where that slope is {show(-tilt * case.slope)}: f "
        + ("still falls steeply." if tilt < 0 else "rises steeply again.")
        + (f" It stops falling at t = {case.best:.3g}." if measure.failed else ""),
        hint=(_why_too_steep(solve, terms, case, t) or hint) if measure.failed else None,
        replay=f"{STEP}assert {test}, t",
    )


def _why_too_steep(solve: Solve, terms: Terms, case: Ray, t: float) -> Hint:
    steep = (1 + case.c2) / 2
    if accepts(solve, terms, case, 0.97, 2):
        if accepts(solve, terms, case, 0.97, -0.998):
            return _NO_CURVATURE
        if case.tilt(t) > 0:
            return _WEAK
    if case.tilt(t) < 0 and t <= terms.first < case.best and not _grows(solve, terms):
        return _NEVER_GROWS
    if accepts(solve, terms, case, 0.97, math.copysign(min(steep, 1.5 * case.c2), case.tilt(t))):
        return _LOOSE_C2
    return None


def _grows(solve: Solve, terms: Terms) -> bool:
    return _step(solve, terms.fitted(parabola(20, c2=0.5))) > 1.001 * terms.first
