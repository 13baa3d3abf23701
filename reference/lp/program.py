"""A linear program in standard form, and the checks on the arguments that describe one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from .. import _inputs
from ..result import Array


@dataclass(frozen=True, eq=False)
class Program:
    """min cᵀx subject to Ax = b, and xⱼ ≥ 0 where `signed`. A is a `csr_array`."""

    c: Array
    A: Any
    b: Array
    signed: NDArray[np.bool_]

    @cached_property
    def AT(self) -> Any:
        return self.A.T

    @cached_property
    def abs_A(self) -> Any:
        return abs(self.A)

    @cached_property
    def abs_AT(self) -> Any:
        return self.abs_A.T


def checked_rows(A: Any, b: ArrayLike | None, n: int, suffix: str = "") -> tuple[Any, Array]:
    """A as a `csr_array` with n columns, and its right-hand side. None or [] stands for no rows."""
    if (A is None) != (b is None):
        raise ValueError(f"A{suffix} and b{suffix} must be given together")
    if A is None or (not sparse.issparse(A) and _is_empty(f"A{suffix}", A)):
        A = np.empty((0, n))
    A = _inputs.sparse_matrix(f"A{suffix}", A, columns=n)
    A.sum_duplicates()
    A.eliminate_zeros()
    return A, _inputs.vector(f"b{suffix}", [] if b is None else b, A.shape[0])


def _is_empty(name: str, A: ArrayLike) -> bool:
    return _inputs.real_array(name, A).shape in [(0,), (0, 0)]
