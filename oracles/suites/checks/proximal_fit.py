"""A LASSO solver's first steps, and the proximal gradient step that comes nearest to each.

Such a step goes from a point y to soft(y − t·Aᵀ(Ay − b), t·λ). The plain method takes y = x, and
FISTA takes y = x + β·(x − x_old). The length t and the weight β are the solver's own choices, so
they are fitted to each step.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from ..._arrays import Array
from ...verdict import Measure
from ..runner import Runner
from ..snippet import show

# Enough to see the momentum grow, and too few for a restart on the problem that the checks use.
_STEPS = 9
# As a share of the step. Single precision stays within it, and wrong steps miss by ten times more.
MISS = 1e-3
# Beyond this, squares overflow.
_DIVERGED = 1e100
_SOFT = "z = y - t * A.T @ (A @ y - b)\nstep = np.sign(z) * np.maximum(abs(z) - t * lam, 0)\n"


@dataclass(frozen=True)
class Step:
    """What the solver returns with max_iter = `number`, and with one and two fewer."""

    number: int
    old: Array
    x: Array
    new: Array

    def __str__(self) -> str:
        return f"Step {self.number} goes from x = {show(self.x)} to {show(self.new)}"

    def source(self, *, momentum: bool) -> str:
        """Python that fits t, and the weight `beta` if there is momentum, and takes that step."""
        k = self.number
        start = (
            f"x, new = solve(max_iter={k - 1}).x, solve(max_iter={k}).x\n"
            "on, slope = new != 0, A.T @ (A @ x - b) + lam * np.sign(new)\n"
        )
        if not momentum:
            return f"{start}y, t = x, (x - new)[on] @ slope[on] / (slope[on] @ slope[on])\n{_SOFT}"
        return (
            f"{start}d = x - solve(max_iter={k - 2}).x\n"
            "betas = np.linspace(-1, 2, 30_001)[:, None]\n"
            "moves, slopes = (x + betas * d - new)[:, on], (slope + betas * (A.T @ A @ d))[:, on]\n"
            "ts = (moves * slopes).sum(1) / (slopes * slopes).sum(1)\n"
            "best = np.linalg.norm(moves - ts[:, None] * slopes, axis=1).argmin()\n"
            f"beta, t = betas[best, 0], ts[best]\ny = x + beta * d\n{_SOFT}"
        )


@dataclass(frozen=True)
class Fit:
    """The length and the weight that explain a step best, and where they lead."""

    length: float
    weight: float
    end: Array
    miss: Measure


def soft(z: Array, threshold: float) -> Array:
    return np.sign(z) * np.maximum(abs(z) - threshold, 0)


def first_steps(run: Runner, case: Any) -> list[Step]:
    """For as long as it moves. The monotone variant hides a point when it stays where it is."""
    steps: list[Step] = []
    path: list[Array] = []
    for k in range(_STEPS + 1):
        x = run.x(case, max_iter=k) if run.returns(case, max_iter=k) else None
        x = x if x is not None and abs(x).max() < _DIVERGED else None
        if x is None or (path and np.array_equal(x, path[-1])):
            if steps or (path and x is None):
                break
            continue
        # A limit of 0 may be taken for no limit, and then it returns the solution.
        if k == 0 and x.any() and run.returns(case) and np.array_equal(x, run.x(case)):
            continue
        steps += [Step(k, path[-2:][0], path[-1], x)] if path else []
        path.append(x)
    return steps


def _system(case: Any, step: Step, *parts: Array) -> tuple[Array, Array]:
    """An entry that does not end at 0 has moved by −t times the slope, plus any further parts."""
    on = step.new != 0
    slope = case.A.T @ (case.A @ step.x - case.b) + case.lam * np.sign(step.new)
    return np.column_stack([-slope, *parts])[on], (step.new - step.x)[on]


def coefficients(case: Any, step: Step, *parts: Array) -> Array:
    return np.linalg.lstsq(*_system(case, step, *parts), rcond=None)[0].astype(float)


def fit_with(case: Any, step: Step, length: float, weight: float, at: float | None = None) -> Fit:
    """`at` is the weight of the point at which the gradient is taken, if that is another."""
    y, place = (step.x + w * (step.x - step.old) for w in (weight, weight if at is None else at))
    end = soft(y - length * case.A.T @ (case.A @ place - case.b), length * case.lam)
    miss = np.linalg.norm(end - step.new) / np.linalg.norm(step.new - step.x)
    measure = Measure("miss, as a share of the step", float(miss) if length > 0 else np.inf, MISS)
    return Fit(float(length), float(weight), end, measure)


def plain_fit(case: Any, step: Step) -> Fit:
    return fit_with(case, step, coefficients(case, step)[0], 0)


def accelerated_fit(case: Any, step: Step) -> Fit:
    """The move is linear in t, β and their product, so all three are fitted as if they were free.

    The first momentum after a plain step lies along the slope, and looks like a longer plain step.
    In the step after that the three parts lie in a plane. That leaves a line of solutions, on which
    the third must be the product of the other two.
    """
    plain, d = plain_fit(case, step), step.x - step.old
    if plain.miss.passed or not (d.any() and step.new.any()):
        return plain
    parts = d, -case.A.T @ (case.A @ d)
    best, line = coefficients(case, step, *parts), np.linalg.svd(_system(case, step, *parts)[0])[2]
    t, beta, product = map(Polynomial, zip(best, line[-1], strict=True))
    fits = [fit_with(case, step, t(s), beta(s)) for s in (0, *(t * beta - product).roots().real)]
    return min(fits, key=lambda fit: (fit.miss.failed, fit.weight < 0, fit.miss.value))
