"""Reading a problem's data. Bad data is the caller's error; a bad answer is a failed verdict."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import numpy as np
from numpy.typing import NDArray

from .verdict import Measure, Verdict

Array = NDArray[np.float64]
EPS = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)

Shape = tuple[int | None, ...]
_P = ParamSpec("_P")


class MalformedAnswer(Exception):
    """The answer is not an array of finite numbers of the right shape."""


def data(name: str, value: Any, shape: Shape) -> Array:
    """Part of a problem, as a dense array. None in `shape` allows any length."""
    array = _real(name, value.toarray() if is_sparse(value) else value)
    if array.shape != shape:
        _require_shape(name, array.shape, shape)
    if np.count_nonzero(np.isfinite(array)) != array.size:
        raise ValueError(f"{name} contains NaN or infinity")
    return array


def matrix(name: str, value: Any, shape: Shape = (None, None)) -> Any:
    """A problem's matrix, which stays sparse if it is."""
    if not is_sparse(value):
        return data(name, value, shape)
    from scipy import sparse

    _require_shape(name, value.shape, shape)
    compressed = sparse.csr_array(value, copy=True)
    compressed.sum_duplicates()
    compressed.data = data(name, compressed.data, (None,))
    compressed.eliminate_zeros()
    return compressed


def answer(name: str, value: Any, shape: Shape) -> Array:
    """Part of an answer, inside a check that is decorated with `judge`."""
    try:
        return data(name, value, shape)
    except ValueError as error:
        raise MalformedAnswer(str(error)) from None


def tolerance(tol: float | None) -> float | None:
    return None if tol is None else non_negative("tol", tol)


def non_negative(name: str, value: float) -> float:
    number = float(data(name, value, ()))
    if number < 0:
        raise ValueError(f"{name} must not be negative, but is {number}")
    return number


def judge(check: Callable[_P, Verdict]) -> Callable[_P, Verdict]:
    """Let a check fail a malformed answer, and overflow on a wild one without a warning."""

    @wraps(check)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> Verdict:
        try:
            with np.errstate(all="ignore"):
                return check(*args, **kwargs)
        except MalformedAnswer as error:
            faults = Measure("malformed parts", 1, 0)
            return Verdict("the answer is well formed", (faults,), (str(error),))

    return guarded


def is_sparse(value: Any) -> bool:
    return hasattr(value, "tocsr")


def norm(vector: Array) -> float:
    """‖vector‖₂, also where its square would overflow or vanish."""
    largest = float(np.abs(vector).max(initial=0))
    return largest * float(np.linalg.norm(vector / largest)) if 0 < largest < math.inf else largest


def _real(name: str, value: Any) -> Array:
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value
    if value is None:
        raise ValueError(f"{name} is None")
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must consist of real numbers, in rows of equal length")


def _require_shape(name: str, found: tuple[int, ...], wanted: Shape) -> None:
    if len(found) == len(wanted):
        for length, expected in zip(found, wanted, strict=True):
            if expected is not None and length != expected:
                break
        else:
            return
    raise ValueError(f"{name} must have shape {str(wanted).replace('None', 'any')}, not {found}")
