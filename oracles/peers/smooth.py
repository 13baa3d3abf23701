"""Peers for functions of one or several variables. cvxpy needs the function as an expression."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import EPS, Array, answer, data, tolerance
from .._probing import Function, require_callable, sample
from ..certificates.minimum import check_minimum
from ..certificates.scalar import Bottom, check_scalar_minimum, read_interval
from .opinion import Opinions, PeerFailure, certify, clarabel, consult, same_value

Expression = Callable[[Any], Any]
_NO_EXPRESSION = "it needs f as an expression"


def cross_check_scalar_minimum(
    f: Function,
    a: float,
    b: float,
    x: float,
    *,
    expression: Expression | None = None,
    tol: float | None = None,
) -> Opinions:
    """A peer agrees if its minimiser is near x, or no lower. `tol` is the accuracy claimed."""
    require_callable(f=f)
    (a, b), tol = read_interval(a, b), tolerance(tol)

    def certified(t: float) -> float:
        certify(check_scalar_minimum(f, a, b, inside := float(np.clip(t, a, b))))
        return inside

    def with_scipy() -> float:
        from scipy.optimize import minimize_scalar

        # Its tolerance grows with |t|, so it searches the share of the way from a to b.
        found = minimize_scalar(
            lambda s: f(a + s * (b - a)), bounds=(0, 1), options={"xatol": 1e-9}
        )
        return certified(a + found.x * (b - a))

    def with_cvxpy() -> float:
        import cvxpy as cp

        if expression is None:
            raise PeerFailure(_NO_EXPRESSION)
        t = cp.Variable()
        clarabel(expression(t), [t >= a, t <= b])
        return certified(t.value)

    def compare(theirs: float) -> tuple[bool, str]:
        ours, own_error = float(answer("x", x, ())), Bottom(f, a, b, theirs).limit
        near = abs(ours - theirs) <= own_error + (own_error if tol is None else tol)
        same = near or (a <= ours <= b and sample("f", f, ours, ()) <= sample("f", f, theirs, ()))
        return bool(same), f"minimiser {ours:.10g}, the peer's {theirs:.10g}"

    return consult({"scipy": with_scipy, "cvxpy": with_cvxpy}, compare)


def cross_check_minimum(
    f: Function,
    grad: Function,
    x0: ArrayLike,
    x: ArrayLike,
    *,
    expression: Expression | None = None,
) -> Opinions:
    """A peer agrees if its minimum equals f(x), to a millionth of the descent from x0."""
    require_callable(f=f, grad=grad)
    start = data("x0", x0, (None,))
    top = float(data("f(x0)", sample("f", f, start, ()), ()))

    def certified(point: Array) -> Array:
        certify(check_minimum(f, grad, point))
        return point

    def with_scipy() -> Array:
        from scipy.optimize import minimize

        unit = np.abs(grad(start.copy())).max() or 1.0
        found = minimize(
            lambda v: f(v) / unit,
            start,
            jac=lambda v: np.asarray(grad(v)) / unit,
            method="BFGS",
            options={"gtol": 1e-11},
        )
        return certified(found.x)

    def with_cvxpy() -> Array:
        import cvxpy as cp

        if expression is None:
            raise PeerFailure(_NO_EXPRESSION)
        variable = cp.Variable(len(start))
        clarabel(expression(variable), [])
        return certified(variable.value)

    def compare(point: Array) -> tuple[bool, str]:
        own = answer("x", x, start.shape)
        ours, theirs = (float(sample("f", f, v, ())) for v in (own, point))
        limit = 1e-6 * abs(top - theirs) + 16 * EPS * abs(theirs)
        if ours < theirs:
            # From a start at the minimum there is no descent to hide the peer's own error. Its
            # slope says how much lower the same valley can be at x.
            limit += max(0.0, float(sample("grad", grad, point, start.shape) @ (point - own)))
        return same_value(ours, theirs, limit)

    return consult({"scipy": with_scipy, "cvxpy": with_cvxpy}, compare)
