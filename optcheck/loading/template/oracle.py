"""The oracle that a student's function is given."""

import sys
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

BASE = "BaseSmoothOracle"


class Oracle:
    def __init__(self, formulas: Any) -> None:
        self._formulas = formulas

    def func(self, x: Any) -> Any:
        return self._formulas.func(x)

    def grad(self, x: Any) -> Any:
        return self._formulas.grad(x)

    def hess(self, x: Any) -> Any:
        return self._formulas.hess(x)

    def hess_vec(self, x: Any, v: Any) -> Any:
        return self.hess(x) @ v

    def func_directional(self, x: Any, d: Any, alpha: Any) -> Any:
        return self.func(x + alpha * d)

    def grad_directional(self, x: Any, d: Any, alpha: Any) -> Any:
        return np.squeeze(np.dot(self.grad(x + alpha * d), d))[()]

    def minimize_directional(self, x: Any, d: Any) -> float:
        """The step to the minimiser of a convex function along d, by bisection on the slope."""
        low, high = 0.0, 1.0
        while self.grad_directional(x, d, high) < 0 and high < 1e30:
            low, high = high, 2 * high
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (middle, high) if self.grad_directional(x, d, middle) < 0 else (low, middle)
        return high


def base_seen_by(function: Callable[..., Any]) -> type | None:
    """The student's own base class, against which the function may test its oracle."""
    near = getattr(function, "__globals__", {})
    modules = [*near.values(), sys.modules.get("oracles")]
    namespaces = [near, *(vars(module) for module in modules if isinstance(module, ModuleType))]
    return next((space[BASE] for space in namespaces if isinstance(space.get(BASE), type)), None)


@cache
def oracle_class(base: type | None) -> type[Oracle]:
    return Oracle if base is None else type("Oracle", (Oracle, base), {})
