"""How far a step goes along its ray."""

from typing import Any

import numpy as np

from ...verdict import Measure
from ..model import Evidence, Fault, holds
from ..runner import Runner
from ..snippet import show
from .path import Step, steps

# Wolfe's curvature condition asks the slope to flatten to c₂ of what it was; 0.9 is the usual most.
_WOLFE = 0.95


def descends(run: Runner, case: Any, *, first: int = 1) -> Evidence:
    for step in (step for step in steps(run, case, 6) if step.number >= first):
        before, after = case.f(step.start), case.f(step.end)
        if not after < before:
            yield Fault(
                "f falls at every step.",
                f"{step}, and f from {before:.9g} to {after:.9g}.",
                f"{step.source}assert f(new) < f(x), (f(x), f(new))",
                "The step may be constant, or shortened too few times; or the test that accepts "
                "it may have a wrong sign, or compare with an old value of f.",
            )
        yield holds("f falls")


def minimises_along_ray(run: Runner, case: Any, *, count: int, accuracy: float) -> Evidence:
    """Each step ends within `accuracy` of the way to its ray's minimiser."""
    for step in steps(run, case, count):
        share = 1 / _ray_minimiser(case, step)
        # A 1-D search works to an absolute tolerance, in the step or in its multiplier.
        searched = 1e-4 * (1 + np.linalg.norm(step.gradient)) / np.linalg.norm(step.move) * share
        limit = accuracy * (1 + 50 * min(searched, 1)) if share < np.inf else accuracy
        error = Measure("relative error of the step length", abs(share - 1), float(limit))
        if not error.failed:
            yield error
            continue
        slopes = _slopes(step)
        yield Fault(
            "The step ends where f is least on its ray: the new gradient is orthogonal to it.",
            f"{step}, which is {share:.4g} times as far as the minimiser on that ray."
            if share < np.inf
            else f"{step}, along which f rises from the start.",
            f"{step.source}{case.gradient_source}"
            "before, after = grad(x) @ (new - x), grad(new) @ (new - x)\n"
            f"assert abs(after) < {min(abs(slopes[1] / slopes[0]) / 2, accuracy):.1g} * -before, "
            "(before, after)",
            _length_hint(step, share),
        )


def reaches_far_enough(run: Runner, case: Any) -> Evidence:
    """What exact searches and Wolfe's conditions share, and backtracking alone does not give."""
    for step in steps(run, case, 3):
        before, after = _slopes(step)
        left = Measure("share of the slope left", after / before, _WOLFE)
        if not left.failed:
            yield left
            continue
        yield Fault(
            "The step goes to the minimiser on its ray, or far enough for Wolfe's conditions.",
            f"{step}, where f still falls at {left.value:.1%} of the rate it did at the start.",
            f"{step.source}before, after = grad(x) @ (new - x), grad(new) @ (new - x)\n"
            f"assert after >= {_WOLFE} * before, (before, after)",
            _length_hint(step, 1 / _ray_minimiser(case, step)),
        )


def _slopes(step: Step) -> tuple[float, float]:
    return float(step.gradient @ step.move), float(step.new_gradient @ step.move)


def _ray_minimiser(case: Any, step: Step) -> np.float64:
    """The multiple of the step at which a convex f is least, by bisection on the slope."""

    def falls(t: float) -> bool:
        return bool(case.gradient(step.start + t * step.move) @ step.move < 0)

    if not falls(0):
        return np.float64(0)
    low, high = 0.0, 1.0
    while falls(high) and high < 1e30:
        low, high = high, 2 * high
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if falls(middle) else (low, middle)
        if high - low < 1e-9 * high:
            break
    return np.float64(high)


def _length_hint(step: Step, share: float) -> str:
    length = np.linalg.norm(step.move)
    for multiple in (length / np.linalg.norm(step.gradient), length):
        rounded = float(f"{multiple:.1g}")
        if share < 1 and rounded >= 1 and abs(multiple / rounded - 1) < 1e-3:
            return (
                f"The step length may be unable to exceed {show(rounded)}, as when the search "
                "runs on a fixed interval or only backtracks. Bracket the minimiser first."
            )
    return "The step length may come from a wrong formula, or from a search along another line."
