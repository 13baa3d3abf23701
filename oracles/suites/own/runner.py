"""Running a suite through a learnt convention, and writing its calls down."""

import re
import reprlib
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions import expressions, places
from ...conventions.errors import BadReturn, SolverError, SolverHang
from ...conventions.learning.steps import with_iterates
from ...conventions.model import Caller, Result
from ...conventions.rays import Ray, step_in
from ...conventions.reading import Answer
from ...conventions.subject import SHORT_BUDGET, Subject
from ...conventions.watching import Trace
from ...generators.formula import Formula
from .. import no_answer, snippet
from ..model import Aspect, Fault, Task
from ..runner import Runner
from . import replaying


class OwnRunner(Runner):
    """Its solver is a Caller, and its cases are the problems of `conventions.problems`."""

    early = 5e-3
    is_handout = False

    def __init__(self, task: Task, caller: Caller) -> None:
        super().__init__(task, caller)
        assert task.convention is not None
        self.convention = task.convention
        self._subject = Subject(caller, task.convention)

    @cached_property
    def subject(self) -> Subject:
        return self._subject

    @property
    def differences(self) -> bool:
        """Whether its gradient is its own estimate."""
        return not self.subject.takes("grad", "fg", "fgh", "dfdx", "oracle", "A", "matvec")

    @property
    def angle(self) -> float:  # type: ignore[override]
        """Right code adds a little to a Hessian's diagonal, or estimates its derivatives."""
        estimated = self.convention.variant.newton and not self.subject.takes("hess", "fgh")
        return 0.02 if self.differences or estimated else 1e-3

    def trace(self, case: Any, **changes: Any) -> Trace:
        known = len(self.subject.traces)
        trace = self.subject.trace(case, **changes)
        self.work += (50 + len(trace.log)) * (len(self.subject.traces) > known)
        self.last_changes = {name: v for name, v in changes.items() if name != "budget"}
        return trace

    def answer(self, case: Any, changes: Mapping[str, float]) -> Answer | SolverError:
        trace, result = self.trace(case, **changes), self.convention.result
        if not trace.returned:
            return ending(trace)
        if isinstance(case, Ray):
            return _with_step(trace, result, case)
        try:
            values = {"x": self.subject.point(case, trace)}
        except BadReturn as error:
            return error
        if result.interval and (ends := places.vector(trace.raw, result.x)) is not None:
            values |= {"a": ends.min(), "b": ends.max()}
        return Answer(values, self.subject.status(trace) or "", {}, changed=trace.changed)

    def iterates(self, case: Any, count: int) -> Iterator[Array]:
        self.trace(case, budget=SHORT_BUDGET)
        return iter(self.subject.iterates(case, count))

    def points(self, case: Any, **changes: float) -> tuple[float, ...]:
        trace = self.trace(case, **changes)
        if not trace.visited and trace.error:
            raise trace.error
        return tuple(float(x[0]) for x in trace.visited)

    @property
    def recording(self) -> str:
        return "solve()\npoints = np.array(list(dict.fromkeys(np.ravel(points))))\n"

    def call_source(self, changes: Mapping[str, float]) -> str:
        return f"solve({snippet.keywords(changes)})"

    def inputs(self, case: Any, also: str = "") -> str:
        wanted = expressions.names(self.convention.call)
        wanted |= set(re.findall(r"\b(f|grad|hess)\(", also))
        wanted |= {"f", "grad"} if wanted & {"fg", "fgh", "oracle"} else set()
        wanted |= {"hess"} if wanted & {"fgh", "oracle"} else set()
        wanted |= set(re.findall(r"\b(x0|A|b|x|d|c1|c2)\b", also))
        if isinstance(case, Ray):
            # A finding speaks of these, also where they are the search's own.
            wanted |= {"f", "grad", "d", "c1", *["c2"] * (self.task.name == "wolfe")}
        given = self.subject.given(case)
        order = sorted(given, key=lambda name: not isinstance(given[name], Formula | np.ndarray))
        return snippet.assignments({name: given[name] for name in order if name in wanted})

    def program(self, case: Any, replay: str, setup: str) -> str:
        replay = replaying.with_path(self.subject, case, textwrap.dedent(replay).strip())
        imports = f"from types import SimpleNamespace\nimport numpy as np\n{setup}"
        solve = replaying.solve_source(self.subject, case, replay)
        return "\n\n".join([imports, self.inputs(case, replay), solve, replay]) + "\n"

    def explain(self, case: Any, error: SolverError, aspect: Aspect) -> Fault:
        changes, source = self.last_changes, self.convention.call.source
        how = f"these arguments: {source}"
        fault = no_answer.explain(self.task, case, error, changes, self.call_source(changes), how)
        if isinstance(error, BadReturn):
            hint = f"Every path through {self.task.function} should return the same things."
            bug = replace(fault.bug, hint=hint)
            return replace(fault, expected="A result in its usual form.", hint=bug)
        return fault


class HandoutRunner(OwnRunner):
    """The convention is the model solution's, but each student's iterates show in their own way."""

    is_handout = True

    @cached_property
    def subject(self) -> Subject:
        smooth = self.convention.reach.quadratics_only or self._subject.takes("x0", "f", "grad")
        on_line = self._subject.takes("a", "c", "lam", "P") or self.task.name == "bracket"
        return with_iterates(self._subject) if smooth and not on_line else self._subject


def _with_step(trace: Trace, result: Result, ray: Ray) -> Answer | BadReturn:
    if (t := step_in(trace.raw, result, ray, trace.visited)) is None:
        return BadReturn(f"returned r = {reprlib.repr(trace.raw)}, without a step")
    visited = tuple(trace.points("f"))
    return Answer({"t": np.array(t)}, "converged", {}, changed=trace.changed, visited=visited)


def ending(trace: Trace) -> SolverError:
    """Why a run gave no answer."""
    if trace.cut:
        lines = trace.error.lines if trace.error else ()
        return SolverHang(f"was still running after {len(trace.log)} evaluations", lines)
    assert trace.error is not None
    return trace.error
