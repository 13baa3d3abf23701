"""BFGS on a general function, started from any multiple of the identity."""

from typing import Any

import numpy as np

from ..checks import quasi_newton
from ..checks.path import Step, along, steps
from ..families import ray_search
from ..model import Evidence, contract_task
from ..runner import Runner


def quasi_newton_directions(run: Runner, case: Any) -> Evidence:
    path: list[Step] = []
    for step in steps(run, case, case.n):
        if path:
            scale = quasi_newton.starting_scale(path, step)
            H = quasi_newton.after(path, scale * np.eye(case.n))
            source = f"{quasi_newton.source(len(path), scale)}d = -H @ grad(x)"
            yield from along(step, -H @ step.gradient, "−H∇f", source, _hint(path, step))
        path.append(step)


def _hint(path: list[Step], step: Step) -> str:
    if not step.angle(-step.gradient).failed:
        return "The step goes along −∇f: H may not be updated, not be used, or keep being reset."
    forgetful = quasi_newton.updated(np.eye(len(step.move)), path[-1])
    if not step.angle(-forgetful @ step.gradient).failed:
        return "Each update may start again from the identity, not from the previous H."
    return quasi_newton.WRONG_UPDATE


TASK = contract_task(
    "bfgs-general",
    "‖∇f‖₂ ≤ tol, by BFGS directions and a search along each ray.",
    ray_search.properties(
        ray_search.bfgs_update(quasi_newton_directions, ray_search.WIDE),
        steps_in_valley=100,
    ),
)
