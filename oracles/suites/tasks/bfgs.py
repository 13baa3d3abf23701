"""BFGS on a quadratic, from H₀ = I with exact steps.

H equals A⁻¹ only after n steps. A run that ends sooner is right to hold something else, so H is
compared with the update of the solver's own steps.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import Array
from ...verdict import Measure
from ..checks import quasi_newton
from ..checks.path import Step, along, steps
from ..checks.step_length import minimises_along_ray
from ..families import quadratic
from ..families.hints import ASSUMES_SCALE
from ..families.quadratic import PATHS, system
from ..model import Aspect, Evidence, Fault, Pool, Property, contract_task
from ..runner import Runner
from ..snippet import keywords, show, with_changes

# Careful code skips an update whose sᵀr is tiny, so only larger ones bind it.
_SURE_CURVATURE = 1e-6


def _path(run: Runner, case: Any, curvature: float = _SURE_CURVATURE) -> list[Step]:
    path = []
    for step in steps(run, case, case.n):
        if not step.move @ case.A @ step.move > curvature:
            break
        path.append(step)
    return path


def _matrix(run: Runner, case: Any, **changes: float) -> Array:
    return run(case, **changes).array("hess_inv", case.n, case.n)


def _distance(H: Array, expected: Array) -> float:
    return float(np.linalg.norm(H - expected) / np.linalg.norm(expected))


def _updates(run: Runner, case: Any, curvature: float = _SURE_CURVATURE) -> Evidence:
    path = _path(run, case, curvature)
    runs: list[tuple[int, dict[str, float]]] = [(k, {"max_iter": k}) for k in range(len(path) + 1)]
    if path and np.array_equal(run.x(case), path[-1].end):
        runs.append((len(path), {}))
    for count, changes in runs:
        H, expected = (
            _matrix(run, case, **changes),
            quasi_newton.after(path[:count], np.eye(case.n)),
        )
        error = Measure("relative error in H", _distance(H, expected), 1e-6)
        if not error.failed:
            yield error
            continue
        yield Fault(
            f"After step {count}, H = {show(expected)}." if count else "Before any step, H = I.",
            with_changes(changes, f"it returned H = {show(H)}."),
            f"{case.gradient_source}{quasi_newton.source(count)}"
            f"returned = solve({keywords(changes)}).hess_inv\n"
            "assert np.linalg.norm(returned - H) <= 1e-6 * np.linalg.norm(H), (returned, H)",
            _hint(case, H, path[:count]) if curvature else ASSUMES_SCALE,
        )


def _hint(case: Any, H: Array, path: list[Step]) -> str:
    if _distance(H, np.linalg.inv(case.A)) < 1e-6:
        return "H is A⁻¹, which BFGS reaches only after n steps: it may be computed directly."
    if not path:
        return "H may not start as the identity."
    I, last = np.eye(case.n), path[-1]
    before, s, r = quasi_newton.after(path[:-1], I), last.move, case.A @ last.move
    dfp = before + np.outer(s, s) / (s @ r) - np.outer(before @ r, before @ r) / (r @ before @ r)
    mistakes = {
        "H may not be updated after the last step.": before,
        "This is the DFP update, not that of BFGS.": dfp,
        "Each update may start again from the identity.": quasi_newton.updated(I, last),
        "The returned matrix approximates A, where its inverse is asked for.": np.linalg.pinv(
            quasi_newton.updated(before, last)
        ),
    }
    found = (hint for hint, wrong in mistakes.items() if _distance(H, wrong) < 1e-6)
    return next(found, quasi_newton.WRONG_UPDATE)


def _directions(run: Runner, case: Any) -> Evidence:
    path = _path(run, case)
    for k, step in enumerate(path):
        H = quasi_newton.after(path[:k], np.eye(case.n))
        unused = not step.angle(-step.gradient).failed
        yield from along(
            step,
            -H @ step.gradient,
            "−H∇f",
            f"{case.gradient_source}{quasi_newton.source(k)}d = -H @ grad(x)",
            "The step goes along −∇f: H may not be used." if unused else None,
        )


def _inverse(run: Runner, case: Any) -> Evidence:
    if len(_path(run, case)) < case.n:
        return
    H = _matrix(run, case, max_iter=case.n)
    # Steps from a 1-D search are good to about 1e-6, and each later update magnifies that.
    error = Measure("‖HA − I‖", float(np.linalg.norm(H @ case.A - np.eye(case.n))), 0.05)
    if not error.failed:
        yield error
        return
    yield Fault(
        f"H = A⁻¹ = {show(np.linalg.inv(case.A))}.",
        f"After {case.n} steps H = {show(H)}, and ‖HA − I‖ = {error.value:.3g}.",
        f"H = solve(max_iter={case.n}).hess_inv\n"
        "assert np.linalg.norm(H @ A - np.eye(len(b))) <= 0.05, H",
    )


_EARLY_END = (system([2, 2], (1, 2)), system([2, 2, 5], (1, 2, 3)))

TASK = contract_task(
    "bfgs",
    "‖Ax − b‖₂ ≤ tol, from H₀ = I with exact steps, updating H after every step.",
    (
        *quadratic.properties(
            (
                Property(
                    "update",
                    Aspect.METHOD,
                    "hess_inv starts as I, and gets the BFGS update after every step.",
                    _updates,
                    replace(PATHS, examples=(*PATHS.examples, *_EARLY_END)),
                ),
                Property(
                    "direction", Aspect.METHOD, "Every step goes along −H∇f.", _directions, PATHS
                ),
                Property(
                    "exact-steps",
                    Aspect.METHOD,
                    "Every step ends where ½xᵀAx − bᵀx is least along its ray.",
                    partial(minimises_along_ray, count=3, accuracy=1e-3),
                    PATHS,
                ),
                Property(
                    "inverse", Aspect.METHOD, "After n steps, hess_inv is A⁻¹.", _inverse, PATHS
                ),
            )
        ),
        Property(
            "small-steps",
            Aspect.ADVICE,
            "H is updated also when the steps are a million times smaller.",
            partial(_updates, curvature=0),
            Pool("small-steps", (system([1, 3], 1e-6, tol=1e-12),)),
        ),
    ),
)
