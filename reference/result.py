"""What every solver returns."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Point = TypeVar("Point", float, Array)


class Status(StrEnum):
    """Why a solver stopped. Members compare equal to their strings."""

    CONVERGED = "converged"
    MAX_ITERATIONS = "max_iterations"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    DIVERGED = "diverged"
    STALLED = "stalled"

    @property
    def advice(self) -> str:
        """What the status means, and what to try next."""
        return _ADVICE[self]


_ADVICE = {
    Status.CONVERGED: "The stop rule holds at the returned point.",
    Status.MAX_ITERATIONS: "The steps ran out. Raise max_iter, or restart from the returned point.",
    Status.INFEASIBLE: "No point meets the constraints.",
    Status.UNBOUNDED: "The objective improves without limit.",
    Status.DIVERGED: "The iterates ran away, or left the finite numbers. Try a shorter step.",
    Status.STALLED: (
        "No further progress is possible. Either tol is below what rounding allows here, "
        "or a supplied derivative is wrong."
    ),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Iterate(Generic[Point]):
    """One entry of a history: the start, or the state after a step."""

    x: Point
    fun: float
    error: float
    """What the method drives below tol: an interval's width, ‖∇f‖, a residual or a gap."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Generic[Point]):
    """The point a solver ended at, why it ended there, and the work it took. True on success."""

    x: Point
    fun: float
    status: Status
    nit: int
    """Steps taken."""
    nfev: int = 0
    ngev: int = 0
    nhev: int = 0
    """Evaluations of the function, its gradient and its Hessian (or products with the matrix)."""
    history: tuple[Iterate[Point], ...] = ()
    """With `history=True`, the start and then an entry for each step."""

    @property
    def converged(self) -> bool:
        return self.status is Status.CONVERGED

    @property
    def success(self) -> bool:
        """scipy's name for `converged`."""
        return self.converged

    def __bool__(self) -> bool:
        return self.converged
