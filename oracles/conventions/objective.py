"""A student's own f with its derivatives, evaluated at points of our choosing.

Everywhere else we bring the problem. Here even the number of variables and the domain are unknown,
and have to be found by trying.
"""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from .errors import BadReturn, Interrupted, SolverError, SolverHang, as_solver_error
from .model import Call, Caller
from .signature import Language
from .watching import shaped

PARTS = ("f", "grad", "hess")
MOST_VARIABLES = 64
"""Each variable takes some fifty evaluations at each point."""
# A longer list of results would be thinned out on its way back, as a solver's history is.
_BATCH = 200
_SMALL_SIZES = range(2, 13)
# Odd first, since formulas for pairs of variables then fail plainly and do not broadcast.
_LARGER_SIZES = (5, 6, 8)
_OF_A_SIZE = re.compile(
    r"IndexError|TypeError|NameError|AttributeError|NotImplementedError|shape|size|unpack|dimension"
    r"|out of bound|nonconformant|undefined|square|length|ambiguous|sequence|not written"
)
_DENSE = "(lambda v: v.toarray() if hasattr(v, 'toarray') else v)"
_MANY = {
    "python": "np.array([np.array({}).ravel() for x in points_])",
    # 0 ./ false is NaN, which marks a complex value as outside the domain.
    "octave": "cell2mat(arrayfun(@(i) feval(@(v) real(v(:).') + 0 ./ (imag(v(:).') == 0), "
    "full(feval(@(x) {}, points_(i, :){}))), (1:rows(points_))', 'UniformOutput', false))",
}


def point(seeds: Sequence[float], n: int) -> Array:
    """n entries like these, none of which is round or equals another: that is where kinks lie."""
    entries = [seeds[i % len(seeds)] * (1 - 0.037 * (i // len(seeds))) for i in range(n)]
    return np.array([float(f"{entry:.3g}") for entry in entries])


POSITIVE = (0.73, 1.37, 0.41, 1.83, 0.59)
MIXED = (-1.21, 0.67, 1.49, -0.38, -0.86)
SMALL = (0.061, 0.137, 0.094, 0.023, 0.118)
NEGATIVE = (-0.57, -1.63, -0.29, -1.14, -0.92)
LARGE = (3.7, 2.3, 4.1, 2.9, 3.3)
FAR = ((13.7, 17.3, 11.9), (137.0, 291.0, 173.0))
"""Tried only if f is not defined nearer to 0. So far out, exponentials overflow or level off."""


@dataclass(frozen=True)
class Writing:
    """How f and its derivatives are called."""

    sources: Mapping[str, str]
    """For each part that is written, an expression in x, such as `fg(x)[1]`."""
    vectors: str = "flat"
    data: Mapping[str, Any] = field(default_factory=dict)
    """What its other parameters are given."""
    language: Language = "python"
    size: int | None = None
    """The number of variables, where the call or the data fix it."""
    scale: float = 1.0
    """How far from 0 the points lie, beside the usual."""


class Objective:
    """The values of the parts, as flat arrays or matrices. Each is computed once."""

    def __init__(self, caller: Caller, writing: Writing) -> None:
        self.writing = writing
        self.calls = 0
        self.hang: SolverHang | None = None
        """The last call that had to be stopped."""
        self.changes_x: dict[str, Array] = {}
        """The parts that have altered their argument, each with one such point."""
        self.compared: dict[tuple[str, bytes], Any] = {}
        """For the suite, which is run more than once while the way of calling is sought."""
        self._caller = caller
        self._known: dict[tuple[str, str, bytes], Array | SolverError | None] = {}

    def __call__(self, x: Array) -> dict[str, Array | None]:
        """As the contract's one function would answer."""
        return {part: self.value(part, x) for part in PARTS}

    def value(self, part: str, x: Array, *, again: bool = False) -> Array | None:
        """None if the part is not written. Raises SolverError."""
        key = part, x.dtype.kind, x.tobytes()
        if again or key not in self._known:
            given = shaped(x, self.writing.vectors)
            try:
                self._known[key] = _numbers(self._guarded(self._evaluate, part, given))
            except SolverError as error:
                self._known[key] = error
            if not np.array_equal(np.ravel(given), x):
                self.changes_x.setdefault(part, x)
        if isinstance(found := self._known[key], SolverError):
            raise found.with_traceback(None)
        return found

    def sample(self, part: str, x: Array) -> Array:
        """f or the gradient, flat. It is NaN wherever there is none."""
        size = len(x) if part == "grad" else 1
        try:
            found = self.value(part, x)
        except SolverHang:
            raise
        except SolverError:
            found = None
        return found.ravel() if found is not None and found.size == size else np.full(size, np.nan)

    def samples(self, part: str, points: Array) -> Array:
        """The same at many points, in few calls, since a call may cross processes."""
        batches = (points[start : start + _BATCH] for start in range(0, len(points), _BATCH))
        return np.vstack([self._batch(part, batch) for batch in batches])

    def _batch(self, part: str, points: Array) -> Array:
        writing, size = self.writing, points.shape[1] if part == "grad" else 1
        if writing.language == "octave":
            turn = "" if writing.vectors == "row" else ".'"
            source, given = _MANY["octave"].format(writing.sources[part], turn), points
        else:
            source = _MANY["python"].format(writing.sources[part])
            given = np.array([shaped(x, writing.vectors) for x in points])
        try:
            found = _numbers(self._guarded(self._call, source, {"points_": given}))
        except SolverHang:
            raise
        except SolverError:
            found = None  # One point may lie outside the domain.
        if found is None or found.size != len(points) * size:
            return np.array([self.sample(part, x) for x in points])
        return found.reshape(-1, size)

    def source(self, part: str) -> str:
        return self.writing.sources[part]

    def _evaluate(self, part: str, x: Any) -> Any:
        if part not in self.writing.sources:
            return None
        source = self.writing.sources[part]
        is_python = self.writing.language == "python"
        found = self._call(f"{_DENSE}({source})" if is_python else source, {"x": x})
        if found is None and part != "hess":
            raise BadReturn("returned nothing")
        return found

    def _call(self, source: str, values: dict[str, Any]) -> Any:
        data = {name: shaped(v, self._data_vectors) for name, v in self.writing.data.items()}
        return self._caller(Call(source), data | values)

    @property
    def _data_vectors(self) -> str:
        return "column" if self.writing.vectors == "column" else "flat"

    def _guarded(self, function: Callable[..., Any], *arguments: Any) -> Any:
        self.calls += 1
        try:
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                return function(*arguments)
        except (Exception, SystemExit, Interrupted) as error:
            ending = as_solver_error(error)
            self.hang = ending if isinstance(ending, SolverHang) else self.hang
            raise ending from None

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The fewest variables that f and the gradient take, and more if they take any number.

        If the gradient fits at no size, the fewest that f takes. If f takes none, it is empty.
        """
        alone: list[int] = []
        for n in self._candidates():
            if (x := self.inside(n)) is None or not self._varies(x, range(n)):
                continue
            if n == 1 and any(self._varies(self.inside(k), [k - 1]) for k in alone[:1]):
                break  # A gradient whose loop is broken may still work where that loop is empty.
            if self._fits("grad", x):
                return n, *([] if self.writing.size or n == 1 else self._larger(n)[:1])
            alone.append(n)
        return tuple(alone[:1])

    @cached_property
    def fits(self) -> bool:
        """Whether f gives a number, and the gradient one for each variable."""
        return bool(self.sizes) and self._fits("grad", self.inside(self.sizes[0]))

    def inside(self, n: int) -> Array | None:
        """A point at which f is a finite number."""
        for seeds in (POSITIVE, SMALL, MIXED, NEGATIVE, LARGE, *FAR):
            try:
                value = self.value("f", x := point(seeds, n))
            except SolverHang:
                raise
            except SolverError as error:
                if isinstance(error, BadReturn) or _OF_A_SIZE.search(error.summary):
                    return None
                continue
            if value is None or value.size != 1:
                return None
            if np.isfinite(value).all():
                return x
        return None

    def is_general(self, part: str, n: int) -> bool:
        """Whether a derivative is written for so many variables, and not just for the first few."""
        x, few = self.inside(n), self.sizes[0]
        if x is None or not self._fits(part, x):
            return False
        value = self.value(part, x)
        assert value is not None
        return bool(value.reshape(n, -1)[few:].any())

    def _candidates(self) -> Iterator[int]:
        if self.writing.size:
            yield self.writing.size
            return
        yield from _SMALL_SIZES
        # Data of its own fix the size, and then an error names it.
        try:
            self.value("f", point(POSITIVE, 2))
        except SolverError as error:
            named = dict.fromkeys(map(int, re.findall(r"(?<![\d.])\d{2}(?![\d.])", error.summary)))
            yield from (n for n in named if _SMALL_SIZES[-1] < n <= MOST_VARIABLES)
            if re.search("IndexError|out of bound", error.summary):
                return  # It wants more variables, and would work in one only by doing nothing.
        yield 1

    def _larger(self, fewest: int) -> list[int]:
        for n in (n for n in _LARGER_SIZES if n > fewest):
            if (x := self.inside(n)) is not None and self._varies(x, [n - 1]):
                with suppress(SolverError):
                    if self._fits("grad", x) and np.ravel(self.value("grad", x))[fewest:].any():  # type: ignore[arg-type]
                        return [n]
        return []

    def _varies(self, x: Any, variables: Sequence[int]) -> bool:
        """A loss may be level around one point, so it is also moved far."""
        chosen = np.isin(np.arange(len(x)), variables)
        others = (np.where(chosen, to, x) for to in (1.01 * x, 0.9 * x, 4 * x, -3 * x))
        values = (self.sample("f", other)[0] for other in others)
        return any(np.isfinite(value) and value != self.sample("f", x)[0] for value in values)

    def _fits(self, part: str, x: Any) -> bool:
        try:
            value = self.value(part, x)
        except SolverHang:
            raise
        except SolverError:
            return False
        shape = (len(x),) * PARTS.index(part)
        return value is not None and value.squeeze().shape == tuple(k for k in shape if k != 1)


class Together(Objective):
    """One function that returns all the parts: as a tuple, a mapping or an object."""

    def __init__(self, function: Callable[[Any], Any], name: str) -> None:
        self._sources = {part: f"{name}(x)[{i}]" for i, part in enumerate(PARTS)}
        super().__init__(lambda _, values: function(values["x"]), Writing(self._sources))
        self._name = name
        self._returned: dict[bytes, Any] = {}

    def samples(self, part: str, points: Array) -> Array:
        """Its language is not known, so each point takes a call."""
        return np.array([self.sample(part, x) for x in points])

    def _evaluate(self, part: str, x: Any) -> Any:
        # The gradient's check leaves the values that the Hessian's needs.
        key, place = x.dtype.char.encode() + x.tobytes(), PARTS.index(part)
        raw = self._returned.pop(key, None) if part == "grad" else None
        if raw is None:
            raw = self._caller(Call(self._name), {"x": x})
            self._returned[key] = deepcopy(raw) if part == "f" else None
        if isinstance(raw, Mapping):
            found, self._sources[part] = raw.get(part), f"{self._name}(x)[{part!r}]"
        elif hasattr(raw, "grad"):
            found, self._sources[part] = getattr(raw, part, None), f"{self._name}(x).{part}"
        elif isinstance(raw, tuple | list) and len(raw) > 1:
            found = raw[place] if place < len(raw) else None
        else:
            raise BadReturn("returned one thing, and not f with its gradient")
        if found is None and part != "hess":
            raise BadReturn(f"returned no {part}")
        return found.toarray() if hasattr(found, "toarray") else found  # type: ignore[union-attr]


def _numbers(value: Any) -> Array | None:
    """A complex number, which Octave sends as text, shows that x lies outside the domain."""
    if value is None:
        return None
    if isinstance(value, str) and re.fullmatch(r"[-+\d.eInfNa]+i", value):
        return np.array(np.nan)
    with suppress(TypeError, ValueError, OverflowError):
        array = np.array(value)
        if array.dtype.kind == "c":
            return np.where(array.imag == 0, array.real, np.nan)
        if array.dtype.kind in "biufO":
            return array.astype(float)
    raise BadReturn(f"returned {str(value)[:60]}, which is not an array of real numbers")
