"""A symmetric matrix in any form, reduced to its product with a vector."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dsymv
from scipy.sparse.linalg import LinearOperator

from . import _inputs
from .result import Array


@dataclass(frozen=True)
class Operator:
    size: int
    times: Callable[[Array], Array]
    """A @ v, as the caller would compute it."""
    fast_times: Callable[[Array], Array]
    """The same up to rounding. It reads only one triangle of a dense matrix."""


@np.errstate(all="ignore")
def symmetric_operator(name: str, A: Any) -> Operator:
    """Check a dense matrix, a sparse matrix or a LinearOperator."""
    if isinstance(A, LinearOperator):
        return _matrix_free(name, A)
    if not _plainly_symmetric(A):
        A = _inputs.symmetric_matrix(name, A)
    if sparse.issparse(A):
        return Operator(A.shape[0], A.__matmul__, A.__matmul__)
    by_columns = np.asfortranarray(A.T if A.flags.c_contiguous else A)
    return Operator(A.shape[0], A.__matmul__, partial(dsymv, 1.0, by_columns))


def _plainly_symmetric(A: Any) -> bool:
    """Whether A can be used as it is. Copying and comparing it would cost dozens of products."""
    if not (type(A) is np.ndarray or (sparse.issparse(A) and A.format in ("csr", "csc", "dia"))):
        return False
    if A.dtype != np.float64 or A.ndim != 2 or not A.shape[0] == A.shape[1] > 0:
        return False
    v = _irregular(A.shape[0])
    Av = A @ v
    return bool(abs(Av - A.T @ v).max() < 1e-12 * abs(Av).max())  # NaN and infinity fail too.


def _matrix_free(name: str, A: Any) -> Operator:
    n = A.shape[0]
    if A.shape != (n, n) or n == 0:
        raise ValueError(f"{name} must be square and not empty, but has shape {A.shape}")
    u, v = _irregular(2 * n).reshape(2, n)
    Au, Av = (_inputs.vector(f"{name} @ v", A.matvec(w.copy()), n) for w in (u, v))
    # Loose enough for an operator that works in single precision.
    if abs(u @ Av - v @ Au) > 1e-6 * (abs(u) @ abs(Av) + abs(v) @ abs(Au)):
        raise ValueError(f"{name} must be symmetric, but uᵀ{name}v and vᵀ{name}u differ")
    return Operator(n, A.matvec, A.matvec)


def _irregular(n: int) -> Array:
    """A fixed vector with no zero entry and no pattern that a matrix is likely to share."""
    return np.sqrt(np.arange(2.0, n + 2)) * np.pi * 1e3 % 1 - 0.5
