"""One call of a solver, made as its convention says, with every point that it evaluated."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._arrays import Array
from ..generators.formula import Formula
from . import expressions
from .errors import Interrupted, SolverError, as_solver_error
from .model import Call, Caller
from .repeatable import marked, together

# An endless backtrack soon evaluates one point over and over.
_MOST_REPEATS = 2000
# A solver may catch the exception that ends its run. After so many more it is stopped by force.
_GRACE = 200
_FLOAT = np.dtype(float)
_KINDS = {"dfdx": "grad", "dfdy": "grad"}


class EnoughSeen(Exception):
    """Raised in the solver when its evaluations are used up."""


@dataclass
class Trace:
    raw: Any = None
    """What it returned."""
    error: SolverError | None = None
    cut: bool = False
    """It was ended by us, for the number of its evaluations."""
    log: list[tuple[str, Array]] = field(default_factory=list)
    """What was evaluated (f, grad, hess or matvec) and where, in order."""
    changed: tuple[str, ...] = ()
    """The arguments that it modified."""
    flat: bool = True
    """Whether every point came as one flat array."""

    @property
    def returned(self) -> bool:
        return self.error is None and not self.cut

    @cached_property
    def visited(self) -> list[Array]:
        """Every point at which f or a derivative was evaluated."""
        return self.points("f", "grad", "hess")

    def points(self, *kinds: str) -> list[Array]:
        return [x for kind, x in self.log if kind in kinds]


def watch(caller: Caller, call: Call, given: Mapping[str, Any], size: int, budget: int) -> Trace:
    """`given` has the problem by name, and `size` is its number of variables."""
    trace = Trace()
    watcher = _Watcher(trace, size, budget, call)
    everything = {
        name: watcher.function(name, value) if isinstance(value, Formula) else value
        for name, value in given.items()
    }
    everything |= _together(everything)
    wanted = expressions.names(call) & everything.keys()
    values = {name: shaped(everything[name], call.vectors, name) for name in sorted(wanted)}
    try:
        # Right solvers warn too, and the caller's filters may turn warnings into errors.
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            trace.raw = caller(call, values)
    except (Exception, SystemExit, Interrupted) as error:
        trace.error = as_solver_error(error)
    trace.changed = tuple(
        name
        for name, value in values.items()
        if isinstance(value, np.ndarray)
        and not np.array_equal(value, shaped(given[name], call.vectors, name), equal_nan=True)
    )
    if trace.returned and trace.raw is None and "x0" in trace.changed:
        trace.raw = values["x0"]
    return trace


def shaped(value: Any, vectors: str, name: str = "") -> Any:
    """A fresh copy of an array, in the form that the solver is written for."""
    if not isinstance(value, np.ndarray):
        return value
    if vectors == "list":
        return value.tolist()
    if value.ndim == 2:
        # A tetrahedron is four points, which are columns if vectors are.
        return value.T.copy() if vectors == "column" and name in ("P", "Q") else value.copy()
    if vectors == "number":
        return value.item(0)
    return value.reshape({"column": (-1, 1), "row": (1, -1)}.get(vectors, (-1,))).copy()


def _together(functions: Mapping[str, Any]) -> dict[str, Any]:
    if not {"f", "grad"} <= functions.keys():
        return {}
    f, grad = functions["f"], functions["grad"]
    hess: Any = functions.get("hess")
    oracle = SimpleNamespace(
        func=f,
        grad=grad,
        hess=hess,
        hess_vec=lambda x, v: hess(x) @ v,
        func_directional=lambda x, d, alpha: f(x + alpha * d),
        grad_directional=lambda x, d, alpha: grad(x + alpha * d) @ d,
    )
    return {
        "fg": together(f, grad),
        "fgh": together(f, grad, hess),
        "oracle": oracle,
    }


class _Watcher:
    def __init__(self, trace: Trace, size: int, budget: int, call: Call) -> None:
        self._trace, self._size, self._budget, self._call = trace, size, budget, call
        self._repeats = self._refused = 0
        self._last = b""

    def function(self, name: str, formula: Formula) -> Callable[..., Any]:
        kind, scalar = _KINDS.get(name, name), formula.variable == "t"

        # Line searches ask for the same values again and again.
        known: dict[bytes, Any] = {}

        def evaluate(*point: Any) -> Any:
            x = self._point(point)
            if x.size != self._size:
                return self._tabulate(name, formula, x)
            flat = x.ravel()
            key = self._note(kind, flat)
            if (value := known.get(key)) is None:
                value = known[key] = np.float64(formula(flat[0])) if scalar else formula(flat)
            return value if scalar else self._shape(value, x)

        def note(*point: Any) -> None:
            if (x := self._point(point)).size == self._size:
                self._note(kind, x.ravel())

        evaluate.__name__ = name
        return marked(evaluate, (formula, self._size, self._call.gradients), note)

    def _point(self, point: tuple[Any, ...]) -> Array:
        if len(point) == 1 and type(x := point[0]) is np.ndarray and x.dtype == _FLOAT:
            self._trace.flat &= x.ndim == 1
            return x.copy()
        if len(point) > 1 and np.size(point[0]) == self._size:
            # What follows a whole point is a parameter of the author's own function.
            point = point[:1]
        x = np.asarray(point[0] if len(point) == 1 else point)
        if x.dtype.kind == "c":
            raise TypeError("the function takes real numbers, but was given complex ones")
        x = x.astype(float)
        self._trace.flat &= len(point) == 1 and x.ndim == 1 and isinstance(point[0], np.ndarray)
        return x

    def _tabulate(self, name: str, formula: Formula, x: Array) -> Array:
        """Values on a grid, as for a plot."""
        if formula.variable == "t":
            return np.vectorize(formula, otypes=[float])(x)
        if name == "f" and x.ndim == 3 and len(x) == self._size:
            return np.apply_along_axis(formula, 0, x)
        raise ValueError(f"{name} takes {self._size} numbers, but was given the shape {x.shape}")

    def _note(self, kind: str, x: Array) -> bytes:
        """Log the point, and return its bytes."""
        key = x.tobytes()
        self._repeats = self._repeats + 1 if key == self._last else 0
        self._last = key
        if self._trace.cut or len(self._trace.log) >= self._budget or self._repeats > _MOST_REPEATS:
            self._trace.cut, self._refused = True, self._refused + 1
            ending = EnoughSeen if self._refused < _GRACE else Interrupted
            raise ending(f"was still running after {len(self._trace.log)} evaluations")
        self._trace.log.append((kind, x))
        return key

    def _shape(self, value: Any, x: Array) -> Any:
        if x.ndim == 0:
            return np.ravel(value)[0]
        if not isinstance(value, np.ndarray):
            return value
        if value.ndim != 1:
            return value.copy()
        if self._call.gradients == "like x":
            return value.reshape(x.shape).copy()
        return shaped(value, self._call.gradients)
