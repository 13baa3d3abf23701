"""Noticing when the solver itself calls a function that the assignment forbids.

The callee is examined, not its spelling, so an alias or getattr hides nothing. What an allowed
library calls in its turn is not the student's doing, and is not seen.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from types import BuiltinMethodType, MethodType
from typing import Any

import numpy as np

_DATA = (np.ndarray, np.generic, list, dict, set, str)
# Containers for a result solve nothing.
_HARMLESS = ("OptimizeResult",)


class Watch:
    def __init__(self, forbidden: Sequence[str], report: Callable[[str], None]) -> None:
        self.active = False
        """Comparing with scipy at the top level is no fault, so only the solver is watched."""
        self._forbidden, self._report = forbidden, report
        # Holding each callee keeps its id from passing to another.
        self._seen: dict[int, Any] = {}

    def __call__(self, callee: Any) -> Any:
        function = callee.__func__ if type(callee) is MethodType else callee
        # A method of a built-in object is made anew at each use, and holds on to that object.
        if type(function) is BuiltinMethodType and isinstance(function.__self__, _DATA):
            return callee
        if self.active and id(function) not in self._seen:
            if len(self._seen) > 200:
                self._seen.clear()
            self._seen[id(function)] = function
            while isinstance(function, partial):
                function = function.func
            if found := next(filter(None, (_under(function, n) for n in self._forbidden)), None):
                self._report(found)
        return callee


def _under(function: Any, forbidden: str) -> str | None:
    """The dotted name of the function, if it is the forbidden one or belongs to it."""
    target = _loaded(forbidden)
    if target is None:
        return None
    if target is function:
        return forbidden
    name = getattr(function, "__name__", type(function).__name__)
    is_error = isinstance(function, type) and issubclass(function, BaseException)
    if forbidden not in sys.modules or name in _HARMLESS or is_error:
        return None
    home = getattr(function, "__module__", None)
    if f"{home}.".startswith(f"{forbidden}."):
        return f"{forbidden}.{getattr(function, '__qualname__', name)}"
    # Routines of LAPACK and BLAS name no home, and a module also offers what it has imported.
    offers = [(forbidden, key) for key in vars(target).get("__all__", ())]
    if type(function).__name__ == "fortran":
        inner = [m for m in sys.modules if f"{m}.".startswith(f"{forbidden}.") and "._" not in m]
        offers = [(module, key) for module in inner for key in vars(sys.modules[module])]
    return next(
        (f"{m}.{key}" for m, key in offers if vars(sys.modules[m]).get(key) is function), None
    )


def _loaded(dotted: str) -> Any:
    """What a name refers to. Nothing is imported: what is not loaded cannot have been called."""
    if dotted in sys.modules:
        return sys.modules[dotted]
    parent, _, last = dotted.rpartition(".")
    owner = _loaded(parent) if parent else None
    return getattr(owner, "__dict__", {}).get(last)
