"""Reading `(x, message, history)`, and the forms that students return in its place."""

import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...conventions.errors import BadReturn, SolverError
from ...conventions.reading import Answer, numbers

_STATUSES = {
    "success": "converged",
    "converged": "converged",
    "iterations_exceeded": "max_iterations",
}


class Missing(SolverError):
    """The function was not written, or could not be loaded."""


def read(raw: Any, case: Any) -> Answer:
    if isinstance(raw, Mapping) and "missing" in raw:
        raise Missing(str(raw.get("message"))[:1000])
    if case.function == "lasso_duality_gap":
        return Answer({"gap": numbers("the gap", raw)}, "converged", {})
    items = list(raw) if isinstance(raw, tuple | list) else []
    at = next((i for i, item in enumerate(items[:3]) if isinstance(item, str)), 0)
    paired = "u_0" in case.arguments
    if not 0 < at <= 1 + paired:
        raise BadReturn(f"returned {reprlib.repr(raw)}, not a point followed by a message")
    point = items[0] if at == 1 else items[:2]
    x, u, form = _pair(point, case.n) if paired else (numbers("x", point), None, "x")
    form = form if at == 1 else "x, u"
    notes = [f"{case.function} returns {form} where the template asks for (x, u)."]
    word = items[at].strip().lower().replace(" ", "_")
    return Answer(
        {"x": x, "u": u},
        _STATUSES.get(word, str(items[at])),
        {f"{case.function} returns": form},
        tuple(notes) if paired and form != "(x, u)" else (),
        details={
            "message": str(items[at]),
            "history": items[at + 1] if len(items) > at + 1 else None,
            "form": f"({', '.join([form, 'message', 'history'][: len(items) - at + 1])})",
        },
    )


def _pair(point: Any, n: int) -> tuple[Any, Any, str]:
    if isinstance(point, tuple | list) and len(point) == 2 and all(map(_is_array, point)):
        return numbers("x", point[0]), numbers("u", point[1]), "(x, u)"
    joined = numbers("x", point)
    if joined is None or joined.size != 2 * n:
        return joined, None, "x"
    x, u = joined.reshape(2, n)
    return x, u, "x and u joined"


def _is_array(value: Any) -> bool:
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)
