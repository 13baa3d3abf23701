"""What the grader needs from a way of running a solver, in whatever language."""

from collections.abc import Mapping
from typing import Any, Protocol

from oracles.conventions.model import Call

from .transcript import Transcript

WORN_SECONDS = 30.0
"""A process that has run this long is not kept for a fresh budget, since the system would end it
a minute after the first budget had run out."""


class Backend(Protocol):
    transcript: Transcript

    @property
    def seconds(self) -> float:
        """The time that the submission has used so far, over all its processes."""

    def start(self, call: Call | None = None) -> None:
        """Load the code for this call, unless it is running. Raises Unusable if it cannot."""

    def call(
        self, call: Call, values: Mapping[str, Any], seconds: float, per_callback: float
    ) -> Any:
        """The call's result as plain data, with changes to arrays written back.

        Callable values are called back, and each time adds `per_callback` to the `seconds`
        allowed, up to as many again.
        Raises SolverError or SolverHang. If the process was lost, `start` replaces it.
        """

    def renew(self) -> None:
        """Let the calls made so far count against no limit."""

    def close(self) -> None:
        """End the solver's processes."""
