"""A gradient or a Hessian by forward or central differences: four tasks with one suite."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...generators.formula import plus
from ...verdict import Measure
from ..checks.differences import COARSE, Estimate, has_its_order
from ..checks.inputs import leaves_inputs_unchanged
from ..extend import Draft, Solve, expect, new_task
from ..families import differences as cases
from ..model import Aspect, Bug, Fault, Pool, Task
from ..snippet import show, source

_FORMULAS = {
    "forward-gradient": "(f(x + h·eᵢ) − f(x)) / h",
    "central-gradient": "(f(x + h·eᵢ) − f(x − h·eᵢ)) / 2h",
    "forward-hessian": "(f(x + h·eᵢ + h·eⱼ) − f(x + h·eᵢ) − f(x + h·eⱼ) + f(x)) / h²",
    "central-hessian": "the central difference in xᵢ of the central difference in xⱼ",
}
NAMES = tuple(_FORMULAS)
# Long enough that the formula's own error, and not rounding, is what is measured.
_STEPS = (1e-2, 1e-3, 1e-5)
# An error this many times the least that there can be still leaves half of the digits.
_WASTE = 1e4
_WHOLE_NUMBERS = Bug(
    "It fails on an x of integers",
    "An array of integers cannot hold x + h, nor the result. Start with "
    "x = np.array(x, dtype=float), before any copy or zeros_like of it.",
)


def differences_task(
    name: str, *, n: int | None = None, own_step: bool = False, contract: bool = True
) -> Task:
    """`n` is the only number of variables that the solver is written for, if there is one.

    Without the `contract`, what a solver need not promise is advice or is left out.
    """
    side, what = name.split("-")
    power, rate = (1, "h") if side == "forward" else (2, "h²")
    draft = new_task(
        name,
        f"{side}_{what}(f, x, h) -> {'grad[n]' if what == 'gradient' else 'hess[n, n]'}",
        promise=f"The {what.replace('h', 'H')} of f at x, with an error of the order of {rate}. "
        f"Entry {'i' if what == 'gradient' else 'i, j'} is {_FORMULAS[name]}.",
    )
    ordinary = cases.ordinary(n)
    few = Pool(ordinary.name, ordinary.examples)

    @draft.check(ordinary)
    def accurate(solve: Solve, case: Any) -> None:
        """It agrees with the true derivative, as closely as its step allows."""
        _has_order(solve, case, 1)

    def order(solve: Solve, case: Any) -> None:
        """Its error shrinks with the step h: like h if it is forward, and like h² if central."""
        if not _is_accurate(solve, case):
            return  # It has no order at all, which is the fault above.
        for changes in [{}] if own_step else [{"h": h} for h in _STEPS]:
            _has_order(solve, case, power, None, **changes)

    if power == 2 or not own_step:
        draft.check(few, aspect="method")(order)
    if own_step:
        _own_step(draft, few, power)
    elif contract:
        _given_step(draft, few, one_sided=power == 1)
    unchanged = leaves_inputs_unchanged(few)
    draft.include(unchanged if contract else replace(unchanged, aspect=Aspect.ADVICE))
    _special_points(draft, n)
    return draft.build()


def _estimate(solve: Solve, case: Any, order: int, **changes: float) -> Estimate:
    value, visited = solve(case, **changes), solve.run(case, **changes).visited
    return Estimate(case, value, visited, order, "grad" in solve.run.task.parameters)


def _is_accurate(solve: Solve, case: Any) -> bool:
    estimate = _estimate(solve, case, 1)
    return estimate.error <= estimate.limit


def _has_order(solve: Solve, case: Any, order: int, bug: Bug | None = None, **h: float) -> None:
    estimate = _estimate(solve, case, order, **h)
    for found in has_its_order(estimate, solve.run.call_source(h)):
        if isinstance(found, Fault):
            hint = bug or found.hint
            expect(False, found.expected, found.actual, hint=hint, replay=found.replay)
        else:
            expect(found)


def _given_step(draft: Draft, pool: Pool, *, one_sided: bool) -> None:
    @draft.check(pool, aspect="method")
    def step(solve: Solve, case: Any) -> None:
        """It evaluates f a step of about h away from x. The step may grow with |x|."""
        for h in _STEPS[:2]:
            taken = _estimate(solve, case, 1, h=h).step
            if taken:
                expect(
                    h / 10 <= taken <= 2 * h * (1 + np.abs(case.x).max()) or _scales(solve, case),
                    f"With h = {h:g}, the nearest point is about that far from x.",
                    f"It is {taken:.3g} away.",
                    hint="h may be ignored, or be overwritten.",
                )

    def one_side(solve: Solve, case: Any) -> None:
        """It steps forward only, so that it works where f is not defined below x."""
        estimate = _estimate(solve, case, 1)
        below = [case.x + d for d in estimate.moves if d.min() < -estimate.step / 100]
        expect(
            not below,
            actual=f"It evaluated f at {show(below[0])}." if below else "",
            hint="This may be a central or a backward difference.",
        )

    if one_sided:
        draft.check(pool, aspect="method")(one_side)


def _scales(solve: Solve, case: Any) -> bool:
    """Whether its steps are proportional to h, as are those of h·|x| or of an extrapolation."""
    long, short = (_estimate(solve, case, 1, h=h).step for h in _STEPS[:2])
    return bool(np.isclose(long * _STEPS[1], short * _STEPS[0], rtol=1e-3, atol=0))


def _own_step(draft: Draft, pool: Pool, order: int) -> None:
    def holds(solve: Solve, case: Any, share: float, *, rounding_only: bool) -> None:
        e = _estimate(solve, case, order)
        too_short = e.rounding > e.truncation
        if e.error > e.limit or (rounding_only and e.error > share * e.size and not too_short):
            return
        expect(
            Measure("error", e.error, share * e.size),
            f"An error below {share * e.size:.2g}.",
            f"With its own step, {e.step:.3g}, the error is {e.error:.2g}.",
            hint=Bug(
                f"Its step is too {'short' if too_short else 'long'}",
                (
                    "The values of f then differ only in their last digits, which rounding spoils."
                    if too_short
                    else "The formula is exact only in the limit of short steps."
                )
                + f" A step of about {e.best_step:.0e} gives the most digits.",
            ),
            replay=f"true = {source(e.true, 7)}\n"
            f"error = np.abs(np.reshape({solve.run.call_source({})}, true.shape) - true).max()\n"
            f"assert error <= {share * e.size:.2g}, error",
        )

    @draft.check(pool)
    def own_step(solve: Solve, case: Any) -> None:
        """Its own step is not so short that rounding ruins the estimate."""
        holds(solve, case, COARSE, rounding_only=True)

    @draft.check(pool, aspect="advice")
    def digits(solve: Solve, case: Any) -> None:
        """Its own step is near enough to the best one to give most of the digits there are."""
        best = _estimate(solve, case, order).best_step ** order
        holds(solve, case, min(_WASTE * best, COARSE / 10), rounding_only=False)


def _special_points(draft: Draft, n: int | None) -> None:
    first = cases.examples(n)[0]
    zero = cases.at("zero", n, (0.0, 1.5, 0.5), (-1.0, 0.0, 0.0), (-1.0, -2.0, -0.5))

    def as_well(solve: Solve, case: Any, bug: Bug | None = None) -> None:
        if _is_accurate(solve, first):
            _has_order(solve, case, 1, bug)

    @draft.check(zero, aspect="invariance")
    def any_sign(solve: Solve, case: Any) -> None:
        """It works as well where entries of x are 0 or negative."""
        as_well(solve, case)

    raised = replace(first, f=replace(first.f, body=first.f.body + plus(-100)))

    @draft.check(raised, aspect="invariance")
    def shift_f(solve: Solve, case: Any) -> None:
        """It works as well when a constant is added to f."""
        as_well(solve, case)

    @draft.check(cases.at("integers", n, (1, 2, 1)), aspect="advice")
    def integers(solve: Solve, case: Any) -> None:
        """It accepts an x of integers."""
        as_well(solve, case, _WHOLE_NUMBERS)


FORWARD_GRADIENT, CENTRAL_GRADIENT, FORWARD_HESSIAN, CENTRAL_HESSIAN = map(differences_task, NAMES)
