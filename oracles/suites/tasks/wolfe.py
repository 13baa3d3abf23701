"""A step that meets Wolfe's conditions. How it is found is free, so only the step is judged."""

import math
from functools import partial

from ...conventions.contracts import CONTRACTS
from ...conventions.rays import Ray, parabola, with_first_step
from ..checks.inputs import leaves_inputs_unchanged
from ..extend import Draft, Solve, expect, new_task
from ..families import rays
from ..families.rays import Terms, bowl, known
from ..families.step_conditions import NOT_FINITE, STEP, meets_wolfe
from ..model import Pool
from ..snippet import show

_ZOOM = (
    "The search between two steps may keep the wrong end, end too soon, or return another t than "
    "the one that it tested."
)
_SLOPE = "Both slopes are products with d. They equal −‖∇f‖² only at x, and only when d = −∇f."


def _ordinary(terms: Terms) -> Pool:
    """The first trial fails each condition in turn, narrowly and widely."""
    return terms.pool(
        "wolfe",
        parabola(1),
        bowl([1, 10], [1, 1]),
        *(parabola(best, c2=0.1) for best in (1.7, 1.13, 0.89, 0.6, 0.3, 2.6)),
        *(parabola(best, c1=0.4) for best in (0.55, 0.8, 0.37, 0.2, 0.15)),
        *(parabola(best, c2=0.5) for best in (0.65, 2.1, 0.27, 0.13, 4.3)),
        parabola(0.51),
        bowl([1, 2], [1, 2], kind="quartic", c2=0.1),
        bowl([5], [1], c2=0.1),
        bowl([1, 2, 4, 8], [4, 3, 2, 1], c1=0.3, c2=0.5),
        # Searches by bisection often stop after ten halvings, and this needs about as many.
        *[parabola(0.7, c2=0.01)] * terms.is_contract,
        drawn=rays.convex if terms.is_contract else partial(rays.convex, kind="quadratic"),
    )


def _wavy(terms: Terms) -> Pool:
    """At t = 1 lies a second valley, which is level but not low enough."""
    c1s = dict.fromkeys(map(terms.c1, (0.3, 1e-4)))
    gains = ((share * c1, c1) for c1 in c1s for share in (-0.5, 0.5))
    return terms.pool(
        "not-convex",
        *(with_first_step(gain, 0, c1=c1) for gain, c1 in gains),
        with_first_step(-0.1, -0.5, c2=0.4),
        *(known(kind, c2=0.5) for kind in ("himmelblau", "beale", "rosenbrock")),
        drawn=rays.not_convex if terms.is_contract else None,
    )


def draft(terms: Terms) -> Draft:
    task = new_task(
        "wolfe",
        "wolfe(f, grad, x, d, c1, c2) -> t",
        promise="A step t > 0 with f(x + t·d) ≤ f(x) + c1·t·∇f(x)ᵀd and |∇f(x + t·d)ᵀd| ≤ "
        "c2·|∇f(x)ᵀd|. It may have to be ten thousand times longer or shorter than 1.",
    )
    _add_conditions(task, terms)
    _add_advice(task, terms)
    return task


def _add_conditions(task: Draft, terms: Terms) -> None:
    ordinary = _ordinary(terms)
    # On its own terms a search answers for moderate distances, since most limit their trials.
    far = (20, 300, 1e4) if terms.is_contract else (5, 20)

    @task.check(ordinary)
    def conditions(solve: Solve, case: Ray) -> None:
        """The step lowers f enough, and ends where the slope has flattened enough."""
        meets_wolfe(solve, terms, case, _ZOOM)

    # Where c2 is near 1, only this asks for more than the first trial.
    flat = parabola(float(f"{2.5 / (1 - terms.c2(0.9)):.2g}"))

    @task.check(
        terms.pool("long", *(parabola(best, c2=c2) for best in far for c2 in (0.9, 0.3)), flat)
    )
    def long_step(solve: Solve, case: Ray) -> None:
        """The conditions hold also where the step must be far longer than its first trial."""
        meets_wolfe(solve, terms, case, "It may have a longest step, or too few trials.")

    @task.check(
        terms.pool("short", *(parabola(1 / best, c2=c2) for best in far for c2 in (0.9, 0.3)))
    )
    def short_step(solve: Solve, case: Ray) -> None:
        """The conditions hold also where the step must be far shorter than its first trial."""
        meets_wolfe(solve, terms, case, "It may have a shortest step, or too few trials.")

    if terms.takes("d"):
        drawn = rays.oblique if terms.is_contract else None

        @task.check(terms.pool("oblique", *rays.OBLIQUE, drawn=drawn))
        def any_direction(solve: Solve, case: Ray) -> None:
            """The conditions hold also along a direction that is not −∇f."""
            meets_wolfe(solve, terms, case, _SLOPE)

    @task.check(_wavy(terms))
    def not_convex(solve: Solve, case: Ray) -> None:
        """The conditions hold on functions with several valleys, such as Rosenbrock's."""
        meets_wolfe(solve, terms, case, _ZOOM)

    task.include(leaves_inputs_unchanged(Pool("first", ordinary.examples[:1])))

    @task.check(terms.pool("raised", *rays.RAISED), aspect="invariance")
    def shift_f(solve: Solve, case: Ray) -> None:
        """It works as well when a constant is added to f."""
        meets_wolfe(solve, terms, case, "The code may assume that f is positive, or is 0 at best.")


def _add_advice(task: Draft, terms: Terms) -> None:
    if terms.convention.variant.first_step:
        near = terms.pool("near", parabola(1.05))

        @task.check(near, aspect="advice", title="It does not take the full step")
        def full_step(solve: Solve, case: Ray) -> None:
            """It keeps the full step if that meets the conditions, as Newton's method needs."""
            if abs(case.tilt(terms.first)) < case.c2 / 2 and case.c1 < 0.4:
                expect(
                    math.isclose(solve(case), terms.first, rel_tol=1e-6),
                    f"t = {show(terms.first)}, which meets both conditions.",
                    replay=f"{STEP}assert np.isclose(t, {terms.first!r}), t",
                )

    outside = terms.pool("not-finite", *rays.NOT_A_NUMBER, *rays.INFINITE)

    @task.check(outside, aspect="advice")
    def not_finite(solve: Solve, case: Ray) -> None:
        """It shortens a step that lands where f is infinite or NaN."""
        meets_wolfe(solve, terms, case, NOT_FINITE)

    extreme = terms.beyond("extreme", *(parabola(best, c2=0.5) for best in (1e3, 1e-3, 1e7, 1e-7)))

    @task.check(extreme, aspect="advice")
    def extreme_scales(solve: Solve, case: Ray) -> None:
        """It copes when the step must be ten million times longer or shorter."""
        meets_wolfe(solve, terms, case, "It may limit the step, or the number of its trials.")


TASK = draft(Terms(CONTRACTS["wolfe"], is_contract=True)).build()
