"""Whether a LASSO solver's steps are those of the proximal gradient method, or of FISTA.

`proximal_fit` finds the nearest step of that method, and each step is judged by what is left over.

A check needs only `run.x(case, max_iter=k)`, and a case with A, b and lam. `SPREAD` is the
problem to use, from the start x = 0 if the solver takes one.
"""

from collections.abc import Iterator
from itertools import takewhile
from typing import Any

import numpy as np

from ...conventions.problems import Regression, lasso_objective
from ..model import Bug, Evidence, Fault, Hint, holds
from ..runner import Runner
from ..snippet import show
from .proximal_fit import (
    MISS,
    Fit,
    Step,
    accelerated_fit,
    coefficients,
    first_steps,
    fit_with,
    plain_fit,
)

# Five entries of x move at five different speeds, so that two numbers cannot fit a wrong step. None
# changes sign early on. While that is so, Nesterov's other accelerated methods take FISTA's steps.
# The short last column makes AᵀA so ill-conditioned that no small constant β is right for it.
_A = np.diag([6, 5, 4, 3, 2, 1 / 64]) + np.diag([1, 1, 1, 1, 0], 1)
_X = np.array([3.0, 4, 5, -7, -9, 0])
_LAM = 0.72  # b is then a short decimal.
SPREAD = Regression(_A, (_A @ _X + np.linalg.solve(_A.T, _LAM * np.sign(_X))).round(12), _LAM, _X)

# With a tol that no other run has, the runner makes the call anew.
_ANOTHER_TOL = 3e-7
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
            f"<= {MISS} * np.linalg.norm(new - x), abs(step - new).max()",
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
    length, extra = coefficients(case, step, -case.lam * np.sign(step.new))
    threshold = length + extra
    z = step.x - length * case.A.T @ (case.A @ step.x - case.b)
    miss = (z - threshold * case.lam * np.sign(step.new) - step.new)[step.new != 0]
    if len(miss) < 3 or np.linalg.norm(miss) > MISS * np.linalg.norm(step.new - step.x):
        return _OTHER_METHOD
    if length < 0:
        return Bug("It steps uphill", "The gradient is Aᵀ(Ax − b), and is subtracted.")
    if abs(threshold) < MISS * length:
        return NOT_SHRUNK
    if abs(threshold - 1) < MISS:
        return Bug(
            "The threshold is λ, not t·λ", "Multiply λ by the step length, as the gradient is."
        )
    if abs(extra) > MISS * length:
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
    length, weight = coefficients(case, step, d)
    if fit_with(case, step, length, weight, at=0).miss.passed:
        return Bug(
            "The gradient is taken at x, not at the extrapolated point",
            "The step starts from y = x + β·(x − x_old), so it needs the gradient at y.",
        )
    length, product = coefficients(case, step, -case.A.T @ (case.A @ d))
    if fit_with(case, step, length, 0, at=product / length).miss.passed:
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
            f"{MISS} * np.linalg.norm(new - x), 'a plain step'",
            NO_MOMENTUM,
        )
    actual = f"In steps {seen[-3][0].number} to {step.number}, β is {show(weights[-3:])}."
    if last.weight < -MISS:
        yield Fault(
            "The weight β in y = x + β·(x − x_old) is positive.",
            actual,
            f"{step.source(momentum=True)}assert beta > 0, beta",
            Bug("The momentum points backwards", "x − x_old or its weight has the wrong sign."),
        )
    # A restart sets the weight back, and a change of the step's length rightly changes it too.
    if weights[-3:].min() > 0 and abs(last.length / earlier.length - 1) < MISS:
        both = f"{before.source(momentum=True)}before = beta\n{step.source(momentum=True)}"
        if np.ptp(weights[-3:]) < MISS and last.weight < _LEAST_CONSTANT:
            yield Fault(
                "The weight β in y = x + β·(x − x_old) grows towards 1.",
                actual,
                f"{both}assert beta > before + {MISS} or beta > {_LEAST_CONSTANT}, (before, beta)",
                Bug("The momentum does not grow", f"The weight may not be updated. {_FORMULA}"),
            )
        growth = 1 / (1 - last.weight) - 1 / (1 - earlier.weight)
        if last.weight > 1 + MISS or (np.ptp(weights[-2:]) > MISS and growth > _FASTEST_GROWTH):
            yield Fault(
                "The weight β in y = x + β·(x − x_old) grows like k/(k + 3), and no faster.",
                actual,
                f"{both}assert beta < 1 and 1 / (1 - beta) - 1 / (1 - before) <= "
                f"{_FASTEST_GROWTH}, (before, beta)",
                _TOO_FAST,
            )
    yield holds("the momentum grows")
