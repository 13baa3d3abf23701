"""MATLAB's .mat up to version 7, read by scipy."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat
from scipy.io.matlab import MatlabFunction, MatlabObject, MatlabOpaque

from .mat_layout import require_sound
from .text import require_size
from .value import Value, of_array, unusable


def read_mat(path: str, data: bytes) -> dict[str, Value]:
    """A struct's fields have names such as `result.x`."""
    with warnings.catch_warnings(action="ignore"):
        warnings.filterwarnings("error", ".*may be corrupt")
        if data.startswith(b"MATLAB"):
            require_sound(data)
        else:
            for _, shape, kind in whosmat(io.BytesIO(data)):
                require_size(shape, dense=kind != "sparse")
        content = loadmat(io.BytesIO(data), spmatrix=False)
    return {
        field: value
        for name, array in content.items()
        if not name.startswith("__")
        for field, value in _fields(path, name, array)
    }


def _fields(path: str, name: str, array: Any) -> Iterator[tuple[str, Value]]:
    array = array if hasattr(array, "dtype") else np.asarray(array)
    if isinstance(array, MatlabOpaque | MatlabFunction | MatlabObject):
        cause = "is a MATLAB object; save a table by table2array, and text in single quotes"
        yield name, unusable(f"{path}:{name}", cause)
    elif array.dtype.names and array.size == 1:
        for field in array.dtype.names:
            yield from _fields(path, f"{name}.{field}", array[field].item())
    else:
        yield name, of_array(f"{path}:{name}", array)
