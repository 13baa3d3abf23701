"""The oracle that the template's proximal and subgradient methods are given.

It is the student's own if that is right, since their method may use what they added to it. If it is
wrong or missing, the method gets a standard one, so that one mistake does not cost two tasks.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

PROX, NONSMOOTH = "create_lasso_prox_oracle", "create_lasso_nonsmooth_oracle"
FACTORY_OF = {
    "proximal_gradient_method": PROX,
    "proximal_fast_gradient_method": PROX,
    "subgradient_method": NONSMOOTH,
}
# As source, because a snippet must show it. `_f` and `_h` are the template's two parts.
_STANDARD = """
from types import SimpleNamespace

def {factory}(A, b, regcoef):
    def duality_gap(x):
        r = A @ x - b
        mu = r * regcoef / max(regcoef, abs(A.T @ r).max())
        return f.func(x) + h.func(x) + mu @ mu / 2 + b @ mu

    f = SimpleNamespace(
        func=lambda x: np.sum((A @ x - b) ** 2) / 2, grad=lambda x: A.T @ (A @ x - b)
    )
    h = SimpleNamespace(
        func=lambda x: regcoef * np.abs(x).sum(),
        prox=lambda x, alpha: np.sign(x) * np.maximum(np.abs(x) - alpha * regcoef, 0),
        regcoef=regcoef,
    )
    return SimpleNamespace(
        _f=f, _h=h, grad=f.grad, prox=h.prox, duality_gap=duality_gap,
        func=lambda x: f.func(x) + h.func(x), subgrad=lambda x: f.grad(x) + regcoef * np.sign(x),
    )
"""
_PROBLEM = (np.array([[2.0, 1.0], [1.0, 3.0], [0.0, -1.0]]), np.array([3.0, -2.0, 1.0]), 1.5)
# Far from the minimiser and near it, where the gap's dual point needs no scaling.
_POINTS = ((-3.0, 0.25), (0.5, 2.0), (2.1, -1.3))


def trusted(name: str, own: Callable[..., Any] | None) -> tuple[Callable[..., Any], str]:
    """The factory of that name to use, and the source with which a snippet gets at it."""
    source, namespace = _STANDARD.format(factory=name), dict[str, Any](np=np)
    exec(compile(source, "<call>", "exec"), namespace)
    if own is None or not _agrees(name, own, namespace[name]):
        return namespace[name], source
    return own, f"from {own.__module__.rpartition('.')[2]} import {name}"


def _agrees(name: str, own: Callable[..., Any], standard: Callable[..., Any]) -> bool:
    def readings(factory: Callable[..., Any]) -> list[Any]:
        oracle, found = factory(*(np.copy(part)[()] for part in _PROBLEM)), []
        for x in map(np.array, _POINTS):
            found += [oracle.func(x), oracle.duality_gap(x)]
            found += [oracle.grad(x), oracle.prox(x, 0.3)] if name == PROX else [oracle.subgrad(x)]
            found.append(x)
        return found

    try:
        pairs = zip(readings(own), readings(standard), strict=True)
        return all(np.shape(a) == np.shape(b) and np.allclose(a, b, 1e-9, 1e-9) for a, b in pairs)
    except Exception:
        return False
