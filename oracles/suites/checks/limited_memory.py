"""The direction that L-BFGS must take after a solver's own steps.

It is −H∇f, where H is the BFGS matrix of the last few steps, started from H₀ = γI. Textbooks differ
on γ, and change it at every step, so the γ that fits each step best is taken.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ..model import Bug, Evidence, Fault, Hint, holds
from ..runner import Runner
from ..snippet import show
from . import quasi_newton
from .path import Step, along, steps

# Careful code leaves out a pair whose sᵀy is tiny, so only larger ones bind it.
_SURE_CURVATURE = 1e-4
# Other code adds up to 1e-8 to sᵀy before it divides. The recursion may magnify that tenfold.
_PADDING = 1e-7
_SOURCE = """\
def d_for(gamma):
    H = gamma * np.eye(len(x0))
    for k in range({first}, {last}):
        here, there = solve(max_iter=k).x if k else x0, solve(max_iter=k + 1).x
        s, y = there - here, grad(there) - grad(here)
        V = np.eye(len(s)) - np.outer(s, y) / (s @ y)
        H = V @ H @ V.T + np.outer(s, s) / (s @ y)
    return -H @ grad(x)
"""
_BEST_FIT = """\
both = np.column_stack([d_for(0), d_for(1) - d_for(0)])
d = both @ abs(np.linalg.lstsq(both, new - x, rcond=None)[0])  # for the gamma that fits best"""
_UNUSED = Bug(
    "The remembered steps are not used",
    "The step goes along −∇f: the pairs (s, y) may never be stored, or never used.",
)
_KEEPS_OLDEST = Bug(
    "It forgets the newest steps, and keeps the oldest",
    "The newest pair may be dropped in place of the oldest, or be stored only after it is needed.",
)
_REVERSED = Bug(
    "The two loops run in the wrong order",
    "The first loop goes from the newest pair to the oldest, and the second from the oldest to the "
    "newest.",
)
_UPSIDE_DOWN = Bug(
    "The initial scaling is upside down",
    "yᵀy / sᵀy estimates the Hessian, but H₀ stands for its inverse. Use γ = sᵀy / yᵀy.",
)

Later = tuple[list[Step], Step]
"""A step, after all those that came before it."""


def later_steps(run: Runner, case: Any, count: int) -> Iterator[Later]:
    """From the second step on, for as long as every pair is one that a solver must store."""
    path: list[Step] = []
    least = np.inf
    for step in steps(run, case, count):
        if path:
            yield list(path), replace(step, slack=float(f"{step.slack + _PADDING / least:.2g}"))
        least = min(least, float(step.move @ (step.new_gradient - step.gradient)))
        # After a step that raises f, the numbers may soon be too large to judge anything by.
        if least < _SURE_CURVATURE or not case.f(step.end) < case.f(step.start):
            return
        path.append(step)


def fits(remembered: Sequence[Step], step: Step, scale: float | None = None) -> bool:
    return not step.angle(_direction(remembered, step, scale)).failed


def directions(run: Runner, case: Any, size: int, *, called: str, count: int = 5) -> Evidence:
    """Each direction is the one that the last `size` pairs give. `called` is that size's name."""
    for path, step in later_steps(run, case, count):
        source = _SOURCE.format(first=max(len(path) - size, 0), last=len(path)) + _BEST_FIT
        hint = None if fits(path[-size:], step) else _hint(path, step, size, called)
        yield from along(step, _direction(path[-size:], step), "−H∇f", source, hint)


def scaling(run: Runner, case: Any, size: int) -> Evidence:
    """Any γ > 0 passes, unless it is the reciprocal of the usual one at every step."""
    seen = [(path[-size:], step) for path, step in later_steps(run, case, 4)]
    if not seen or not all(fits(*each) for each in seen):
        return
    usual = [_usual_scale(remembered[-1]) for remembered, _ in seen]
    inverted = all(fits(*each, 1 / scale) for each, scale in zip(seen, usual, strict=True))
    step = seen[0][1]
    if inverted and not any(fits(*seen[0], scale) for scale in (1, usual[0])):
        yield Fault(
            f"H₀ = γI with a usual γ, such as 1 or sᵀy / yᵀy = {show(usual[0])}.",
            f"{step}, as it would with γ = yᵀy / sᵀy = {show(1 / usual[0])}.",
            f"{step.source}{_SOURCE.format(first=0, last=1)}"
            f"s, d = new - x, d_for({1 / usual[0]!r})\n"
            "assert not np.allclose(s / np.linalg.norm(s), d / np.linalg.norm(d), "
            f"atol={step.slack})",
            _UPSIDE_DOWN,
        )
    yield holds("a usual scaling")


def _usual_scale(step: Step) -> float:
    y = step.new_gradient - step.gradient
    return float(step.move @ y / (y @ y))


def _direction(remembered: Sequence[Step], step: Step, scale: float | None = None) -> Array:
    if scale is None:
        scale = quasi_newton.starting_scale(remembered, step) if remembered else 1.0
    return -quasi_newton.after(remembered, scale * np.eye(len(step.move))) @ step.gradient


def _hint(path: list[Step], step: Step, size: int, called: str) -> Hint:
    if fits([], step):
        return _UNUSED
    for kept in range(1, len(path) + 1):
        if fits(path[-kept:], step):
            return Bug(
                "It remembers the wrong number of steps",
                f"The number of pairs that are kept may differ from {called}: there seem to be "
                f"{'more' if kept > size else 'fewer'}.",
            )
    if any(fits(path[:end], step) for end in range(1, len(path))):
        return _KEEPS_OLDEST
    if fits(path[-size:][::-1], step):
        return _REVERSED
    if len(path) == 1:
        return (
            "With one pair already, the recursion is wrong. Check ρ = 1 / sᵀy, the signs, which of "
            "s and y stands where, and that y is the new gradient less the old."
        )
    return "The two loops may run in the wrong order, or a stored s or y may be wrong."
