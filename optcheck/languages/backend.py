"""What the grader needs from a way of running a solver, in whatever language."""

import time
from collections.abc import Mapping
from typing import Any, Protocol

from oracles.conventions.model import Call

from .allowance import Allowance
from .transcript import Transcript

WORN_SECONDS = 30.0
"""A process that has run this long is not kept for a fresh budget, since the system would end it
a minute after the first budget had run out."""


class Backend(Protocol):
    transcript: Transcript

    @property
    def pace(self) -> float:
        """How many of the solver's seconds count as one."""

    @property
    def seconds(self) -> float:
        """The time that the submission has used so far, over all its processes."""

    def start(self, call: Call | None = None) -> None:
        """Load the code for this call, unless it is running. Raises Unusable if it cannot."""

    def call(self, call: Call, values: Mapping[str, Any], allowance: Allowance) -> Any:
        """The call's result as plain data, with changes to arrays written back.

        Callable values are called back.
        Raises SolverError or SolverHang. If the process was lost, `start` replaces it.
        """

    def renew(self) -> None:
        """Let the calls made so far count against no limit."""

    def close(self) -> None:
        """End the solver's processes."""


def cpu_seconds(backend: Backend) -> float:
    """The time of the submission and of this thread together, at no pace but the clock's."""
    return backend.seconds * backend.pace + time.thread_time()
