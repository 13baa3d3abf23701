"""The closed list of stop rules, and the value of each at an iterate.

A test that is not on the list, such as "any one component is small", can hold far from a minimiser.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from .._arrays import Array
from ..certificates.lasso import duality_gap
from .model import Stop

_ORDERS = {"2": 2, "max": np.inf, "1": 1}
_NORMS = {"2": "‖{}‖", "max": "max|{}|", "1": "Σ|{}|"}
_VECTORS = {"gradient": "∇f", "step": "x − x_old", "direction": "H⁻¹∇f"}
_NUMBERS = {
    "change in f": "|f(x) − f(x_old)|",
    "decrement": "∇fᵀH⁻¹∇f",
    "half the decrement": "∇fᵀH⁻¹∇f / 2",
    "gap": "the duality gap",
    "mean gap": "the duality gap / n",
    "width": "the interval's width",
}
_SIZES = {
    "start": "its value at x0",
    "b": "‖b‖",
    "x": "‖x‖",
    "1 + x": "(1 + ‖x‖)",
    "f": "|f(x)|",
    "1 + f": "(1 + |f(x)|)",
}


def listed(problem: Any) -> Iterator[Stop]:
    """The rules that make sense for this kind of problem, the usual ones first."""
    rule: Callable[..., Stop] = Stop
    if not hasattr(problem, "hess"):
        sizes = (None, "f") if hasattr(problem, "lam") else (None,)
        for late, size, measure in product((0, 1), sizes, ("gap", "mean gap")):
            yield rule(measure, relative_to=size, late=late)
        for late in (0, -1) if hasattr(problem, "lam") else ():
            for norm, size in product(_ORDERS, (None, "x", "1 + x")):
                yield rule("step", norm, size, False, late)
            yield from (rule("change in f", relative_to=s, late=late) for s in (None, "f", "1 + f"))
        return
    starts = (None, "start") if problem.A is None else (None, "b", "start")
    for late in (0, 1, -1):
        for norm, squared in (*product(_ORDERS, [False]), ("2", True)):
            if late >= 0:
                yield from (rule("gradient", norm, size, squared, late) for size in starts)
                yield rule("direction", norm, None, squared, late)
            yield from (rule("step", norm, size, squared, late) for size in (None, "x", "1 + x"))
        yield from (rule("change in f", relative_to=s, late=late) for s in (None, "f", "1 + f"))
        yield from (rule(measure, late=late) for measure in ("decrement", "half the decrement"))


def value(stop: Stop, problem: Any, path: Sequence[Array], ends: int) -> float:
    """The tol from which on a solver with this rule returns `path[ends]`, or an earlier point."""
    k = ends - stop.late
    first = int(stop.measure in ("step", "change in f"))
    if not first <= k < len(path) or not np.isfinite(path[k]).all():
        return np.nan
    return at(stop, problem, path[k], path[k - 1])


def at(stop: Stop, problem: Any, x: Array, old: Array | None = None) -> float:
    """What the rule compares with tol at x. `old` is the iterate before it."""
    measured = _measure(stop, problem, x, x if old is None else old)
    measured = measured / _size(stop, problem, x) if measured else 0.0
    return float(measured**2 if stop.squared else measured)


def _measure(stop: Stop, problem: Any, x: Array, old: Array) -> Any:
    match stop.measure:
        case "gradient":
            return np.linalg.norm(problem.gradient(x), _ORDERS[stop.norm])
        case "step":
            return np.linalg.norm(x - old, _ORDERS[stop.norm])
        case "change in f":
            return abs(problem.f(x) - problem.f(old))
        case "gap" | "mean gap":
            return _gap(problem, x) / (problem.n if stop.measure == "mean gap" else 1)
    d = np.linalg.solve(problem.hess(x), problem.grad(x))
    if stop.measure == "direction":
        return np.linalg.norm(d, _ORDERS[stop.norm])
    return problem.grad(x) @ d / (1 if stop.measure == "decrement" else 2)


def _gap(problem: Any, point: Array) -> float:
    """A linear program's point is x followed by y."""
    if hasattr(problem, "lam"):
        return duality_gap(problem.A, problem.b, problem.lam, point)
    x, y = point[: problem.n], point[problem.n :]
    return float(abs(problem.c[: problem.n] @ x - problem.b @ y)) if len(y) else np.nan


def _size(stop: Stop, problem: Any, x: Array) -> Any:
    match stop.relative_to:
        case "start":
            return _measure(stop, problem, problem.x0, problem.x0)
        case "b":
            return np.linalg.norm(problem.b, _ORDERS[stop.norm])
        case "x" | "1 + x":
            return np.linalg.norm(x, _ORDERS[stop.norm]) + (stop.relative_to != "x")
        case "f" | "1 + f":
            return abs(problem.f(x)) + (stop.relative_to != "f")
    return 1.0


def quantity(stop: Stop, *, linear: bool = False) -> str:
    """What is compared with tol, as a formula. In a `linear` system the gradient is Ax − b."""
    text = _NUMBERS.get(stop.measure) or _NORMS[stop.norm].format(_VECTORS[stop.measure])
    text = text.replace("∇f", "Ax − b") if linear and stop.measure == "gradient" else text
    size = _SIZES[stop.relative_to] if stop.relative_to else None
    if stop.relative_to == "start" and not linear:
        size = text.replace("∇f", "∇f(x0)")
    power = "²" * stop.squared
    return f"{text}{power} / {size}{power}" if size else text + power


def sentence(stop: Stop, *, linear: bool = False) -> str:
    when = {
        1: ", and still takes the step from that point",
        -1: ", without taking that last step",
    }
    return f"{quantity(stop, linear=linear)} ≤ tol{when.get(stop.late, '')}"
