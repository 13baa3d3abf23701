"""Suites that hold any solver to a task's contract, and say why it fails."""

from .engine import run_suite
from .errors import SolverError, SolverHang
from .model import Aspect, Task
from .results import Failure, PropertyResult, SuiteResult
from .table import TASKS, get_task

__all__ = [
    "TASKS",
    "Aspect",
    "Failure",
    "PropertyResult",
    "SolverError",
    "SolverHang",
    "SuiteResult",
    "Task",
    "get_task",
    "run_suite",
]
