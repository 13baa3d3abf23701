"""Whether an estimate by finite differences is as accurate as its order promises.

A difference quotient is a mean of the true derivative D over the points around x that it uses. So
a formula of first order errs by no more than D changes between them, |D(x + d) − D(x)|. One of
second order is symmetric, the changes on its two sides cancel, and |D(x + d) + D(x − d) − 2D(x)| is
left. Rounding adds the error in f, divided by the step once for each derivative taken. Both parts
are worked out from the points that the solver really used, so any choice of step is judged fairly.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...verdict import Measure
from ..model import Bug, Evidence, Fault
from ..snippet import show, source
from .derivative_slips import Comparison, Index, Table, fraction

# The textbook's formulas stay under half of the changes in D. This leaves room for others.
_TRUNCATION = 2
# A quotient has up to four values of f, each of which is off by a few units in its last place.
_ROUNDING = 16
COARSE = 0.05
"""An estimate that may be off by this share of the derivative says nothing about its formula."""
_ORDERS = {1: "Even a formula of first order", 2: "A formula of second order"}
# A wrong divisor leaves a factor of 2ⁱ·hᵖ.
_SLIPPED_POWERS = list(product(range(-2, 5), (-1, 1, 2, 4)))
_NO_CANCELLING = Bug(
    "The values of f do not cancel",
    "The estimate is huge, so a value of f may be missing, have the wrong sign or weight, or stand "
    "outside the brackets.",
)


@dataclass(frozen=True, eq=False)
class Estimate:
    """What a solver made of a gradient or a Hessian."""

    case: Any
    """It has the formulas `f`, `grad` and `hess`, and the point `x`."""
    value: Array
    """A vector stands for the gradient, and a matrix for the Hessian."""
    visited: Sequence[Array]
    """Where the solver evaluated the function."""
    order: int
    from_gradient: bool = False
    """Whether it is a Hessian from differences of the gradient, and not of f."""

    @cached_property
    def x(self) -> Array:
        return np.asarray(self.case.x, float)

    @property
    def derivative(self) -> Callable[[Array], Array]:
        return self.case.grad if self.value.ndim == 1 else self.case.hess

    @cached_property
    def true(self) -> Array:
        return self.derivative(self.x)

    @cached_property
    def moves(self) -> list[Array]:
        """From x to each point. Adding h and taking it away again leaves a trace, which is none."""
        moves = (point - self.x for point in self.visited if np.isfinite(point).all())
        return [d for d in moves if (np.abs(d) > 4 * EPS * np.abs(self.x) + EPS**2).any()]

    @property
    def step(self) -> float:
        """The shortest that it took."""
        return min((float(np.abs(d).max()) for d in self.moves), default=0.0)

    @property
    def best_step(self) -> float:
        """Where the two errors balance, for an f and an x of the size of 1."""
        return float(EPS ** (1 / (self.order + self._divisions)))

    @property
    def _divisions(self) -> int:
        return self.value.ndim - self.from_gradient

    @cached_property
    def truncation(self) -> float:
        D, x = self.derivative, self.x
        changes = (
            D(x + d) - self.true if self.order == 1 else D(x + d) + D(x - d) - 2 * self.true
            for d in self.moves
        )
        return _TRUNCATION * max((float(np.abs(change).max()) for change in changes), default=0)

    @cached_property
    def rounding(self) -> float:
        case, x = self.case, self.x
        value, slope = (case.grad, case.hess) if self.from_gradient else (case.f, case.grad)
        # A value is off by its own rounding, by that of its terms, and by that of the point.
        noise = EPS * np.max(np.abs(value(x)) + 1 + np.abs(slope(x)) @ np.abs(x))
        return float(_ROUNDING * noise / self.step**self._divisions) if self.step else 0.0

    @property
    def limit(self) -> float:
        return self.truncation + self.rounding + _ROUNDING * EPS * self.size

    @property
    def size(self) -> float:
        return float(np.abs(self.true).max())

    @property
    def error(self) -> float:
        return float(np.abs(self.value - self.true).max())


def has_its_order(estimate: Estimate, call: str) -> Evidence:
    """`call` is Python that gives the estimate, for the snippet."""
    e = estimate
    if e.error <= e.limit:
        vague = e.error > COARSE * e.size > 0
        yield Measure("error", e.error, e.limit, np.inf if vague else 0)
        return
    index = Comparison(e.x, e.value, e.true, e.limit).worst
    yield Fault(
        f"{_partial(index)} = {e.true[index]:.10g}, to within {e.limit:.2g}."
        + f" {_ORDERS[e.order]} is that accurate with the step {e.step:.3g}." * bool(e.step),
        f"It gave {e.value[index]:.10g}"
        + f", which is off by {abs(e.value - e.true)[index]:.2g}" * bool(np.isfinite(e.error))
        + (
            f". The whole gradient was {show(e.value)}."
            if e.value.ndim == 1 < e.value.size
            else "."
        ),
        f"true = {source(e.true, 7)}\nestimate = np.reshape({call}, true.shape)\n"
        f"assert np.abs(estimate - true).max() <= {e.limit:.2g}, estimate - true",
        next(_slips(e), None),
    )


def _partial(index: Index) -> str:
    """As in a book, since Python counts from 0 and MATLAB from 1."""
    below = "".join(f"∂x{i + 1}" for i in index).translate(
        str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    )
    return f"∂{'²' * (len(index) - 1)}f/{below}"


def _slips(e: Estimate) -> Iterator[Bug]:
    if not np.isfinite(e.value).all():
        yield Bug(
            "It returns NaN or infinity",
            "The step may be 0. One that is proportional to an entry of x vanishes with it.",
        )
    if not e.moves:
        yield Bug(
            "It evaluates f only at x",
            "The step may be lost. It is if x + h is stored in an array of integers, if h is too "
            "small to change x, or if the moved points are one array, and not copies.",
        )
    # A wrong formula may be of lower order too, so a guess is held only to the first.
    rough = replace(e, order=1)
    table = Table([Comparison(e.x, e.value, e.true, min(rough.limit, e.size / 500))])
    if rough.error <= rough.limit:
        yield Bug(
            "Its error is of first order in the step",
            "It is as accurate as a forward difference. A central one uses points on both sides of "
            "x at the same distance, and must put x back before it goes on to the next entry.",
        )
    if not e.value.any():
        yield Bug(
            "Every entry is 0",
            "Both values may be taken at the same point: y = x makes no copy, and x.copy() does.",
        )
    yield from _divisor(e, table.factor(), "The estimate")
    if e.value.ndim == 2:
        yield from _in_a_matrix(e, table)
    elif e.value.size > 1 and table.fits(np.full_like(table.true, e.true.sum())):
        yield Bug("All variables are moved at once", "x + h adds h to every entry. Move only one.")
    if any(np.count_nonzero(np.abs(d) > e.step / 100) > e.value.ndim for d in e.moves):
        yield Bug(
            "A step is not taken back",
            "It evaluates f where the steps for earlier entries are still in x. Put each entry "
            "back, or start each time from a fresh copy of x.",
        )
    if any(e.value[index] == 0 for index in table.entries):
        yield Bug("An entry is left at 0", "A loop may stop one too soon, or start one too late.")
    if e.error > 10 * e.size:
        yield _NO_CANCELLING


def _in_a_matrix(e: Estimate, table: Table) -> Iterator[Bug]:
    diagonal = np.eye(len(e.x), dtype=bool)
    if table.fits(np.triu(table.true)) or table.fits(np.tril(table.true)):
        yield Bug("Only one triangle of the Hessian is filled", "Copy entry i, j to j, i.")
    for part, where in (("The diagonal", diagonal), ("The part off the diagonal", ~diagonal)):
        if table.fits(table.true, ~where):
            yield from _divisor(e, table.factor(where) if where.any() else None, part)
            if e.error > 100 * e.size:
                yield replace(_NO_CANCELLING, title=f"{part} is far too large")
            hint = (
                "The rest is right. Where i = j, both steps go into the same entry of x, and must "
                "add up."
                if where is diagonal
                else "The diagonal is right. Look at the indices, and at the signs of the values."
            )
            yield Bug(f"{part} is wrong", hint)


def _divisor(e: Estimate, k: float | None, part: str) -> Iterator[Bug]:
    """`k` is how many times too large that part is."""
    if k is None or not e.step:
        return
    if k == 0:
        yield Bug(f"{part} is left at 0", "Entry i, j needs a step in both xᵢ and xⱼ.")
    elif abs(k + 1) < 1e-2:
        yield Bug(f"{part} has the wrong sign", "The values of f are subtracted the wrong way.")
    elif 0.1 < abs(k) < 10:
        yield Bug(
            f"{part} is {fraction(float(f'{k:.3g}'))} times what it should be",
            "The divisor does not fit the points. From x − h to x + h is 2h, and from x to x + h "
            "is h. A second derivative is divided by two such widths.",
        )
    elif any(np.isclose(k, 2.0**i * e.step**p, atol=0, rtol=0.01) for i, p in _SLIPPED_POWERS):
        yield Bug(
            f"{part} is divided by the wrong power of the step",
            f"It is {k:.3g} times what it should be, with the step {e.step:.3g}. Brackets may be "
            "missing: a / 2 * h multiplies by h, and a / h * h is a.",
        )
