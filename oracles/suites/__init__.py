"""Suites that hold any solver to a task's contract, and say why it fails."""

from ..conventions.errors import SolverError, SolverHang
from .engine import run_suite
from .model import Aspect, Harm, Task
from .results import Failure, PropertyResult, SuiteResult
from .table import TASKS, get_task

__all__ = [
    "TASKS",
    "Aspect",
    "Failure",
    "Harm",
    "PropertyResult",
    "SolverError",
    "SolverHang",
    "SuiteResult",
    "Task",
    "get_task",
    "run_suite",
]
