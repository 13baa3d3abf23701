"""Checked copies of the caller's arguments. Every complaint is a ValueError naming the argument."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .result import Array

# A product such as Q D Qᵀ is symmetric only up to rounding, and an inverse up to κ times that.
_ASYMMETRY = math.sqrt(np.finfo(float).eps)


def real_array(name: str, value: ArrayLike, *, finite: bool = True, share: bool = False) -> Array:
    """A float copy of any shape. NaN is always refused, infinity unless `finite` is false.

    With `share`, for large data that is only read, an array that needs no change is not copied.
    """
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "biufO" or value is None:
            raise TypeError(f"got {'None' if value is None else given.dtype}")
        copy = given.astype(np.float64, order="C", copy=not share)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must hold real numbers, in rows of one length: {error}") from None
    if not np.isfinite(copy).all():
        if np.isnan(copy).any():
            raise ValueError(f"{name} contains NaN")
        if finite:
            raise ValueError(f"{name} contains infinity")
    return copy


def number(name: str, value: Any) -> float:
    """One finite real number."""
    copy = real_array(name, value)
    if copy.ndim != 0:
        raise ValueError(f"{name} must be one number, not an array of shape {copy.shape}")
    return float(copy)


def positive(name: str, value: Any) -> float:
    checked = number(name, value)
    if checked <= 0:
        raise ValueError(f"{name} must be positive, not {value}")
    return checked


def non_negative(name: str, value: Any) -> float:
    checked = number(name, value)
    if checked < 0:
        raise ValueError(f"{name} must not be negative, but is {value}")
    return checked


def fraction(name: str, value: Any) -> float:
    """A number strictly between 0 and 1."""
    checked = number(name, value)
    if not 0 < checked < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {value}")
    return checked


def count(name: str, value: Any, *, least: int = 0) -> int:
    """A whole number, which may be written as a float such as 1e4."""
    try:
        whole = int(value) if isinstance(value, float) and value % 1 == 0 else operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be a whole number, not {value!r}") from None
    if whole < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return whole


def limits(tol: Any, max_iter: Any) -> tuple[float, int]:
    """The two keywords that every solver takes. A tol of 0 asks for all that rounding allows."""
    return non_negative("tol", tol), count("max_iter", max_iter)


def vector(name: str, value: ArrayLike, size: int | None = None) -> Array:
    """A one-dimensional float copy, of the given size or else of any size but 0."""
    copy = real_array(name, value)
    if copy.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {copy.shape}")
    if size is None and copy.size == 0:
        raise ValueError(f"{name} is empty")
    if size is not None and copy.size != size:
        raise ValueError(f"{name} must have {size} entries, not {copy.size}")
    return copy


def matrix(name: str, value: Any, columns: int | None = None, *, share: bool = False) -> Array:
    """A dense two-dimensional float copy, also of a sparse matrix."""
    copy = real_array(name, value.toarray() if sparse.issparse(value) else value, share=share)
    _check_shape(name, copy.shape, columns)
    return copy


def sparse_matrix(name: str, value: Any, columns: int | None = None) -> Any:
    """A float copy as a `scipy.sparse.csr_array`, also of a dense matrix."""
    if not sparse.issparse(value):
        return sparse.csr_array(matrix(name, value, columns))
    _check_shape(name, value.shape, columns)
    copy = sparse.csr_array(value, copy=True)
    copy.data = real_array(name, copy.data)
    return copy


def symmetric_matrix(name: str, value: Any) -> Any:
    """A float copy of a square symmetric matrix, sparse if it came sparse."""
    A = sparse_matrix(name, value) if sparse.issparse(value) else matrix(name, value)
    if A.shape[0] != A.shape[1] or A.shape[0] == 0:
        raise ValueError(f"{name} must be square and not empty, but has shape {A.shape}")
    difference = abs(A - A.T).max()
    if difference > _ASYMMETRY * abs(A).max():
        raise ValueError(
            f"{name} must be symmetric, but differs from its transpose by {difference:.3g}"
        )
    return A


def function(name: str, value: Any) -> Callable[..., Any]:
    if not callable(value):
        raise ValueError(f"{name} must be a function, not {value!r}")
    return value


def returned_array(name: str, value: Any, shape: tuple[int, ...]) -> Array:
    """A float copy of what the caller's function returned, which may be NaN or infinite."""
    given = np.asarray(value.toarray() if sparse.issparse(value) else value)
    if given.dtype.kind not in "biufO" or value is None:
        raise ValueError(f"{name} must return real numbers, not {value!r}")
    if given.shape != shape and not given.size == math.prod(shape) == 1:
        wanted = f"an array of shape {shape}" if shape else "one number"
        raise ValueError(f"{name} must return {wanted}, not an array of shape {given.shape}")
    return given.astype(np.float64).reshape(shape)


def returned_number(name: str, value: Any) -> float:
    return float(value if isinstance(value, float) else returned_array(name, value, ()))


def _check_shape(name: str, shape: tuple[int, ...], columns: int | None) -> None:
    if len(shape) != 2:
        raise ValueError(f"{name} must be two-dimensional, not of shape {shape}")
    if columns is not None and shape[1] != columns:
        raise ValueError(f"{name} must have {columns} columns, not {shape[1]}")
