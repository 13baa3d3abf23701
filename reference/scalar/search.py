"""What the five searches share: an interval around the minimiser, and when to stop narrowing it."""

import math
from collections.abc import Callable

from .. import _inputs
from ..result import Iterate, Result, Status

Function = Callable[[float], float]

GOLDEN = (3 - math.sqrt(5)) / 2  # 0.382
TOL = 1e-8
MAX_ITER = 500


def evaluate(f: Function, t: float) -> float:
    """f(t), with NaN counted as higher than any number."""
    value = _inputs.returned_number("f", f(t))
    return math.inf if math.isnan(value) else value


class Search:
    """An interval [a, b] that holds the minimiser, and the best point x inside it.

    The ends are never evaluated, so f may be undefined there. Until a probe replaces an end,
    its value counts as infinite.
    """

    def __init__(self, f: Function, a: float, b: float, tol: float, max_iter: int, history: bool):
        self.a, self.b = _inputs.number("a", a), _inputs.number("b", b)
        if not 0 <= self.b - self.a < math.inf:
            raise ValueError(f"[a, b] must have a ≤ b and a finite width, but is [{a}, {b}]")
        self.tol, self.max_iter = _inputs.limits(tol, max_iter)
        self.fa = self.fb = math.inf
        self._f = _inputs.function("f", f)
        self._values: list[float] = []
        self._history: list[Iterate[float]] | None = [] if history else None
        self._nit = 0
        self._status = Status.STALLED

    def start(self, fraction: float) -> None:
        """Place the first point this fraction of the way from a to b."""
        self.x = self.a + fraction * (self.b - self.a)
        self.fx = self.value(self.x)
        self._record()

    def value(self, t: float) -> float:
        self._values.append(evaluate(self._f, t))
        return self._values[-1]

    @property
    def far_side(self) -> float:
        """The signed distance from x to the farther end, which bounds the error of x."""
        return max(self.b - self.x, self.a - self.x, key=abs)

    @property
    def least_move(self) -> float:
        """Probes nearer than this to a known point would teach nothing but rounding."""
        return max(self.tol / 2, math.ulp(self.x))

    def unfinished(self) -> bool:
        if abs(self.far_side) <= self.tol:
            self._status = Status.CONVERGED
        elif abs(self.far_side) <= 2 * math.ulp(self.x):
            self._status = Status.STALLED
        elif self._nit == self.max_iter:
            self._status = Status.MAX_ITERATIONS
        else:
            return True
        return False

    def probe(self, u: float) -> float:
        """Compare u with x, drop what lies beyond the worse of them, and return f(u)."""
        fu = self.value(u)
        self.narrow((self.x, self.fx), (u, fu))
        return fu

    def narrow(self, one: tuple[float, float], other: tuple[float, float]) -> None:
        """One round, given two pairs (point, value). A tie keeps the left part."""
        left, right = sorted((one, other))
        if left[1] <= right[1]:
            (self.x, self.fx), (self.b, self.fb) = left, right
        else:
            (self.a, self.fa), (self.x, self.fx) = left, right
        self._nit += 1
        self._record()

    def result(self) -> Result[float]:
        status = self._status
        if math.isinf(self.fx):
            status = Status.UNBOUNDED if self.fx < 0 else Status.DIVERGED
        elif len(self._values) > 2 and min(self._values) == max(self._values):
            status = Status.STALLED  # A plateau says nothing of where the minimiser lies.
        return Result(
            x=self.x,
            fun=self.fx,
            status=status,
            nit=self._nit,
            nfev=len(self._values),
            history=tuple(self._history or ()),
        )

    def _record(self) -> None:
        if self._history is not None:
            self._history.append(Iterate(x=self.x, fun=self.fx, error=abs(self.far_side)))
