"""Backtracking until Armijo's condition holds, by any factor or by interpolation."""

import math
from functools import partial

import numpy as np

from ...conventions.contracts import CONTRACTS
from ...conventions.rays import LEAST_C1, Ray, parabola
from ..checks.inputs import leaves_inputs_unchanged
from ..extend import Draft, Solve, expect, new_task
from ..families import rays
from ..families.rays import Terms, bowl, known
from ..families.step_conditions import BACKWARDS, NOT_FINITE, STEP, accepts, decreases, why_no_step
from ..model import Bug, Hint, Pool
from ..snippet import show

# Backtracking by a factor ρ ends at a step at least ρ times the longest acceptable one. No textbook
# goes below ρ = 0.1, so this leaves much room.
_LEAST_FACTOR = 1e-3
# Nobody writes a larger c1 into a search.
_MOST_C1 = 0.95

_ONE_TOO_MANY = Bug(
    "It shortens a step that was good already",
    "It tried a step that meets the condition, and returned a shorter one. It may shorten t once "
    "more after the test has passed, or its test may ask for more than Armijo's.",
)
_TOO_STRICT = Bug(
    "It refuses a step that meets Armijo's condition",
    "Its test asks for too much. c1 may be replaced by a larger number, or the slope may be "
    "something else than ∇f(x)ᵀd, such as −‖∇f‖² or −‖d‖².",
)
_LATER_TESTS = (
    "The first trial is tested rightly, so look at the later ones. The loop may end too soon, "
    "return another t than the one that it tested, or have a wrong power of t in its test."
)
_SLOPE = "The slope is ∇f(x)ᵀd. It equals −‖∇f‖² or −‖d‖² only when d = −∇f."


def _first_trial_gains(gain: float, c1: float) -> Ray:
    return parabola(0.5 / (1 - gain), digits=13, c1=c1)


def _ordinary(terms: Terms) -> Pool:
    """A first trial that fails by a hair, and later ones that fall all over the last halving."""
    c1s = dict.fromkeys(map(terms.c1, (0.3, 1e-4)))
    return terms.pool(
        "armijo",
        bowl([1, 10], [1, 1], c1=0.1),
        *(_first_trial_gains(share * c1, c1) for c1 in c1s for share in (-0.5, 0.5, 0.9)),
        *(parabola(1 / curvature, c1=0.4) for curvature in (10, 12, 14, 17, 100, 125, 160)),
        bowl([1, 2], [1, 2], kind="quartic", c1=0.3),
        bowl([5], [1]),
        bowl([1, 2, 4, 8], [4, 3, 2, 1], c1=0.3),
        drawn=rays.convex,
    )


def _first_trial(solve: Solve, terms: Terms, case: Ray) -> float:
    """On its own terms, a search may work out its first trial from the problem.

    A handout fixes it along −∇f, where that of the model solution was seen.
    """
    is_seen = terms.convention.variant.first_step and np.allclose(case.d, -case.grad(case.x))
    is_fixed = terms.is_contract or (getattr(solve.run, "is_handout", False) and is_seen)
    tried = [] if is_fixed else case.steps_to(solve.run(case).visited)
    if not tried or any(math.isclose(t, terms.first) for t in tried[:3]):
        return terms.first
    return float(f"{abs(tried[0]):.9g}")


def _not_too_short(solve: Solve, terms: Terms, case: Ray, hint: Hint = None) -> None:
    t = float(solve(case))
    least = _LEAST_FACTOR * min(case.longest, _first_trial(solve, terms, case))
    expect(
        t >= least,
        f"A step of at least {least:.2g}, since every step up to {case.longest:.3g} is acceptable.",
        hint=why_no_step(solve, terms, case, hint) if t < least else None,
        replay=f"{STEP}assert t >= {least!r}, t",
    )


def _is_acceptable(terms: Terms, case: Ray, t: float) -> bool:
    """Beyond doubt, also where the search's own c1 is not known."""
    c1 = _MOST_C1 if case.c1 == LEAST_C1 else case.c1 * (1 + terms.doubt("c1"))
    return case.gain(t) - case.gain_noise(t) > c1


def _why_refused(solve: Solve, terms: Terms, case: Ray, t: float) -> Hint:
    if accepts(solve, terms, case, -3) and not accepts(solve, terms, case, 0.97):
        return BACKWARDS
    if t < 1e-9 * terms.first:
        return why_no_step(solve, terms, case, _TOO_STRICT)
    tried = case.steps_to(solve.run(case).visited)
    if t > terms.first or not any(math.isclose(each, terms.first) for each in tried):
        return "It may start from another step, or change t before its first test."
    return _TOO_STRICT if accepts(solve, terms, case, 0.97) else _ONE_TOO_MANY


def draft(terms: Terms) -> Draft:
    task = new_task(
        "armijo",
        "armijo(f, grad, x, d, c1) -> t",
        promise="A step t > 0 with f(x + t·d) ≤ f(x) + c1·t·∇f(x)ᵀd, by backtracking from t = 1. "
        "f may be infinite or NaN far along d.",
    )
    for add in (_add_answers, _add_method, _add_harder_cases):
        add(task, terms)
    return task


def _add_answers(task: Draft, terms: Terms) -> None:
    ordinary, beyond = _ordinary(terms), "answer" if terms.is_contract else "advice"
    oblique = terms.pool("oblique", *rays.OBLIQUE, drawn=rays.oblique)

    @task.check(ordinary)
    def sufficient_decrease(solve: Solve, case: Ray) -> None:
        """The step meets Armijo's condition: f(x + t·d) ≤ f(x) + c1·t·∇f(x)ᵀd."""
        decreases(solve, terms, case, _LATER_TESTS)

    if terms.takes("d"):

        @task.check(oblique)
        def any_direction(solve: Solve, case: Ray) -> None:
            """The condition holds also along a direction that is not −∇f."""
            decreases(solve, terms, case, _SLOPE)

    curved = (known(kind, c1=0.1) for kind in ("himmelblau", "beale", "rosenbrock"))

    @task.check(terms.pool("not-convex", *curved, drawn=rays.not_convex))
    def not_convex(solve: Solve, case: Ray) -> None:
        """The condition holds on Himmelblau's, Beale's and Rosenbrock's functions."""
        decreases(solve, terms, case, "The loop may give up after too few trials.")

    steep = terms.pool("steep", parabola(1e-2, c1=0.3), parabola(1e-4, c1=0.3))

    @task.check(steep)
    def short_step(solve: Solve, case: Ray) -> None:
        """It goes on until the condition holds, also where only a very short step meets it."""
        decreases(solve, terms, case, "The loop may give up after too few trials.")

    outside = terms.pool("not-finite", *rays.NOT_A_NUMBER, *rays.INFINITE)

    @task.check(outside, aspect=beyond)
    def not_finite(solve: Solve, case: Ray) -> None:
        """It shortens a step that lands where f is infinite or NaN."""
        decreases(solve, terms, case, NOT_FINITE)
        _not_too_short(solve, terms, case, NOT_FINITE)

    task.include(leaves_inputs_unchanged(Pool("first", ordinary.examples[:1])))


def _add_method(task: Draft, terms: Terms) -> None:
    c1s = dict.fromkeys(map(terms.c1, (0.3, 1e-4)))
    easy = terms.pool(
        "easy",
        parabola(1),
        parabola(50),
        *(_first_trial_gains(min(1.1 * c1, (1 + c1) / 2), c1) for c1 in c1s),
        *(ray for ray in rays.OBLIQUE if ray.longest > 1),
        drawn=rays.within_reach,
    )

    @task.check(easy, aspect="method", title="It does not take the full step")
    def full_step(solve: Solve, case: Ray) -> None:
        """It starts from the full step, and keeps that if it meets the condition."""
        if not _is_acceptable(terms, case, first := _first_trial(solve, terms, case)):
            return
        # Outside the contract, a search may go on to try longer steps.
        t = float(solve(case))
        kept = math.isclose(t, first, rel_tol=1e-6) or (t > first and not terms.is_contract)
        expect(
            kept,
            f"t = {show(first)}, where f falls by {case.value(0) - case.value(first):.3g} and "
            f"c1·t·|∇f(x)ᵀd| is only {-case.c1 * first * case.slope:.3g}.",
            hint=None if kept else _why_refused(solve, terms, case, t),
            replay=f"{STEP}assert np.isclose(t, {first!r}, rtol=1e-6, atol=0), t",
        )

    gentle = (parabola(best, c1=c1) for best in (0.1, 0.013, 1e-4) for c1 in (1e-4, 0.4))
    quadratics = terms.pool("backtracked", *gentle, drawn=partial(rays.convex, kind="quadratic"))

    @task.check(quadratics, aspect="method")
    def long_enough(solve: Solve, case: Ray) -> None:
        """It stops at the first step that meets the condition, and that is not needlessly short."""
        _not_too_short(solve, terms, case)
        t, first = float(solve(case)), _first_trial(solve, terms, case)
        for tried in case.steps_to(solve.run(case).visited):
            if 1.001 * t < tried <= 1.001 * first and _is_acceptable(terms, case, tried):
                expect(
                    case.value(t) < case.value(tried),
                    f"t = {show(tried)}, which it tried, and which meets the condition.",
                    hint=_ONE_TOO_MANY,
                    replay=f"{STEP}assert t > {0.9999 * tried!r}, t",
                )


def _add_harder_cases(task: Draft, terms: Terms) -> None:
    @task.check(terms.pool("raised", *rays.RAISED), aspect="invariance")
    def shift_f(solve: Solve, case: Ray) -> None:
        """It works as well when a constant is added to f."""
        decreases(solve, terms, case, "The code may assume that f is positive, or is 0 at best.")
        _not_too_short(solve, terms, case)

    extreme = terms.beyond("extreme", parabola(1e-8), parabola(0.1, (1e-8, 2e-8)))

    @task.check(extreme, aspect="advice")
    def extreme_scales(solve: Solve, case: Ray) -> None:
        """It copes when the step, or the distance to go, is a hundred million times smaller."""
        decreases(solve, terms, case, "It may have a fixed least step, or a fixed tolerance.")


TASK = draft(Terms(CONTRACTS["armijo"], is_contract=True)).build()
