"""The points that a failure's picture shows: the solver's, and those of a right solver."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from .._arrays import Array
from ..conventions.errors import SolverError
from ..conventions.problems import Line
from .families.sections import SHORT
from .runner import Runner

Trail = tuple[tuple[float, ...], ...]

# More than these would crowd a picture.
_STEPS = 12
# The halvings after which a step length is settled to rounding, or is not worth taking.
_HALVINGS = 50
# One centring takes about ten.
_NEWTON_STEPS = 50


def trail(run: Runner, case: Any) -> Trail:
    """The first iterates, a search's first evaluations, or the point returned for tetrahedra."""
    points: list[Any] = []
    with suppress(SolverError):
        if "point" in run.task.fields:
            points.append(run(case).array("point", 3))
        elif isinstance(case, Line) and case.b < np.inf:
            points += [[t] for t in dict.fromkeys(run.points(case))][:_STEPS]
        elif hasattr(case, "gradient") or hasattr(case, "u0"):
            for x in run.iterates(case, _count(case)):
                if points and np.array_equal(x, points[-1]):
                    break
                points.append(x)
    return _plain(points)


def right_trail(run: Runner, case: Any) -> Trail:
    """The textbook's path, with the solver's own rule for the step's length where that is known.

    It is for the eye alone. Right solvers differ in their free choices, so nothing is judged by it.
    """
    method = getattr(case, "function", run.task.name)
    if isinstance(case, Line) and method == "golden-section":
        return _plain([t] for t in islice(_golden_points(case), _STEPS))
    with suppress(np.linalg.LinAlgError):
        if hasattr(case, "u0"):
            return _plain(_central_path(case))
        if hasattr(case, "gradient"):
            path = _plain(islice(_descent(case, method, _search(run, case)), _count(case) + 1))
            # Some cases have no solution, and so no right path.
            return path if np.isfinite(path).all() else ()
    return ()


def _count(case: Any) -> int:
    return min(_STEPS, getattr(case, "max_iter", _STEPS))


def _plain(points: Iterable[Any]) -> Trail:
    return tuple(tuple(map(float, point)) for point in points)


def _golden_points(case: Line) -> Iterator[float]:
    a, b = case.a, case.b
    left, right = a + SHORT * (b - a), b - SHORT * (b - a)
    yield from (left, right)
    while True:
        if case.f(left) < case.f(right):
            b, right = right, left
            yield (left := a + SHORT * (b - a))
        else:
            a, left = left, right
            yield (right := b - SHORT * (b - a))


def _central_path(case: Any) -> Iterator[Array]:
    """The minimisers of the LASSO's barrier function, until the duality gap 2n/t is within tol."""
    x, t = np.asarray(case.x0, float), case.options.get("t_0", 1.0)
    yield x
    for _ in range(_count(case)):
        x = _centred(case, x, t)
        yield x
        if 2 * case.n / t <= case.tol:
            return
        t *= case.options.get("gamma", 10.0)


def _centred(case: Any, x: Array, t: float) -> Array:
    """By Newton's method, with each u at its best for x: t·λ·u = 1 + √(1 + (t·λ·x)²)."""

    def gradient(x: Array) -> Array:
        z = t * case.lam * x
        return case.A.T @ (case.A @ x - case.b) + case.lam * z / (1 + np.hypot(1, z))

    for _ in range(_NEWTON_STEPS):
        root = np.hypot(1, t * case.lam * x)
        curvature = np.diag(t * case.lam**2 / (root * (1 + root)))
        d = -np.linalg.solve(case.A.T @ case.A + curvature, gradient(x))
        if np.allclose(x + d, x, rtol=1e-9, atol=1e-12):
            break
        x = x + _exact_length(gradient, x, d) * d
    return x


def _search(run: Runner, case: Any) -> dict[str, Any]:
    """The rule for a step's length, as the course template's line_search_options would say it."""
    if options := getattr(case, "options", {}).get("line_search_options"):
        return options
    variant = run.task.convention.variant if run.task.convention else None
    if run.task.name == "gradient-descent" and variant and variant.steps == "constant":
        return {"method": "Constant", "c": variant.longest_step} if variant.longest_step else {}
    if run.task.name == "gradient-descent" and variant and variant.steps == "backtracking":
        return {"method": "Armijo", "alpha_0": variant.longest_step or 1.0}
    return {"method": "Armijo"} if getattr(case, "function", run.task.name) == "newton" else {}


def _descent(case: Any, method: str, search: dict[str, Any]) -> Iterator[Array]:
    x = np.asarray(case.x0, float)
    g = case.gradient(x)
    floor, pairs, d = 1e-6 * np.linalg.norm(g), list[tuple[Array, Array]](), -g
    yield x
    while np.linalg.norm(g) > floor:
        if method == "newton":
            d = -np.linalg.solve(case.hess(x), g)
        elif "bfgs" in method:
            memory = getattr(case, "options", {}).get("memory_size", _STEPS)
            memory = case.memory if method == "lbfgs" and hasattr(case, "memory") else memory
            d = -_inverse_hessian(pairs[-memory:], len(x)) @ g
        elif pairs and method.startswith(("conjugate", "nonlinear")):
            before = g - pairs[-1][1]
            d = -g + (g @ g) / (before @ before) * d
        else:
            d = -g
        s = _length(case, x, d, search) * d
        x, y = x + s, case.gradient(x + s) - g
        g = g + y
        pairs.append((s, y))
        yield x


def _inverse_hessian(pairs: list[tuple[Array, Array]], n: int) -> Array:
    H = np.eye(n)
    for s, y in pairs:
        V = np.eye(n) - np.outer(s, y) / (s @ y)
        H = V @ H @ V.T + np.outer(s, s) / (s @ y)
    return H


def _length(case: Any, x: Array, d: Array, search: dict[str, Any]) -> float:
    """Any search but a constant step and backtracking is drawn as an exact one."""
    if search.get("method") == "Constant":
        return search["c"]
    if search.get("method") == "Armijo":
        fall = search.get("c1", 1e-4) * (case.gradient(x) @ d)
        lengths = (search.get("alpha_0", 1.0) / 2**k for k in range(_HALVINGS))
        return next((t for t in lengths if case.f(x + t * d) <= case.f(x) + t * fall), 0.0)
    return _exact_length(case.gradient, x, d)


def _exact_length(gradient: Callable[[Array], Array], x: Array, d: Array) -> float:
    low, high = 0.0, 1.0
    while gradient(x + high * d) @ d < 0 and high < 2.0**_HALVINGS:
        low, high = high, 2 * high
    for _ in range(2 * _HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if gradient(x + middle * d) @ d < 0 else (low, middle)
    return low
