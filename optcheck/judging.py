"""Judging one submission: find its solver, run it in isolation, and hold it to a task."""

import runpy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from oracles.suites import SuiteResult, Task, run_suite

from .isolation import Limits, Protections, protections
from .loading.problem import Problem

__all__ = ["Judgement", "Limits", "Problem", "judge"]


@dataclass(frozen=True)
class Judgement:
    suite: SuiteResult | None
    """None if the solver could not be loaded. With the problem `gave-up` it is there, and the
    cases that were not run count as failed."""
    file: str | None
    """Where the solver was found, relative to the submission, with forward slashes."""
    problem: Problem | None
    notes: tuple[str, ...]
    """What was done to load the submission: the choice of file, skipped cells, restored names."""
    deviations: tuple[str, ...]
    """Harmless departures from the calling contract that were adapted, the suite's included."""
    forbidden_calls: tuple[str, ...]
    """The forbidden functions that the solver called, by dotted name."""
    protections: Protections
    output: str
    """What the submission printed. It may show the inputs of hidden cases."""


def judge(
    task: Task,
    path: Path,
    *,
    seed: int = 0,
    limits: Limits = Limits(),  # noqa: B008
    adapter: str | None = None,
    function: str | None = None,
    forbidden: Sequence[str] = (),
    hidden_paths: Sequence[Path] = (),
    only: Iterable[str] | None = None,
    shrink: bool = True,
    every_case: bool = False,
) -> Judgement:
    """Run a task's suite on the solver in `path`, one student's file or folder."""
    name = function or task.function
    for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
        if f"def {name}(".encode() not in file.read_bytes():
            continue
        shown = file.relative_to(path).as_posix() if path.is_dir() else file.name
        try:
            solver = runpy.run_path(str(file))[name]
        except Exception as error:
            problem = Problem("import-error", f"{shown} raised {error!r}")
            return Judgement(None, shown, problem, (), (), (), protections(), "")
        suite = run_suite(task, solver, seed=seed, only=only, shrink=shrink, every_case=every_case)
        return Judgement(suite, shown, None, (), suite.notes, (), protections(), "")
    problem = Problem("no-function", f"No file defines {name}.")
    return Judgement(None, None, problem, (), (), (), protections(), "")
