"""Calling the solver under test on a case."""

import copy
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._arrays import Array
from ..conventions.errors import Interrupted, SolverError, SolverHang, Unwritten, as_solver_error
from ..conventions.probe import Probe
from ..conventions.reading import Answer, read_answer
from ..generators.formula import Formula
from . import no_answer, snippet
from .model import Aspect, Fault, Harm, Task

# A right but slow solver gets this many times the steps that a case allows.
_PATIENCE = 20
_RECORDING = """points = []
def recorded(t):
    points.extend(np.ravel(t))
    return f(t)
{function}(recorded, a, b, tol)
points = np.array(list(dict.fromkeys(points)))
"""


class Runner:
    """Calls a solver on fresh copies of a case's data, and remembers each result.

    Checks that share a pool thus share their runs, and a hang is waited for only once. This one
    serves the contracts. A subclass makes, and writes down, the calls of another convention.
    """

    early = 1e-3
    """Once the gradient has fallen this far, safeguards and the absolute tolerance of a line search
    may rightly bend a method's steps, so later steps are not judged."""
    angle = 1e-5
    """Directions are recomputed from the solver's own iterates, so only rounding parts them."""

    def __init__(self, task: Task, solver: Callable[..., Any]) -> None:
        self.task = task
        self.notes: dict[str, None] = {}
        """Harmless departures from the contract, in the order seen."""
        self.access: dict[str, str] = {}
        """How the solver's fields are read, for the snippets."""
        self.last_changes: dict[str, Any] = {}
        self.work = 0
        """Calls and evaluations so far: a measure of effort that no clock enters."""
        self._solver = solver
        self._out_of_steps: set[object] = set()
        self._runs: dict[tuple[Any, ...], tuple[Any, Answer | SolverError]] = {}

    def __call__(self, case: Any, **changes: Any) -> Answer:
        """The answer to a case, with such arguments as `tol` changed if given; or a SolverError."""
        key = (id(case), *((name, _hashable(changes[name])) for name in sorted(changes)))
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

    def iterates(self, case: Any, count: int) -> Iterator[Array]:
        """The start and the next points, seen by running again with max_iter = 1, 2, 3…"""
        yield np.asarray(case.x0, dtype=float)
        yield from (self.x(case, max_iter=steps) for steps in range(1, count + 1))

    def points(self, case: Any, **changes: float) -> tuple[float, ...]:
        """Where a function of one variable was evaluated, in order."""
        return self(case, **changes).points

    @property
    def recording(self) -> str:
        """Python that sets `points` to the distinct places where the solver evaluates f."""
        return _RECORDING.format(function=self.task.function)

    def call_source(self, changes: Mapping[str, float]) -> str:
        return snippet.call_source(self.task, changes)

    def inputs(self, case: Any) -> str:
        return snippet.input_source(self.task, case)

    def program(self, case: Any, replay: str, setup: str) -> str:
        return snippet.program(self.task, case, replay, self.access, setup)

    def explain(self, case: Any, error: SolverError, aspect: Aspect) -> Fault:
        """An error of the last call, which a check of this aspect made."""
        fault = self.describe(case, error, self.last_changes)
        if self.ran_out_of_steps(case, error, aspect):
            return replace(fault, hint=no_answer.OUT_OF_STEPS, harm=Harm.OUT_OF_STEPS)
        return fault

    def describe(self, case: Any, error: SolverError, changes: Mapping[str, Any]) -> Fault:
        how = f"positional arguments, as {self.task.signature}"
        return no_answer.explain(self.task, case, error, changes, self.call_source(changes), how)

    def ran_out_of_steps(self, case: Any, error: SolverError, aspect: Aspect) -> bool:
        """Whether this error, of the last call, comes only because max_iter was used up.

        A check of the method may ask for the answer within so many steps. There, one more step must
        be enough, or a solver that is too slow would be taken for one that forgets to say so.
        """
        if isinstance(error, SolverHang | Unwritten) or not getattr(case, "max_iter", None):
            return False
        changes = self.last_changes
        sign, cut_short = error.lines[-1:] or error.summary, "max_iter" in changes
        if cut_short and sign in self._out_of_steps:
            return True
        steps = max(changes.get("max_iter", 0), case.max_iter)
        more = {**changes, "max_iter": steps * _PATIENCE if aspect is Aspect.CLAIM else steps + 1}
        if ran_out := self.returns(case, **more) and self(case, **more).converged:
            self._out_of_steps.add(sign)
        return ran_out

    def returns(self, case: Any, **changes: float) -> bool:
        """Whether the call gives a point. The next error is still explained by its own call."""
        before = self.last_changes
        try:
            self.x(case, **changes)
        except SolverError:
            return False
        finally:
            self.last_changes = before
        return True

    def answer(self, case: Any, changes: Mapping[str, float]) -> Answer | SolverError:
        """The call that the task makes for a case."""
        given = {
            name: changes.get(name, getattr(case, name, None)) for name in self.task.parameters
        }
        fields, verbatim = self.task.fields, self.task.verbatim_fields
        return self.attempt(case, given, lambda raw: read_answer(raw, fields, verbatim))

    def _attempt(self, case: Any, changes: dict[str, float]) -> Answer | SolverError:
        result = self.answer(case, changes)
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
        handed = {name: _handed(self.task, name, v, case, probes) for name, v in given.items()}
        try:
            # Right solvers warn too, and the caller's filters may turn warnings into errors.
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                answer = read(self._solver(*handed.values()))
        except (Exception, SystemExit, Interrupted) as error:
            return as_solver_error(error)
        finally:
            self.work += 50 + sum(probe.count for probe in probes)
        changed = tuple(
            name
            for name, value in given.items()
            if isinstance(value, np.ndarray) and not _same(value, handed[name])
        )
        if probes:
            answer = replace(answer, points=(*probes[0].points,), visited=(*probes[0].visited,))
        return replace(answer, changed=changed)


def _hashable(value: Any) -> Any:
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value


def _handed(task: Task, name: str, value: Any, case: Any, probes: list[Probe]) -> Any:
    if isinstance(value, Formula):
        probes.append(task.probe(name, value, None if value.variable == "t" else case.n))
        return probes[-1]
    if name == "oracle":
        return SimpleNamespace(**{k: _handed(task, k, f, case, probes) for k, f in value.items()})
    if isinstance(value, dict):
        return copy.deepcopy(value)
    return value.copy() if isinstance(value, np.ndarray) else value


def _same(before: Array, after: Array) -> bool:
    return before.shape == after.shape and before.tobytes() == after.tobytes()
