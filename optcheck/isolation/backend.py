"""What the grader needs from a way of running a solver, in whatever language."""

from collections.abc import Sequence
from typing import Any, Protocol


class Backend(Protocol):
    @property
    def seconds(self) -> float:
        """The time that the submission has used so far, over all its processes."""

    def start(self) -> None:
        """Load the solver, unless it is running. Raises Unusable if it cannot be loaded."""

    def call(self, arguments: Sequence[Any], seconds: float, per_callback: float) -> Any:
        """The solver's result as plain data, with changes to arrays written back.

        Callable arguments are called back, and each time adds `per_callback` to the `seconds`
        allowed, up to as many again.
        Raises SolverError or SolverHang. If the process was lost, `start` replaces it.
        """

    def stop(self) -> None:
        """End the solver's processes."""
