"""One field of a solver's result, in the form that a check may rely on."""

import math
import reprlib
from typing import Any

import numpy as np

from ...conventions.errors import BadReturn
from ...conventions.reading import Answer
from .. import snippet
from .calls import ANY_SIZE, Call

_WANTED = {"bool": "True or False", "int": "a whole number", "str": "a word"}


def field_of(answer: Answer, call: Call, name: str, case: Any) -> Any:
    """Raises BadReturn if it is missing, or of another shape or type."""
    if name in call.types:
        return _typed(name, answer.details[name], call.types[name])
    shape = call.shape(name, case)
    if ANY_SIZE in shape:
        value, known = answer.values[name], -math.prod(shape)
        if len(shape) == 1 and value is not None and not value.size:
            return np.empty(0)
        size = max(1, np.size(0 if value is None else value) // max(1, known))
        if value is not None and value.ndim == len(shape) > 1:
            size = max(1, value.shape[shape.index(ANY_SIZE)])
        shape = tuple(size if each == ANY_SIZE else each for each in shape)
    return answer.array(name, *shape)[()]


def absent(call: Call, name: str, case: Any) -> Any:
    """What stands for a field that a solver leaves out after a failure. It passes no comparison."""
    if name in call.types:
        return "" if call.types[name] == "str" else math.nan
    return np.full([abs(size) for size in call.shape(name, case)], np.nan)[()]


def _typed(name: str, value: Any, kind: str) -> Any:
    plain = (
        value.item() if isinstance(value, np.ndarray | np.generic) and value.size == 1 else value
    )
    # MATLAB and JSON have one kind of number, so 1.0 serves for True and 3.0 for 3.
    is_whole = isinstance(plain, int) or (isinstance(plain, float) and plain.is_integer())
    if kind == "str" and isinstance(plain, str):
        return plain
    if kind == "bool" and is_whole and plain in (0, 1):
        return bool(plain)
    if kind == "int" and is_whole and not isinstance(plain, bool):
        return int(plain)
    raise BadReturn(f"returned {reprlib.repr(value)} as {name}, not {_WANTED[kind]}")


def is_numeric(value: Any) -> bool:
    return isinstance(value, np.ndarray | np.floating)


def shown(value: Any) -> str:
    return snippet.show(value) if is_numeric(value) else repr(value)


def is_still(source: str, value: Any) -> str:
    """Python that is true while the field has this value."""
    if not is_numeric(value):
        return f"{source} == {value!r}"
    rounded = snippet.source(np.array([float(f"{entry:.10g}") for entry in np.ravel(value)]))
    nan = ", equal_nan=True" * bool(np.isnan(value).any())
    sized = f"np.size({source}) == {value.size} and " * bool(value.ndim)
    return f"{sized}np.allclose(np.ravel({source}), {rounded}, rtol=1e-9, atol=0{nan})"
