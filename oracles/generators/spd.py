"""Symmetric positive definite systems Ax = b, which are also the quadratics ½xᵀAx − bᵀx."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._arrays import Array
from .draw import Draw, Seed, as_draw, pick

__all__ = ["LinearSystem", "diagonal_spd", "integer_spd", "spd"]

SPECTRA = ("even", "geometric", "clustered", "outlier")


@dataclass(frozen=True, eq=False)
class LinearSystem:
    A: Any
    """A dense array, or a sparse one from `diagonal_spd`."""
    b: Array
    x: Array
    """The planted solution, in whole numbers. b is Ax, rounded once."""
    eigenvalues: Array = field(repr=False)
    """In ascending order."""

    @property
    def condition(self) -> float:
        return float(self.eigenvalues[-1] / self.eigenvalues[0])


def integer_spd(seed: Seed, *, n: int | None = None) -> LinearSystem:
    """A = DᵀD for an invertible integer D, so that A, b and x are all exact."""
    draw = as_draw(seed)
    n = _size(draw, n, most=6)
    D = draw.integers(-2, 2, n, n)
    # det(D + kI) is a polynomial of degree n in k: one of n + 1 shifts is not a root.
    while np.linalg.matrix_rank(D) < n:
        D += np.eye(n)
    return _plant(draw, D.T @ D, np.linalg.svd(D, compute_uv=False)[::-1] ** 2)


def spd(
    seed: Seed,
    *,
    n: int | None = None,
    condition: float | None = None,
    spectrum: str | None = None,
) -> LinearSystem:
    """A = QΛQᵀ for a random rotation Q and eigenvalues from 1 to `condition` (drawn up to 1e10).

    Rounding A moves each eigenvalue by about 1e-16 × `condition`.
    """
    draw = as_draw(seed)
    n = _size(draw, n, most=12, least=2)
    eigenvalues = _eigenvalues(draw, n, condition, spectrum)
    Q = rotation(draw, n)
    A = (Q * eigenvalues) @ Q.T
    return _plant(draw, (A + A.T) / 2, eigenvalues)


def diagonal_spd(
    seed: Seed,
    *,
    n: int | None = None,
    condition: float | None = None,
    spectrum: str | None = None,
) -> LinearSystem:
    """A sparse diagonal A with eigenvalues from 1 to `condition`; n is drawn up to 10000."""
    from scipy import sparse

    draw = as_draw(seed)
    n = draw.choice((2, 3, 10, 100, 1000, 10000)) if n is None else _size(draw, n, most=n)
    eigenvalues = _eigenvalues(draw, n, condition, spectrum)
    return _plant(draw, sparse.diags_array(eigenvalues, format="csr"), eigenvalues)


def mild_spd_matrix(draw: Draw, n: int) -> Array:
    """I + DᵀD with D in {−1, 0, 1}: small whole numbers, and eigenvalues from 1 to about 3n."""
    D = draw.integers(-1, 1, n, n)
    return np.eye(n) + D.T @ D


def rotation(draw: Draw, n: int) -> Array:
    """A uniformly distributed orthogonal matrix."""
    Q, R = np.linalg.qr(draw.rng().standard_normal((n, n)))
    return Q * np.sign(np.diag(R))


def _size(draw: Draw, n: int | None, *, most: int, least: int = 1) -> int:
    if n is not None and n < 1:
        raise ValueError(f"n must be at least 1, not {n}")
    return draw.integer(least, most) if n is None else n


def _eigenvalues(draw: Draw, n: int, condition: float | None, spectrum: str | None) -> Array:
    if condition is None:
        condition = 10.0 ** draw.integer(0, 10) if n > 1 else 1.0
    if not 1 <= condition < np.inf or (n == 1 and condition != 1):
        raise ValueError(f"no {n} × {n} matrix has the condition number {condition}")
    match pick(draw, "spectrum", spectrum, SPECTRA):
        case "even":
            values = np.linspace(1, condition, n)
        case "geometric":
            values = np.geomspace(1, condition, n)
        case "clustered":  # three clusters, each 1% wide
            centres = np.geomspace(1, condition / 1.01, 3)[np.arange(n) % 3]
            values = centres * draw.rng().uniform(1, 1.01, n)
        case _:  # all within a factor of two, but for the largest
            values = np.linspace(1, 2, n)
    values = np.sort(np.clip(values, 1, condition))
    values[0], values[-1] = 1, condition
    return values


def _plant(draw: Draw, A: Any, eigenvalues: Array) -> LinearSystem:
    x = 1 + draw.integers(-5, 4, len(eigenvalues))
    return LinearSystem(A, A @ x, x, eigenvalues)
