"""Calling a live solver's worker, and noticing what is no fault of the solver's."""

from collections.abc import Mapping
from typing import Any

from oracles.conventions.errors import SolverError, SolverHang
from oracles.conventions.model import Call

from ..languages.allowance import Allowance
from ..languages.problem import Unusable
from ..languages.python.backend import PythonBackend

# Someone is waiting. A solver that is stopped in each of its first calls, which are on the easiest
# problems, gets no more than these.
_HOPELESS = 4
_CONFINED = (
    "optcheck runs a copy of the solver, which may use only files in the notebook's folder, by "
    'relative names such as "log.txt", and no network.'
)


class SolverInterrupt(BaseException):
    """The solver raised KeyboardInterrupt, which is meant for whoever called it."""


class LiveBackend(PythonBackend):
    guest = f"{__package__}.worker"
    hang: tuple[Call, SolverHang] | None = None
    """The first call that had to be stopped."""
    _calls = _hangs = 0

    @property
    def always_hangs(self) -> bool:
        return self._hangs == self._calls

    def call(self, call: Call, values: Mapping[str, Any], allowance: Allowance) -> Any:
        if self.hang and self.always_hangs and self._calls >= _HOPELESS:
            message = "The solver was given up on, because none of its calls came to an end."
            raise Unusable("gave-up", message, self.hang[1].lines)
        self._calls += 1
        try:
            return super().call(call, values, allowance)
        except SolverHang as hang:
            self.hang, self._hangs = self.hang or (call, hang), self._hangs + 1
            raise
        except SolverError as error:
            if error.summary.startswith("raised KeyboardInterrupt"):
                raise SolverInterrupt from None
            if error.summary.startswith("raised PermissionError"):
                raise Unusable("missing-package", f"It {error}. {_CONFINED}", error.lines) from None
            raise
