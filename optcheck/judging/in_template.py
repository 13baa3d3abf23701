"""Finding the parts of the course template in a submission for which no task was named.

An oracle is no solver, and a method that needs `hess_vec` or `prox` has no terms of its own to be
learnt. But a function with the template's name and parameters says what it promises, so it is held
to its `course-*` task. The template's other solvers are judged on their own terms, like any other.
"""

import re
from dataclasses import replace
from pathlib import Path

from oracles.conventions import methods
from oracles.conventions.template import GAP
from oracles.suites import Harm, get_task

from ..isolation import Limits
from ..languages.file_names import is_python
from ..languages.functions import Submission
from ..languages.problem import Problem
from .by_contract import judge
from .candidates import Examined, Wish, root_of, unjudged

# For each task, the definition that shows it. The first group is the name that is defined.
_SIGNS = {
    "course-logreg": r"(?:def|class) (create_log_reg_oracle|LogRegL2Oracle)\b",
    "course-logreg-optimized": r"class (LogRegL2OptimizedOracle)\b",
    "course-logreg-hess-vec": (
        r"class (LogRegL2Oracle)\b.*\n(?:[ \t#].*\n|\n)*?[ \t]+def hess_vec\("
    ),
    "course-differences": r"def (grad_finite_diff|hess_finite_diff)\(\s*func\b[^,]*,\s*x\b",
    "course-hess-vec-differences": r"def (hess_vec_finite_diff)\(\s*func\b[^,]*,\s*x\b",
    "course-hessian-free": r"def (hessian_free_newton)\(\s*oracle\b",
    "course-prox-oracle": r"def (create_lasso_prox_oracle)\(",
    "course-nonsmooth-oracle": r"def (create_lasso_nonsmooth_oracle)\(",
    "course-proximal": r"def (proximal_gradient_(?:method|descent))\(\s*oracle, x_0, L_0\b",
    "course-proximal-fast": (
        r"def (proximal_fast_gradient_method|accelerated_proximal_gradient_descent)"
        r"\(\s*oracle, x_0, L_0\b"
    ),
    "course-subgradient": r"def (subgradient_method)\(\s*oracle, x_0, tolerance\b",
}
GIVEN = (
    *("BaseSmoothOracle", "QuadraticOracle", "func_directional", "grad_directional"),
    *("BaseCompositeOracle", "LassoProxOracle", "LassoNonsmoothOracle", "LeastSquaresOracle"),
)
"""Classes and methods that the template gives complete, or that are judged with their factory."""


def parts(submission: Submission, wish: Wish) -> dict[str, list[str]]:
    """The tasks that the submission has a part of, each with the names that show it."""
    if wish.task or wish.call or wish.only:
        return {}
    text = "\n".join(submission.text(file) for file in submission.files if is_python(file))
    text = re.sub(r",\s+", ", ", text)
    found = {task: re.findall(f"(?m)^{sign}", text) for task, sign in _SIGNS.items()}
    return {task: own for task, own in found.items() if own and wish.function in (None, *own)}


def added(
    found: list[Examined], tasks: list[str], path: Path, wish: Wish, limits: Limits
) -> list[Examined]:
    """With the verdicts of these tasks, and that of a barrier method which had found none."""
    if not (wish.task or wish.call or wish.only) and (lost := list(filter(_needs_gap, found))):
        found, tasks = [e for e in found if e not in lost], ["course-lasso", *tasks]
    parts = [_judged(task, path, wish, limits) for task in tasks]
    if not (written := [part for part in parts if part.is_solver]):
        return found or [replace(part, is_solver=True) for part in parts]
    return [*filter(_says_something, found), *written]


def _says_something(examined: Examined) -> bool:
    """Where no solver was found, an entry says so or names a helper. That is out of date now."""
    if examined.task or not examined.signature:
        return examined.judgement.file is not None
    return methods.named(examined.signature.method, examined.signature.name) is not None


def _needs_gap(examined: Examined) -> bool:
    signature = examined.signature
    if examined.judgement.suite is not None or signature is None:
        return False
    return signature.name == "barrier_method_lasso" and GAP in (
        p.name for p in signature.parameters
    )


def _judged(name: str, path: Path, wish: Wish, limits: Limits) -> Examined:
    """What is still a stub is not judged, since a practical may not have asked for it."""
    task, root = get_task(name), None if path.is_dir() else root_of(path)
    judgement = judge(task, path, seed=wish.seed, limits=limits, root=root, onlooker=wish.onlooker)
    if (suite := judgement.suite) is None:
        is_stub = judgement.problem is not None and judgement.problem.kind == "no-function"
        return Examined(judgement, None, task, "template", is_solver=not is_stub)
    stubs = {
        result.name.rpartition(".")[0]: f"Not judged: {result.title}."
        for result in suite.failed
        if result.failure and result.failure.harm is Harm.UNWRITTEN
    }
    written = tuple(r for r in suite.results if r.name.rpartition(".")[0] not in stubs)
    notes = (*judgement.notes, *stubs.values())
    if not written:
        return Examined(
            unjudged(judgement.file, Problem("no-function", notes[-1])), is_solver=False
        )
    judgement = replace(judgement, suite=replace(suite, results=written), notes=notes)
    return Examined(judgement, None, task, "template")
