"""The one table of tasks, from which every command and the pytest plugin take their suites."""

import difflib
from collections.abc import Iterator, Mapping
from importlib import import_module

from .model import Task

# Where each task is defined: a module here, and after a colon its name there if that is not TASK.
_PLACES = {
    "bracket": ".tasks.bracket",
    "dichotomy": ".tasks.dichotomy",
    "golden-section": ".tasks.golden_section",
    "fibonacci": ".tasks.fibonacci",
    "parabolic": ".tasks.parabolic",
    "brent": ".tasks.brent",
    "gradient-descent": ".tasks.gradient_descent",
    "steepest-descent": ".tasks.steepest_descent",
    "newton": ".tasks.newton",
    "conjugate-gradients": ".tasks.conjugate_gradients",
    "nonlinear-cg": ".tasks.nonlinear_cg",
    "bfgs": ".tasks.bfgs",
    "bfgs-general": ".tasks.bfgs_general",
    "lbfgs": ".tasks.lbfgs",
    "armijo": ".tasks.armijo",
    "wolfe": ".tasks.wolfe",
    "interior-point": ".tasks.interior_point",
    "tetrahedra": ".tasks.tetrahedra",
    "lasso": ".tasks.lasso",
    "proximal-gradient": ".tasks.proximal:PLAIN",
    "fista": ".tasks.proximal:ACCELERATED",
    "derivatives": ".tasks.derivatives",
    "forward-gradient": ".tasks.differences:FORWARD_GRADIENT",
    "central-gradient": ".tasks.differences:CENTRAL_GRADIENT",
    "forward-hessian": ".tasks.differences:FORWARD_HESSIAN",
    "central-hessian": ".tasks.differences:CENTRAL_HESSIAN",
    "course-descent": ".course.descent",
    "course-cg": ".course.cg",
    "course-lasso": ".course.lasso",
    "course-logreg": ".course.logreg",
    "course-logreg-optimized": ".course.optimized",
    "course-logreg-hess-vec": ".course.logreg:HESS_VEC",
    "course-differences": ".course.differences",
    "course-hess-vec-differences": ".course.differences:ALONG_VECTOR",
    "course-gradient-descent": ".course.descent:GRADIENT_DESCENT",
    "course-hessian-free": ".course.hessian_free",
    "course-prox-oracle": ".course.lasso_oracles:PROX_TASK",
    "course-nonsmooth-oracle": ".course.lasso_oracles:NONSMOOTH_TASK",
    "course-proximal": ".course.proximal",
    "course-proximal-fast": ".course.proximal:FAST",
    "course-subgradient": ".course.subgradient",
}


class _Tasks(Mapping[str, Task]):
    """Imports a task when it is looked up, so that a check does not wait for all the others."""

    def __getitem__(self, name: str) -> Task:
        module, _, attribute = _PLACES[name].partition(":")
        return getattr(import_module(module, __package__), attribute or "TASK")

    def __contains__(self, name: object) -> bool:
        return name in _PLACES

    def __iter__(self) -> Iterator[str]:
        return iter(_PLACES)

    def __len__(self) -> int:
        return len(_PLACES)

    def __or__(self, other: Mapping[str, Task]) -> dict[str, Task]:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, Task]) -> dict[str, Task]:
        return {**other, **self}

    def __reversed__(self) -> Iterator[str]:
        return reversed(_PLACES)

    def copy(self) -> dict[str, Task]:
        return dict(self)


TASKS: Mapping[str, Task] = _Tasks()


def get_task(name: str) -> Task:
    """The task of this name, or a ValueError that lists the tasks."""
    if name in TASKS:
        return TASKS[name]
    spellings = {task.function: task.name for task in TASKS.values()} | {n: n for n in TASKS}
    close = difflib.get_close_matches(name.lower(), spellings, n=1)
    guess = f" Did you mean {spellings[close[0]]}?" if close else ""
    raise ValueError(f"There is no task {name!r}.{guess} The tasks are {', '.join(TASKS)}.")
