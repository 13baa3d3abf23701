"""The reference solvers, each fitted to a task's contract.

A fitting is source text, so that the snippet of a failure defines exactly what was run.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from oracles.suites import TASKS, SuiteResult, Task, run_suite

SEARCHES = ("golden_section", "fibonacci", "dichotomy", "parabolic", "brent")
# No solver writes derivatives, so that suite is run on those of the generated problems.
_WRITTEN = """from oracles.generators.{0} import {0}

p = {1}

def derivatives(x):
    return p.f(x), p.grad(x), p.hess(x)"""


@dataclass(frozen=True)
class Subject:
    task: str
    function: str
    keywords: str = ""

    @property
    def label(self) -> str:
        return f"{self.function}({self.keywords})" if self.keywords else self.function

    @property
    def source(self) -> str:
        task = TASKS[self.task]
        if self.task == "derivatives":
            return _WRITTEN.format(self.function, self.label.replace("(", "(0, "))
        arguments = [
            f"{p}={p}" if p in ("tol", "max_iter", "memory") else p for p in task.parameters
        ]
        if self.task == "bfgs":
            arguments[:2] = ["lambda x: x @ A @ x / 2 - b @ x", "lambda x: A @ x - b"]
        call = f"reference.{self.function}({', '.join(filter(None, [*arguments, self.keywords]))})"
        imports = "import reference\nfrom reference import steps"
        return f"{imports}\n\ndef {task.signature}:\n    return {call}"

    def solver(self) -> Callable[..., Any]:
        names: dict[str, Any] = {}
        exec(self.source, names)
        return names[TASKS[self.task].function]

    def run(self, seed: int) -> SuiteResult:
        return run_suite(self.task, self.solver(), seed=seed, setup=self.source)


def _searching(task: str, function: str, *methods: str) -> list[Subject]:
    return [Subject(task, function, f"step=steps.search(reference.{m})") for m in methods]


# Any other task has one subject: the reference's function of the same name, with its defaults.
_FITTED = (
    Subject("gradient-descent", "gradient_descent"),
    Subject("gradient-descent", "gradient_descent", "step=steps.armijo()"),
    Subject("gradient-descent", "gradient_descent", "step=steps.shrinking()"),
    Subject("steepest-descent", "steepest_descent"),
    *_searching("steepest-descent", "steepest_descent", *SEARCHES),
    *(Subject("derivatives", "classic", f"kind={kind!r}") for kind in ("rosenbrock", "wood")),
    Subject("derivatives", "logistic", "n=3"),
    Subject("bfgs", "bfgs", "step=steps.exact_quadratic(A)"),
    Subject("bfgs-general", "bfgs", "step=steps.ray_minimum()"),
    Subject("bfgs-general", "bfgs"),
    Subject("interior-point", "interior_point", "maximize=True"),
    Subject("interior-point", "primal_dual", "maximize=True"),
    Subject("lasso", "barrier_lasso", "polish=False"),
    Subject("lasso", "barrier_lasso"),
    Subject("fista", "fista"),
    Subject("fista", "fista", "restart=False"),
)


def subjects(task: Task) -> list[Subject]:
    fitted = [subject for subject in _FITTED if subject.task == task.name]
    return fitted or [Subject(task.name, task.function)]
