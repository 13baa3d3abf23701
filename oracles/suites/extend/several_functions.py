"""Calling a task of several functions. The change `function` says which of them is meant."""

from collections.abc import Mapping
from typing import Any

from ...conventions.errors import SolverError
from ...conventions.reading import Answer, read_answer
from ...conventions.template import require_written
from .. import snippet
from ..model import Aspect, Fault
from ..runner import Runner


class SeveralRunner(Runner):
    """Its solver takes a function's name, its arguments, and its keywords, of which it has none."""

    def answer(self, case: Any, changes: Mapping[str, Any]) -> Answer | SolverError:
        task = self.task.alone(changes["function"])

        def read(raw: Any) -> Answer:
            require_written(raw, task.function)
            return read_answer(raw, task.fields, task.verbatim_fields)

        given = {name: changes.get(name, getattr(case, name, None)) for name in task.parameters}
        return self.attempt(case, {"function": task.function, **given, "keywords": {}}, read)

    def call_source(self, changes: Mapping[str, Any]) -> str:
        return snippet.call_source(self.task.alone(changes["function"]), changes)

    def inputs(self, case: Any) -> str:
        names = (name for f in self.task.functions for name in f.parameters.split(", "))
        return snippet.assignments({n: getattr(case, n) for n in names if hasattr(case, n)})

    def program(self, case: Any, replay: str, setup: str) -> str:
        """A replay calls the functions by their names."""
        return f"import numpy as np\n{setup}\n\n{self.inputs(case)}\n\n{replay.strip()}\n"

    def explain(self, case: Any, error: SolverError, aspect: Aspect) -> Fault:
        alone = Runner(self.task.alone(self.last_changes["function"]), self._solver)
        changes = {name: v for name, v in self.last_changes.items() if name != "function"}
        return alone.describe(case, error, changes)
