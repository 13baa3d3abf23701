"""Calling a problem's functions at and around an answer."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array

Function = Callable[[Any], Any]

# How `math` and `numpy.linalg` say that a point is outside the domain. Any other ValueError is a
# fault that the caller should see.
_DOMAIN = ("domain", "expected a ", "positive", "negative", "Singular")


class WrongShape(ValueError):
    """A function returned an array of the wrong shape."""


def require_callable(**functions: object) -> None:
    for name, function in functions.items():
        if not callable(function):
            raise ValueError(f"{name} must be a function, not {type(function).__name__}")


def sample(name: str, function: Function, x: Array | float, shape: tuple[int, ...]) -> Array:
    """The function's value, or NaN where x is outside its domain."""
    try:
        value = function(x.copy() if isinstance(x, np.ndarray) else x)
    except (ArithmeticError, ValueError) as error:
        if isinstance(error, ValueError) and not any(word in str(error) for word in _DOMAIN):
            raise
        return np.full(shape, np.nan)
    if np.iscomplexobj(value):
        return np.full(shape, np.nan)
    array = np.array(value.toarray() if hasattr(value, "toarray") else value, float)
    if array.shape != shape and not array.size == np.prod(shape) == 1:
        raise WrongShape(f"{name} must return shape {shape}, not {array.shape}")
    return array.reshape(shape)
