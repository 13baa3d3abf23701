"""Restate cvxpy's expressions as affine ones, in new variables whose values are known.

cvxpy does the same for its solvers, but keeps no values for the variables that it adds. Here |x|
becomes a variable t with t ≥ x, t ≥ −x and the value |x|, and a square becomes a variable that
stands for it in the objective.
"""

from dataclasses import dataclass, field
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.affine_atom import AffAtom
from scipy import sparse

_SIGNS = {"nonneg": (0, np.inf), "pos": (0, np.inf), "nonpos": (-np.inf, 0), "neg": (-np.inf, 0)}
# Newer releases split an atom into subclasses, so atoms are known by the names of their classes.
_LARGEST, _SMALLEST = {"abs", "max", "maximum", "norm_inf"}, {"min", "minimum"}


def refusal(cause: str) -> ValueError:
    return ValueError(f"check_cvxpy judges linear and convex quadratic programs, but {cause}")


@dataclass(frozen=True)
class Column:
    variable: Any
    name: str
    value: Any
    lower: Any = -np.inf
    upper: Any = np.inf


@dataclass(frozen=True)
class Row:
    """left ≤ right, or left = right."""

    name: str
    difference: Any
    equal: bool = False


@dataclass(frozen=True)
class Square:
    """Entry i of `variable` stands for vᵀWv, over the entries v of `argument` in group i."""

    variable: Any
    argument: Any
    groups: Any
    W: Any


@dataclass
class Rewriter:
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    squares: list[Square] = field(default_factory=list)
    _done: dict[int, tuple[Any, Any]] = field(default_factory=dict)

    def affine(self, expression: Any) -> Any:
        if id(expression) not in self._done:
            self._done[id(expression)] = expression, self._rewritten(expression)
        return self._done[id(expression)][1]

    def _rewritten(self, e: Any) -> Any:
        if not e.variables():
            return cp.Constant(_constant(e))
        if isinstance(e, cp.Variable):
            return self._variable(e)
        arguments = [self.affine(argument) for argument in e.args]
        kinds = {kind.__name__.lower() for kind in type(e).__mro__}
        if "cumsum" in kinds:
            return self._running_sum(e, arguments[0])
        if isinstance(e, AffAtom):
            return e.copy(arguments)
        if kinds & (_LARGEST | _SMALLEST):
            return self._extreme(e, arguments, kinds)
        if "norm1" in kinds or ("pnorm" in kinds and e.p == 1):
            return cp.sum(self.affine(cp.abs(e.args[0])), axis=e.axis, keepdims=e.keepdims)
        if "power" in kinds and _constant(cp.Constant(0) + e.p) == 1:
            return arguments[0]
        if "sum_largest" in kinds and not e.shape:
            return self._sum_largest(e, arguments[0])
        if "huber" in kinds:
            return self._huber(e, arguments[0])
        return self._quadratic(e, arguments[0], kinds)

    def _variable(self, old: Any) -> Any:
        lower, upper = -np.inf, np.inf
        for name, value in old.attributes.items():
            if name in _SIGNS and value:
                lower, upper = (
                    np.maximum(lower, _SIGNS[name][0]),
                    np.minimum(upper, _SIGNS[name][1]),
                )
            elif name == "bounds" and value is not None:
                low, high = (_constant(end) for end in old.bounds)
                lower, upper = np.maximum(lower, low), np.minimum(upper, high)
            elif name != "symmetric" and value is not None and value is not False:
                raise refusal(f"the variable {old.name()} is declared {name}")
        new = self._column(old.shape, old.name(), old.value, lower, upper)
        if old.attributes["symmetric"]:
            self.rows.append(Row(f"the asymmetry of {old.name()}", new - new.T, True))
        return new

    def _column(self, shape: tuple[int, ...], name: str, value: Any, *bounds: Any) -> Any:
        new = cp.Variable(shape)
        self.columns.append(Column(new, name, np.nan if value is None else value, *bounds))
        return new

    def _extreme(self, e: Any, arguments: list[Any], kinds: set[str]) -> Any:
        top = spread = self._column(e.shape, short(e), e.value)
        if e.shape and getattr(e, "axis", None) is not None:
            axes = np.arange(arguments[0].ndim)[np.atleast_1d(e.axis)]
            kept = tuple(1 if k in axes else n for k, n in enumerate(arguments[0].shape))
            spread = cp.reshape(top, kept, order="F")
        if kinds & {"abs", "norm_inf"}:
            arguments = [arguments[0], -arguments[0]]
        side = -1 if kinds & _SMALLEST else 1
        self.rows += [Row(short(e), side * (part - spread)) for part in arguments]
        return top

    def _running_sum(self, e: Any, argument: Any) -> Any:
        """It is affine, but cvxpy would add variables of its own for it."""
        if e.axis is None or not argument.ndim:
            argument = cp.vec(argument, order="C")
        axis = (e.axis or 0) % argument.ndim
        value = np.reshape(_value(e), argument.shape)
        total = self._column(argument.shape, short(e), value)
        first, rest = ((slice(None),) * axis + (part,) for part in (slice(1), slice(1, None)))
        self.rows.append(Row(short(e), total[first] - argument[first], True))
        if argument.shape[axis] > 1:
            before = (slice(None),) * axis + (slice(-1),)
            self.rows.append(Row(short(e), total[rest] - total[before] - argument[rest], True))
        return cp.reshape(total, e.shape, order="C")

    def _sum_largest(self, e: Any, argument: Any) -> Any:
        """k times the kth largest entry, and what the entries have beyond that."""
        values = _value(e.args[0])
        kth = np.sort(values, axis=None)[::-1][min(int(np.ceil(e.k)), values.size) - 1]
        level = self._column((), f"the threshold of {short(e)}", kth)
        beyond = self._column(values.shape, short(e), np.maximum(values - kth, 0), 0, np.inf)
        self.rows.append(Row(short(e), argument - level - beyond))
        return min(e.k, values.size) * level + cp.sum(beyond)

    def _huber(self, e: Any, argument: Any) -> Any:
        """The square of the part within ±M, and 2M times the rest."""
        values, M = _value(e.args[0]), float(_constant(e.M))
        inner = self._column(e.shape, f"the inner part of {short(e)}", values.clip(-M, M))
        outer = self._column(e.shape, f"the rest of {short(e)}", (abs(values) - M).clip(0))
        name = short(e)
        self.rows += [Row(name, side * (argument - inner) - outer) for side in (1, -1)]
        return self._square(e, inner, np.arange(e.size), sparse.eye_array(e.size)) + 2 * M * outer

    def _quadratic(self, e: Any, argument: Any, kinds: set[str]) -> Any:
        n, others = argument.size, [not a.variables() for a in e.args[1:]]
        if "power" in kinds and _constant(cp.Constant(0) + e.p) == 2:
            return self._square(e, argument, np.arange(n), sparse.eye_array(n))
        if "quadform" in kinds and all(others):
            W = sparse.csr_array(_constant(e.args[1]), shape=(n, n))
            return self._square(e, argument, np.zeros(n, int), W)
        if "quad_over_lin" in kinds and all(others):
            groups = np.arange(e.size).reshape(e.shape, order="F")
            if e.shape and not e.keepdims:
                groups = np.expand_dims(groups, e.axis)
            groups = np.broadcast_to(groups, argument.shape).ravel("F")
            return self._square(e, argument, groups, sparse.eye_array(n) / _constant(e.args[1]))
        raise refusal(f"{short(e)} is neither piecewise linear nor quadratic")

    def _square(self, e: Any, argument: Any, groups: Any, W: Any) -> Any:
        if any(square.variable is v for square in self.squares for v in argument.variables()):
            raise refusal(f"{short(e)} is of a higher degree")
        self.squares.append(Square(variable := cp.Variable(e.shape), argument, groups, W))
        return variable


def short(expression: Any) -> str:
    """As cvxpy prints it, on one short line."""
    text = " ".join(str(expression).split())
    return text if len(text) <= 50 else f"{text[:30]} … {text[-17:]}"


def _value(expression: Any) -> Any:
    return np.full(expression.shape, np.nan if (value := expression.value) is None else value)


def _constant(expression: Any) -> Any:
    if not isinstance(expression, cp.Expression):
        return expression
    if unset := [p.name() for p in expression.parameters() if p.value is None]:
        raise ValueError(f"the parameter {unset[0]} has no value")
    if expression.is_complex():
        raise refusal(f"{short(expression)} is complex")
    return expression.value
