"""The three line searches, seen in the steps that they choose."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...verdict import Measure
from ..checks.path import Step, steps
from ..families.descent import bowl
from ..model import Aspect, Bug, Evidence, Fault, Harm, Hint, Pool, Property
from ..runner import Runner
from ..snippet import show
from .cases import oracle_call

_NORMALISED = Bug(
    "The direction is scaled to length 1",
    "The step has the length c, whatever the gradient. Leave the direction as it is.",
)
_WEAK = Bug(
    "The search keeps only the weak Wolfe condition",
    "The step has passed the minimum, and the slope there is too steep upwards. The strong "
    "condition bounds the absolute value of the slope.",
)
# On the first a step of length 1 is too long, and on the second too short.
_TELLING = (bowl([1.3, 4.7], [3, -2], kind="quartic"), bowl([0.03, 0.11], [3, -2]))
_FAR_APART = {"c": (1e-3, 1e-2), "c1": (1e-4, 0.8), "c2": (0.01, 0.99), "alpha_0": (1e-4, 1.0)}
_SLOPES = "before, after = grad(x) @ (new - x), grad(new) @ (new - x)\n"


def _options(case: Any) -> dict[str, Any]:
    return case.options["line_search_options"]


def constant(direction: Callable[[Any, Array], Array], source: str) -> Callable[..., Evidence]:
    """Each step is c times the method's direction at x, which `source` computes as `d`."""

    def check(run: Runner, case: Any) -> Evidence:
        c = _options(case)["c"]
        for step in steps(run, case, 3):
            wanted = c * direction(case, step.start)
            miss = np.linalg.norm(step.move - wanted) / np.linalg.norm(wanted)
            measure = Measure("relative error of the step", float(miss), 1e-6)
            if measure.failed:
                yield Fault(
                    f"With c = {show(c)}, step {step.number} ends at {show(step.start + wanted)}.",
                    f"{step}.",
                    f"{step.source}{source}\nassert np.allclose(new - x, {c!r} * d, 1e-6, 0), new",
                    _constant_bug(run, case, step, wanted),
                )
            yield measure

    return check


def _constant_bug(run: Runner, case: Any, step: Step, wanted: Array) -> Hint:
    c = _options(case)["c"]
    if step.angle(wanted).failed:
        return None
    if np.isclose(np.linalg.norm(step.move), c):
        return _NORMALISED
    return _ignored(run, case, "c")


def _ignored(run: Runner, case: Any, option: str) -> Bug | None:
    """It is, if two very different values give the very same steps where they ought not to."""
    for problem in _TELLING:
        options = (_options(case) | {option: value} for value in _FAR_APART[option])
        calls = [oracle_call(case.function, problem, 3, line_search_options=o) for o in options]
        if not all(map(run.returns, calls)):
            return None
        one, other = map(run.x, calls)
        if not np.array_equal(one, other) or np.allclose(one, problem.x0):
            return None
    hint = (
        f"Very different values of {option} give the very same steps. line_search_options may not "
        "reach the line search, or the branch that uses it may never run."
    )
    return Bug(f"The option {option} has no effect", hint, Harm.OPTION)


def armijo(run: Runner, case: Any) -> Evidence:
    for step in steps(run, case, 4):
        yield from _decreases_enough(run, case, step)


def wolfe(run: Runner, case: Any) -> Evidence:
    c2 = _options(case).get("c2", 0.9)
    for step in steps(run, case, 3):
        yield from _decreases_enough(run, case, step)
        share = abs(step.new_gradient @ step.move / (step.gradient @ step.move))
        left = Measure("share of the slope left", float(share), c2 * (1 + 1e-6))
        if left.failed:
            yield Fault(
                f"The slope along the step shrinks to at most c2 = {show(c2)} of its size.",
                f"{step}, where the slope is {share:.3g} times as large as it was.",
                f"{step.source}{_SLOPES}assert abs(after) <= {c2!r} * abs(before), (before, after)",
                _ignored(run, case, "c2")
                or (_WEAK if _keeps_weak_wolfe(run, case, step) else None),
            )
        yield left


def _keeps_weak_wolfe(run: Runner, case: Any, step: Step) -> bool:
    """Whether it accepts too long a step, although it lengthens one that is far too short."""
    gentle = oracle_call(case.function, _TELLING[1], 1, **case.options)
    if not (step.new_gradient @ step.move > 0 and run.returns(gentle, max_iter=1)):
        return False
    c2 = _options(case).get("c2", 0.9)
    return all(s.new_gradient @ s.move >= c2 * (s.gradient @ s.move) for s in steps(run, gentle, 1))


def backtracks_from_alpha_0(run: Runner, case: Any) -> Evidence:
    """Only the first step is judged, since later ones may start from the step before.

    The adaptive rule doubles its last step, and some apply that to alpha_0 too. Any factor from
    a tenth upwards may shorten a step.
    """
    alpha_0 = _options(case)["alpha_0"]
    for step in steps(run, case, 1):
        g = step.gradient
        alpha = float(-step.move @ g / (g @ g))
        longest = next(a for a in _halvings(alpha_0) if _excess(case, step.start, -a * g) <= 0)
        low, high = alpha_0 if longest == alpha_0 else longest / 10, 2 * alpha_0
        measure = Measure("step length out of range", max(low / alpha, alpha / high), 1 + 1e-6)
        if measure.failed or not alpha > 0:
            yield Fault(
                f"Backtracking by halves from alpha_0 = {show(alpha_0)} accepts {show(longest)}.",
                f"{step}, which is a step length of {show(alpha)}.",
                f"{step.source}alpha = (x - new) @ grad(x) / (grad(x) @ grad(x))\n"
                f"assert {0.999 * low:.4g} <= alpha <= {1.001 * high:.4g}, alpha",
                _ignored(run, case, "alpha_0")
                or "The search may shorten a step before testing it, or shorten it too much.",
            )
        yield measure


def _halvings(alpha: float) -> Iterator[float]:
    return (alpha / 2**k for k in range(200))


def _excess(case: Any, x: Array, move: Array) -> float:
    """By how much f at the end of a move lies above Armijo's line."""
    line = case.f(x) + _options(case).get("c1", 1e-4) * (case.grad(x) @ move)
    return float(case.f(x + move) - line)


def _decreases_enough(run: Runner, case: Any, step: Step) -> Evidence:
    c1, before = _options(case).get("c1", 1e-4), case.f(step.start)
    slope = float(step.gradient @ step.move)
    rounding = 100 * EPS * (abs(before) + abs(slope))
    excess = Measure("height above Armijo's line", _excess(case, step.start, step.move), rounding)
    if excess.failed:
        yield Fault(
            f"f falls by at least c1 = {show(c1)} of what its slope predicts: {show(-c1 * slope)}.",
            f"{step}, and f falls by {show(before - case.f(step.end))}.",
            f"{step.source}assert f(new) <= f(x) + {c1!r} * grad(x) @ (new - x), (f(x), f(new))",
            _ignored(run, case, "c1")
            or "Armijo's test may have a wrong sign or lack alpha, or look along another line.",
        )
    yield excess


def armijo_property(pool: Pool) -> Property:
    statement = "With 'Armijo', every step meets Armijo's condition for the given c1."
    return Property("armijo", Aspect.METHOD, statement, armijo, pool)


def wolfe_property(pool: Pool) -> Property:
    statement = (
        "With 'Wolfe', every step meets the strong Wolfe conditions for the given c1 and c2."
    )
    return Property("wolfe", Aspect.METHOD, statement, wolfe, pool)
