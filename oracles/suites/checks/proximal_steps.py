"""Whether a LASSO solver's steps are those of the proximal gradient method, or of FISTA.

Both go from a point y to soft(y − t·Aᵀ(Ay − b), t·λ). The plain method takes y = x, and FISTA takes
y = x + β·(x − x_old). The length t and the weight β are the solver's own choices, so they are
fitted to each step, and the step is judged by what is left over.

A check needs only `run.x(case, max_iter=k)`, and a case with A, b and lam. `SPREAD` is the
problem to use, from the start x = 0 if the solver takes one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

from ..._arrays import Array
from ...conventions.problems import Regression, lasso_objective
from ...verdict import Measure
from ..model import Bug, Evidence, Fault, Hint, holds
from ..runner import Runner
from ..snippet import show

# Five entries of x move at five different speeds, so that two numbers cannot fit a wrong step. None
# changes sign early on. While that is so, Nesterov's other accelerated methods take FISTA's steps.
# The short last column makes AᵀA so ill-conditioned that no small constant β is right for it.
_A = np.diag([6, 5, 4, 3, 2, 1 / 64]) + np.diag([1, 1, 1, 1, 0], 1)
_X = np.array([3.0, 4, 5, -7, -9, 0])
_LAM = 0.72  # b is then a short decimal.
SPREAD = Regression(_A, (_A @ _X + np.linalg.solve(_A.T, _LAM * np.sign(_X))).round(12), _LAM, _X)

# Enough to see the momentum grow, and too few for a restart on `SPREAD`.
_STEPS = 9
# As a share of the step. Single precision stays within it, and wrong steps miss by ten times more.
_MISS = 1e-3
# With a tol that no other run has, the runner makes the call anew.
_ANOTHER_TOL = 3e-7
# Beyond this, squares overflow.
_DIVERGED = 1e100
# The accelerated rate needs 1/(1 − β) to grow by at most 1/3 a step in the long run. FISTA's
# weights begin at 0.39, and the mildest slip in their formula gives 0.5.
_FASTEST_GROWTH = 0.45
# A constant weight suits a condition number κ if it is (√κ − 1)/(√κ + 1), which is more than this.
_LEAST_CONSTANT = 0.97

NO_MOMENTUM = Bug(
    "It has no momentum, so it is ISTA and not FISTA",
    "The step may start from x instead of y, x_old may be an alias of x or y or be set too "
    "early, or the weight of the momentum may never be updated.",
)
HAS_MOMENTUM = Bug(
    "It adds momentum, so it is FISTA and not the plain method",
    "Each step of the proximal gradient method starts from the last iterate itself.",
)
NOT_SHRUNK = Bug(
    "The entries of x are not shrunk",
    "Soft thresholding moves every entry towards 0 by t·λ. It may be left out, replaced by a "
    "subgradient, or only set the small entries to 0.",
)
TOO_LONG = Bug(
    "The steps are too long",
    "A fixed step should be 1/L or less, where L = ‖A‖₂² is the largest eigenvalue of AᵀA. "
    "Backtracking must go on until its test holds.",
)
OBJECTIVE = "F = lambda x: np.sum((A @ x - b) ** 2) / 2 + lam * abs(x).sum()\n"
_OTHER_METHOD = (
    "Every entry of x must move at once, by one gradient and one step length. Coordinate descent, "
    "ADMM and barrier methods do not."
)
_FORMULA = "FISTA has β = (s − 1)/s_new, where s starts at 1 and s_new = (1 + √(1 + 4s²))/2."
_TOO_FAST = Bug("The momentum grows too fast for the accelerated rate", _FORMULA)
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


def _coefficients(case: Any, step: Step, *parts: Array) -> Array:
    return np.linalg.lstsq(*_system(case, step, *parts), rcond=None)[0].astype(float)


def _fit(case: Any, step: Step, length: float, weight: float, at: float | None = None) -> Fit:
    """`at` is the weight of the point at which the gradient is taken, if that is another."""
    y, place = (step.x + w * (step.x - step.old) for w in (weight, weight if at is None else at))
    end = soft(y - length * case.A.T @ (case.A @ place - case.b), length * case.lam)
    miss = np.linalg.norm(end - step.new) / np.linalg.norm(step.new - step.x)
    measure = Measure("miss, as a share of the step", float(miss) if length > 0 else np.inf, _MISS)
    return Fit(float(length), float(weight), end, measure)


def plain_fit(case: Any, step: Step) -> Fit:
    return _fit(case, step, _coefficients(case, step)[0], 0)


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
    best, line = _coefficients(case, step, *parts), np.linalg.svd(_system(case, step, *parts)[0])[2]
    t, beta, product = map(Polynomial, zip(best, line[-1], strict=True))
    fits = [_fit(case, step, t(s), beta(s)) for s in (0, *(t * beta - product).roots().real)]
    return min(fits, key=lambda fit: (fit.miss.failed, fit.weight < 0, fit.miss.value))


def _is_repeatable(run: Runner, case: Any, step: Step) -> bool:
    """With a random start or a random estimate of L, two runs lie on two different paths."""
    again = {"max_iter": step.number - 1, "tol": _ANOTHER_TOL}
    return run.returns(case, **again) and np.array_equal(step.x, run.x(case, **again))


def takes_plain_steps(run: Runner, case: Any) -> Evidence:
    yield from _takes_steps(run, case, momentum=False)


def takes_accelerated_steps(run: Runner, case: Any) -> Evidence:
    yield from _takes_steps(run, case, momentum=True)


def _takes_steps(run: Runner, case: Any, *, momentum: bool) -> Evidence:
    steps = first_steps(run, case)
    fits = [
        (accelerated_fit if momentum and index else plain_fit)(case, step)
        for index, step in enumerate(steps)
    ]
    # Where the start is not seen, the first step that is seen may have momentum already.
    unseen = bool(momentum and steps and steps[0].number > 1 and steps[0].x.any())
    # The first step comes first, since later ones build on it. Then the plainest miss does.
    for index in sorted(range(unseen, len(steps)), key=lambda i: (i > 0, -fits[i].miss.value)):
        step, fit, extended = steps[index], fits[index], momentum and index > 0
        if not fit.miss.failed:
            yield fit.miss
            continue
        if not _is_repeatable(run, case, step):
            return
        start = "y = x + β·(x − x_old) and some β" if extended else "y = x"
        nearest = f" The nearest such step goes to {show(fit.end)}." * (fit.length > 0)
        yield Fault(
            f"Step {step.number} goes to soft(y − t·Aᵀ(Ay − b), t·λ), with {start} and some t > 0.",
            f"{step}.{nearest}",
            f"{step.source(momentum=extended)}assert t > 0 and np.linalg.norm(step - new) "
            f"<= {_MISS} * np.linalg.norm(new - x), abs(step - new).max()",
            _wrong_first_step(case, step) if index == 0 else _wrong_last_step(case, steps[-1]),
        )
    if steps and lasso_objective(case, steps[-1].new) > 2 * lasso_objective(case, steps[0].x):
        before, after = steps[0], steps[-1]
        low, high = lasso_objective(case, before.x), lasso_objective(case, after.new)
        yield Fault(
            "The first steps lower the objective.",
            f"It rose from {show(low)} to {show(high)} in {len(steps)} steps. "
            f"The first has t = {plain_fit(case, before).length:.3g}, where "
            f"1/L = {np.linalg.norm(case.A, 2) ** -2:.3g}.",
            f"{OBJECTIVE}assert F(solve(max_iter={after.number}).x) <= "
            f"F(solve(max_iter={before.number - 1}).x)",
            TOO_LONG,
        )


def _wrong_first_step(case: Any, step: Step) -> Hint:
    """The threshold is fitted apart from the length."""
    length, extra = _coefficients(case, step, -case.lam * np.sign(step.new))
    threshold = length + extra
    z = step.x - length * case.A.T @ (case.A @ step.x - case.b)
    miss = (z - threshold * case.lam * np.sign(step.new) - step.new)[step.new != 0]
    if len(miss) < 3 or np.linalg.norm(miss) > _MISS * np.linalg.norm(step.new - step.x):
        return _OTHER_METHOD
    if length < 0:
        return Bug("It steps uphill", "The gradient is Aᵀ(Ax − b), and is subtracted.")
    if abs(threshold) < _MISS * length:
        return NOT_SHRUNK
    if abs(threshold - 1) < _MISS:
        return Bug(
            "The threshold is λ, not t·λ", "Multiply λ by the step length, as the gradient is."
        )
    if abs(extra) > _MISS * length:
        return Bug(
            "The threshold does not match the step length",
            f"It is {threshold / length:.3g} times t·λ. The gradient of ½‖Ax − b‖² is Aᵀ(Ax − b), "
            "with no further factor, and both it and λ are multiplied by the same t.",
        )
    return Bug(
        "Soft thresholding sets the wrong entries to 0",
        "It is sign(z)·max(|z| − t·λ, 0), for negative entries too.",
    )


def _wrong_last_step(case: Any, step: Step) -> Hint:
    """The early steps lie in a plane, where several mistakes look alike."""
    if accelerated_fit(case, step).miss.passed:
        return HAS_MOMENTUM
    d = step.x - step.old
    length, weight = _coefficients(case, step, d)
    if _fit(case, step, length, weight, at=0).miss.passed:
        return Bug(
            "The gradient is taken at x, not at the extrapolated point",
            "The step starts from y = x + β·(x − x_old), so it needs the gradient at y.",
        )
    length, product = _coefficients(case, step, -case.A.T @ (case.A @ d))
    if _fit(case, step, length, 0, at=product / length).miss.passed:
        return Bug(
            "The step starts from x, not from the extrapolated point",
            "The gradient is taken at y = x + β·(x − x_old), and must be subtracted from y too.",
        )
    return (
        "The first step is right. Later ones may use a gradient, a residual or an x_old that is "
        "out of date, or mix up x and y."
    )


def _fitted(run: Runner, case: Any) -> Iterator[tuple[Step, Fit]]:
    pairs = ((step, accelerated_fit(case, step)) for step in first_steps(run, case)[1:])
    return takewhile(lambda pair: pair[1].miss.passed, pairs)


def has_momentum(run: Runner, case: Any) -> bool:
    return any(fit.weight > 0 for _, fit in _fitted(run, case))


def gains_momentum(run: Runner, case: Any) -> Evidence:
    """The weights β grow towards 1 as FISTA's do. How slowly is left to the check of the rate."""
    seen = list(_fitted(run, case))
    if len(seen) < 4:
        return
    (before, earlier), (step, last) = seen[-2:]
    weights = np.array([fit.weight for _, fit in seen])
    if not weights.any():
        yield Fault(
            "From the third step on, a step starts from y = x + β·(x − x_old) with β > 0.",
            f"Each of the first {step.number} steps is a plain proximal gradient step from x.",
            f"{step.source(momentum=False)}assert np.linalg.norm(step - new) > "
            f"{_MISS} * np.linalg.norm(new - x), 'a plain step'",
            NO_MOMENTUM,
        )
    actual = f"In steps {seen[-3][0].number} to {step.number}, β is {show(weights[-3:])}."
    if last.weight < -_MISS:
        yield Fault(
            "The weight β in y = x + β·(x − x_old) is positive.",
            actual,
            f"{step.source(momentum=True)}assert beta > 0, beta",
            Bug("The momentum points backwards", "x − x_old or its weight has the wrong sign."),
        )
    # A restart sets the weight back, and a change of the step's length rightly changes it too.
    if weights[-3:].min() > 0 and abs(last.length / earlier.length - 1) < _MISS:
        both = f"{before.source(momentum=True)}before = beta\n{step.source(momentum=True)}"
        if np.ptp(weights[-3:]) < _MISS and last.weight < _LEAST_CONSTANT:
            yield Fault(
                "The weight β in y = x + β·(x − x_old) grows towards 1.",
                actual,
                f"{both}assert beta > before + {_MISS} or beta > {_LEAST_CONSTANT}, (before, beta)",
                Bug("The momentum does not grow", f"The weight may not be updated. {_FORMULA}"),
            )
        growth = 1 / (1 - last.weight) - 1 / (1 - earlier.weight)
        if last.weight > 1 + _MISS or (np.ptp(weights[-2:]) > _MISS and growth > _FASTEST_GROWTH):
            yield Fault(
                "The weight β in y = x + β·(x − x_old) grows like k/(k + 3), and no faster.",
                actual,
                f"{both}assert beta < 1 and 1 / (1 - beta) - 1 / (1 - before) <= "
                f"{_FASTEST_GROWTH}, (before, beta)",
                _TOO_FAST,
            )
    yield holds("the momentum grows")
