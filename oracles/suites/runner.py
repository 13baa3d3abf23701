"""Calling the solver under test on a case."""

import copy
import warnings
from collections.abc import Callable
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._arrays import Array
from ..conventions.errors import Interrupted, SolverError, SolverHang, own_lines
from ..conventions.probe import Probe
from ..conventions.reading import Answer, read_answer
from ..generators.formula import Formula
from .model import Task


class Runner:
    """Calls a solver on fresh copies of a case's data, and remembers each result.

    Checks that share a pool thus share their runs, and a hang is waited for only once.
    """

    def __init__(self, task: Task, solver: Callable[..., Any]) -> None:
        self.task = task
        self.notes: dict[str, None] = {}
        """Harmless departures from the contract, in the order seen."""
        self.access: dict[str, str] = {}
        """How the solver's fields are read, for the snippets."""
        self.last_changes: dict[str, float] = {}
        self.work = 0
        """Calls and evaluations so far: a measure of effort that no clock enters."""
        self._solver = solver
        self._runs: dict[tuple[Any, ...], tuple[Any, Answer | SolverError]] = {}

    def __call__(self, case: Any, **changes: float) -> Answer:
        """The answer to a case, with `tol` or `max_iter` changed if given; or a SolverError."""
        key = (id(case), *sorted(changes.items()))
        if key not in self._runs:
            # The case is kept with its result so that its id is not given to another.
            self._runs[key] = case, self._attempt(case, changes)
        self.last_changes = changes
        result = self._runs[key][1]
        if isinstance(result, SolverError):
            raise result.with_traceback(None)
        return result

    def x(self, case: Any, **changes: float) -> Array:
        """The returned point alone."""
        return self(case, **changes).array("x", case.n)

    def _attempt(self, case: Any, changes: dict[str, float]) -> Answer | SolverError:
        if self.task.convention:
            result = self.task.convention.attempt(self, case, changes)
        else:
            given = {name: changes.get(name, getattr(case, name)) for name in self.task.parameters}
            result = self.attempt(case, given, lambda raw: read_answer(raw, self.task.fields))
        if isinstance(result, Answer):
            self.notes.update(dict.fromkeys(result.notes))
            for name, source in result.access.items():
                # The longest reading is the one that translates the solver's own words.
                self.access[name] = max(source, self.access.get(name, ""), key=len)
        return result

    def attempt(
        self, case: Any, given: dict[str, Any], read: Callable[[Any], Answer]
    ) -> Answer | SolverError:
        """One call with these arguments, which is not remembered."""
        probes: list[Probe] = []
        handed = {name: _handed(name, value, case, probes) for name, value in given.items()}
        try:
            # Right solvers warn too, and the caller's filters may turn warnings into errors.
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                answer = read(self._solver(*handed.values()))
        except SolverError as error:
            return error
        except Interrupted as stop:
            return SolverHang(str(stop), own_lines(stop))
        except (Exception, SystemExit) as error:
            return SolverError(f"raised {type(error).__name__}: {error}", own_lines(error))
        finally:
            self.work += 50 + sum(probe.count for probe in probes)
        changed = tuple(
            name
            for name, value in given.items()
            if isinstance(value, np.ndarray) and not _same(value, handed[name])
        )
        return replace(answer, points=tuple(probes[0].points) if probes else (), changed=changed)


def _handed(name: str, value: Any, case: Any, probes: list[Probe]) -> Any:
    if isinstance(value, Formula):
        probes.append(Probe(name, value, None if value.variable == "t" else case.n))
        return probes[-1]
    if name == "oracle":
        return SimpleNamespace(**{key: _handed(key, f, case, probes) for key, f in value.items()})
    if isinstance(value, dict):
        return copy.deepcopy(value)
    return value.copy() if isinstance(value, np.ndarray) else value


def _same(before: Array, after: Array) -> bool:
    return before.shape == after.shape and before.tobytes() == after.tobytes()
