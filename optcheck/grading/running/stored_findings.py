"""What was found in a submission. It holds no points, so a new rubric needs no new run."""

from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from oracles.suites import PropertyResult, SuiteResult

from ... import atomic
from ...judging import Problem
from ...reporting.suite_json import from_json

TEACHERS_PROBLEMS = (
    "missing-package",
    "bad-adapter",
    "sealed-archive",
    "too-large",
    "grader-error",
)
"""Kinds of problem that are no fault of the student's, and so leave the work ungraded."""


class Run(BaseModel):
    """One process's worth of checks."""

    seed: int = 0
    suite: dict[str, Any] | None = None
    problem: Problem | None = None
    file: str | None = None
    notes: tuple[str, ...] = ()
    deviations: tuple[str, ...] = ()
    adapted: bool = False
    """Whether the function could be called only by departing from the contract."""
    forbidden_calls: tuple[str, ...] = ()
    pictures: dict[str, str] = {}
    """By the name of a failed check, a PNG in base 64."""

    @cached_property
    def result(self) -> SuiteResult | None:
        return from_json(self.suite) if self.suite else None


class TaskRecord(BaseModel):
    visible: Run
    hidden: Run | None = None
    """Any text in this may spell out a hidden case, so a student sees none of it."""

    @property
    def runs(self) -> list[Run]:
        return [self.visible, *([self.hidden] if self.hidden else [])]

    @property
    def results(self) -> dict[str, PropertyResult]:
        suites = (run.result for run in self.runs if run.result is not None)
        return {result.name: result for suite in suites for result in suite.results}

    @property
    def obstacle(self) -> Problem | None:
        problems = (run.problem for run in self.runs if run.problem)
        return next((p for p in problems if p.kind in TEACHERS_PROBLEMS), None)

    @classmethod
    def failing(cls, kind: str, message: str) -> "TaskRecord":
        return cls(visible=Run(problem=Problem(kind, message)))


class Record(BaseModel):
    version: Literal[1] = 1
    fingerprint: str = ""
    tasks: dict[str, TaskRecord] = {}
    remarks: tuple[str, ...] = ()
    """Files that were left out."""
    protections: tuple[str, ...] = ()
    unprotected: tuple[str, ...] = ()

    @property
    def settled(self) -> bool:
        """If not, the teacher may have removed the obstacle since, so it is tried again."""
        return not any(task.obstacle for task in self.tasks.values())


class Store:
    """A file for each student, written as soon as the student is done."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def load(self, key: str) -> Record | None:
        try:
            return Record.model_validate_json((self._folder / f"{key}.json").read_bytes())
        except (FileNotFoundError, ValidationError):
            return None

    def save(self, key: str, record: Record) -> None:
        atomic.write(self._folder / f"{key}.json", record.model_dump_json())
