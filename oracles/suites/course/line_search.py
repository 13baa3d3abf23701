"""The three line searches, seen in the steps that they choose."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...verdict import Measure
from ..checks.path import Step, steps
from ..model import Evidence, Fault
from ..runner import Runner
from ..snippet import show

_IGNORED = "The line search may not be given line_search_options, or may ignore this one."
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
                    _IGNORED if not step.angle(wanted).failed else None,
                )
            yield measure

    return check


def armijo(run: Runner, case: Any) -> Evidence:
    for step in steps(run, case, 4):
        yield from _decreases_enough(case, step)


def wolfe(run: Runner, case: Any) -> Evidence:
    c2 = _options(case).get("c2", 0.9)
    for step in steps(run, case, 3):
        yield from _decreases_enough(case, step)
        share = abs(step.new_gradient @ step.move / (step.gradient @ step.move))
        left = Measure("share of the slope left", float(share), c2 * (1 + 1e-6))
        if left.failed:
            yield Fault(
                f"The slope along the step shrinks to at most c2 = {show(c2)} of its size.",
                f"{step}, where the slope is {share:.3g} times as large as it was.",
                f"{step.source}{_SLOPES}assert abs(after) <= {c2!r} * abs(before), (before, after)",
                "c2 may not reach the search, or the search may always fall back on Armijo's rule.",
            )
        yield left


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
                "The search may not start from alpha_0, or may shorten a step before testing it.",
            )
        yield measure


def _halvings(alpha: float) -> Iterator[float]:
    return (alpha / 2**k for k in range(200))


def _excess(case: Any, x: Array, move: Array) -> float:
    """By how much f at the end of a move lies above Armijo's line."""
    line = case.f(x) + _options(case).get("c1", 1e-4) * (case.grad(x) @ move)
    return float(case.f(x + move) - line)


def _decreases_enough(case: Any, step: Step) -> Evidence:
    c1, before = _options(case).get("c1", 1e-4), case.f(step.start)
    slope = float(step.gradient @ step.move)
    rounding = 100 * EPS * (abs(before) + abs(slope))
    excess = Measure("height above Armijo's line", _excess(case, step.start, step.move), rounding)
    if excess.failed:
        yield Fault(
            f"f falls by at least c1 = {show(c1)} of what its slope predicts: {show(-c1 * slope)}.",
            f"{step}, and f falls by {show(before - case.f(step.end))}.",
            f"{step.source}assert f(new) <= f(x) + {c1!r} * grad(x) @ (new - x), (f(x), f(new))",
            "c1 may not reach the search, or Armijo's test may have a wrong sign or lack alpha.",
        )
    yield excess
