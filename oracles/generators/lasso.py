"""LASSO problems in dyadic numbers, with the minimiser planted.

x minimises ½‖Ax − b‖² + λ‖x‖₁ exactly when r = b − Ax has aⱼᵀr = λ·sign(xⱼ) on the support and
|aⱼᵀr| ≤ λ off it. So r and x are drawn first, the columns are adjusted to fit, and b comes last.
"""

from dataclasses import dataclass

import numpy as np

from .._arrays import Array
from ._rank import independent_rows
from .draw import Draw, Seed, as_draw, pick

__all__ = ["Lasso", "lasso"]

LASSO_KINDS = ("tall", "wide", "correlated", "zero")


@dataclass(frozen=True)
class Lasso:
    """Minimise ½‖Ax − b‖² + lam·‖x‖₁."""

    kind: str
    A: Array
    b: Array
    lam: float
    x: Array
    """The only minimiser."""

    @property
    def value(self) -> float:
        """The optimal value."""
        r = self.A @ self.x - self.b
        return float(r @ r / 2 + self.lam * np.abs(self.x).sum())


def lasso(
    seed: Seed, *, kind: str | None = None, m: int | None = None, n: int | None = None
) -> Lasso:
    """A problem with m rows and n columns. Whatever is None is drawn.

    tall        m > n, with full column rank
    wide        2 ≤ m < n
    correlated  tall, with all columns nearly parallel (cosines of about 0.99)
    zero        tall, with lam ≥ ‖Aᵀb‖∞, at times with equality, so that x = 0
    """
    draw = as_draw(seed)
    if kind is None:
        wide = [False, True] if m is None or n is None else [m < n]
        kind = draw.choice([name for name in LASSO_KINDS if (name == "wide") in wide])
    kind = pick(draw, "kind", kind, LASSO_KINDS)
    m, n = _shape(draw, kind, m, n)

    signs = 1 - 2 * draw.integers(0, 1, m)
    A = draw.integers(-3, 3, m, n)
    if kind == "correlated":
        # Alternating against the residual, the shared part survives the adjustment below.
        shared = 4 * draw.integers(2, 3, m) * signs * (-1) ** np.arange(m)
        A = shared[:, None] + np.round(A / 3)

    level, x = draw.integer(1, 4), np.zeros(n)
    products = draw.integers(1 - level, level - 1, n)
    if kind == "zero":
        products[0] = level - draw.integer(0, 1)
    else:
        k = draw.integer(1, max(1, min(m - 1, (n + 1) // 2)))
        x[:k] = draw.integers(1, 4, k) * (1 - 2 * draw.integers(0, 1, k))
        products[:k] = level * np.sign(x[:k])
    A = _with_products(A, signs, products)

    unit, order = 2.0 ** -draw.integer(0, 3), draw.permutation(n)
    return Lasso(kind, A[:, order] + 0.0, A @ x + unit * signs, unit * level, x[order])


def _shape(draw: Draw, kind: str, m: int | None, n: int | None) -> tuple[int, int]:
    if kind == "wide":
        m = draw.integer(2, 6 if n is None else max(2, n - 1)) if m is None else m
        n = m + draw.integer(1, 6) if n is None else n
        if not 2 <= m < n:
            raise ValueError(f"kind 'wide' needs 2 ≤ m < n, not m = {m}, n = {n}")
        return m, n
    least = 2 if kind == "correlated" else 1
    n = draw.integer(least, 6 if m is None else max(least, min(6, m - 1))) if n is None else n
    m = n + draw.integer(least, 8) if m is None else m
    if not 1 <= n < m:
        raise ValueError(f"kind {kind!r} needs 1 ≤ n < m, not m = {m}, n = {n}")
    return m, n


def _with_products(A: Array, signs: Array, products: Array) -> Array:
    """A whole matrix near A with Aᵀ·signs = products, whose first m − 1 columns are independent."""
    m = len(A)
    share, remainder = np.divmod(products - signs @ A, m)
    A = A + signs[:, None] * (share + (np.arange(m)[:, None] < remainder))
    # Moving a unit from one row to the next leaves every product as it is.
    k = min(m - 1, A.shape[1])
    moves = (np.eye(k, m) - np.eye(k, m, 1)) * signs
    A[:, :k] = independent_rows(A[:, :k].T, moves).T
    return A
