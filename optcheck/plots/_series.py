"""Reading what is to be drawn: plain arrays, or the history of a solver's result."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Matplotlib's own arithmetic overflows on ranges much wider than this.
HUGE = 1e100


def numbers(name: str, value: Any) -> Array:
    try:
        return np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be an array of real numbers") from None


def finite(name: str, value: Any, shape: tuple[int, ...]) -> Array:
    array = numbers(name, value)
    if array.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, not {array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def labelled(name: str, runs: Mapping[str, Any], field: str) -> dict[str, Array]:
    """Each run as an array. From a result, that is the given field of its history."""
    if not isinstance(runs, Mapping) or not runs:
        raise ValueError(f"{name} must map at least one label to its run, as in {{'mine': …}}")
    arrays = {}
    for label, run in runs.items():
        if hasattr(run, "history"):
            if not len(run.history):
                raise ValueError(f"{name}[{label!r}] has no history: solve with history=True")
            run = [getattr(entry, field, entry) for entry in run.history]
        arrays[label] = numbers(f"{name}[{label!r}]", run)
        if not arrays[label].size:
            raise ValueError(f"{name}[{label!r}] is empty")
    return arrays
