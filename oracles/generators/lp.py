"""Linear programs in standard form, in whole numbers, with the answer and its proof planted.

Each kind is built with its basis in the first m columns and its peculiarity in the first row. Rows
are then added to each other and everything is shuffled, so that neither shows.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import Array
from ._rank import independent_rows
from .draw import Draw, Seed, as_draw, pick

__all__ = ["LinearProgram", "linear_program"]


@dataclass(frozen=True)
class LinearProgram:
    """Minimise (or maximise) cᵀx subject to Ax = b, x ≥ 0."""

    c: Array
    A: Array
    b: Array
    status: str
    """`optimal`, `infeasible` or `unbounded`."""
    x: Array | None = None
    """An optimum; of an unbounded program, a feasible point with x > 0."""
    y: Array | None = None
    """Optimal multipliers: bᵀy = cᵀx, and Aᵀy ≤ c when minimising, Aᵀy ≥ c when maximising."""
    farkas: Array | None = None
    """Aᵀy ≤ 0 and bᵀy > 0, so nothing is feasible."""
    ray: Array | None = None
    """Ad = 0 and d ≥ 0, and the objective improves along d, so the dual is infeasible."""
    maximize: bool = False
    kind: str = "optimal"

    @property
    def value(self) -> float | None:
        """The optimal value, if there is one."""
        return None if self.y is None else float(self.b @ self.y)


def linear_program(
    seed: Seed,
    *,
    kind: str | None = None,
    m: int | None = None,
    n: int | None = None,
    maximize: bool = False,
) -> LinearProgram:
    """A program with m rows and n ≥ m + 2 columns. Whatever is None is drawn.

    optimal          x and y are unique
    degenerate       x or y or both are not, but primal and dual both have an interior
    infeasible       the dual is strictly feasible
    unbounded        the primal is strictly feasible
    both_infeasible  there is a Farkas vector and a ray; the status is `infeasible`
    dependent_rows   has an optimum, and is the only kind without full row rank
    no_interior      has an optimum, and some variables are zero at every feasible point
    """
    draw = as_draw(seed)
    kind = pick(draw, "kind", kind, LP_KINDS)
    fewest = 2 if kind == "dependent_rows" else 1
    if m is None:
        m = draw.integer(fewest, 5 if n is None else max(fewest, min(5, n - 2)))
    n = m + draw.integer(2, 5) if n is None else n
    if m < fewest or n < m + 2:
        raise ValueError(f"kind {kind!r} needs m ≥ {fewest} and n ≥ m + 2, not m = {m}, n = {n}")
    lp = _disguised(draw, _BUILDERS[kind](draw, m, n))
    if maximize:
        lp = replace(lp, c=0 - lp.c, y=None if lp.y is None else 0 - lp.y)
    return replace(lp, kind=kind, maximize=maximize)


def _matrix(draw: Draw, m: int, n: int, first_row: Array | None = None) -> Array:
    A = draw.integers(-3, 3, m, n)
    if first_row is not None:
        A[0] = first_row
    A[:, :m] = independent_rows(A[:, :m])
    return A


def _vertex(draw: Draw, m: int, n: int) -> tuple[Array, Array]:
    """Strictly complementary x and z, with x positive on the basis."""
    sizes, basic = draw.integers(1, 4, n), np.arange(n) < m
    return sizes * basic, sizes * ~basic


def _solved(draw: Draw, A: Array, x: Array, z: Array) -> LinearProgram:
    y = draw.integers(-2, 2, len(A))
    return LinearProgram(A.T @ y + z, A, A @ x, "optimal", x, y)


def _optimal(draw: Draw, m: int, n: int) -> LinearProgram:
    return _solved(draw, _matrix(draw, m, n), *_vertex(draw, m, n))


def _degenerate(draw: Draw, m: int, n: int) -> LinearProgram:
    A, (x, z) = _matrix(draw, m, n), _vertex(draw, m, n)
    side = draw.choice(["dual", "primal", "both"])
    if side != "primal":
        # A tie for the entering column. Its positive part keeps the optimal face bounded.
        A[:, m], z[m] = A[:, :m] @ np.append(1, draw.integers(-1, 1, m - 1)), 0
    if side != "dual":
        # Zeros in the basis. The last column makes a direction along which all zeros can grow.
        x[draw.integer(min(1, m - 1), m - 1) : m] = 0
        A[:, -1] = -A[:, :-1] @ np.where(x[:-1] > 0, draw.integers(-1, 1, n - 1), 1)
    return _solved(draw, A, x, z)


def _no_interior(draw: Draw, m: int, n: int) -> LinearProgram:
    forcing = np.zeros(n)
    forcing[[0, -1]] = draw.integers(1, 3, 2)
    x, z = _vertex(draw, m, n)
    x[0] = 0
    return _solved(draw, _matrix(draw, m, n, forcing), x, z)


def _dependent_rows(draw: Draw, m: int, n: int) -> LinearProgram:
    A = _matrix(draw, m - 1, n)
    weights = np.append(1, draw.integers(-1, 1, m - 2))
    return _solved(draw, np.vstack([A, weights @ A]), *_vertex(draw, m - 1, n))


def _infeasible(draw: Draw, m: int, n: int) -> LinearProgram:
    A = _matrix(draw, m, n, draw.integers(1, 3, n))
    b = np.append(-draw.integer(1, 4), draw.integers(-6, 6, m - 1))
    return LinearProgram(draw.integers(-4, 4, n), A, b, "infeasible", farkas=0 - np.eye(m)[0])


def _with_ray(draw: Draw, lp: LinearProgram, ray: Array) -> LinearProgram:
    """Rewrite the last column, where `ray` is 1, so that the objective falls along it for ever."""
    A, c = lp.A.copy(), lp.c.copy()
    A[:, -1] = -A[:, :-1] @ ray[:-1]
    c[-1] = -c[:-1] @ ray[:-1] - draw.integer(1, 3)
    return replace(lp, A=A, c=c, ray=ray)


def _unbounded(draw: Draw, m: int, n: int) -> LinearProgram:
    lp = LinearProgram(draw.integers(-4, 4, n), _matrix(draw, m, n), np.zeros(m), "unbounded")
    lp = _with_ray(draw, lp, np.r_[1, draw.integers(0, 1, n - 2), 1])
    x = draw.integers(1, 3, n)
    return replace(lp, b=lp.A @ x, x=x)


def _both_infeasible(draw: Draw, m: int, n: int) -> LinearProgram:
    lp = _infeasible(draw, m, n)
    ray = np.r_[np.zeros(m), draw.integers(0, 1, n - m - 2), 1, 1]
    lp.A[0, ray > 0] = 0
    return _with_ray(draw, lp, ray)


def _disguised(draw: Draw, lp: LinearProgram) -> LinearProgram:
    m, n = lp.A.shape
    mix, unmix = np.eye(m), np.eye(m)
    mix[0, 1:] = 1 - 2 * draw.integers(0, 1, m - 1)
    unmix[1:, 0] = -mix[0, 1:]
    rows, columns = draw.permutation(m), draw.permutation(n)
    mix, unmix = mix[rows], unmix[rows]
    return replace(
        lp,
        c=lp.c[columns] + 0.0,  # adding zero turns −0 into 0
        A=mix @ lp.A[:, columns],
        b=mix @ lp.b,
        x=None if lp.x is None else lp.x[columns],
        y=None if lp.y is None else unmix @ lp.y,
        farkas=None if lp.farkas is None else unmix @ lp.farkas,
        ray=None if lp.ray is None else lp.ray[columns],
    )


_BUILDERS: dict[str, Callable[[Draw, int, int], LinearProgram]] = {
    "optimal": _optimal,
    "degenerate": _degenerate,
    "infeasible": _infeasible,
    "unbounded": _unbounded,
    "both_infeasible": _both_infeasible,
    "dependent_rows": _dependent_rows,
    "no_interior": _no_interior,
}
LP_KINDS = tuple(_BUILDERS)
