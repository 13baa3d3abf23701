"""Running a suite on a function that the student has written, with its derivatives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..._arrays import EPS, Array
from ...certificates.derivatives import differentiate
from ...conventions import expressions
from ...conventions import objective as places
from ...conventions.errors import BadReturn, SolverError, SolverHang
from ...conventions.objective import PARTS, Objective, Together, point
from ...generators.draw import Draw
from ...generators.formula import literal
from .. import no_answer, snippet
from ..checks.derivative_slips import Comparison, Index, matlab_entry, python_entry
from ..model import Aspect, Bug, Fault, Pool, Task
from ..runner import Runner

# A formula's values scatter by a few units in the last place. Those of a difference quotient
# scatter by far more, since it divides the rounding of f by a short step.
_SCATTER = 30 * EPS
# What a derivative that is itself such a quotient may be off by, as a share of its largest entry.
_APPROXIMATE = 0.02
# With many variables, only so many points are tried that their entries number about this.
_MOST_ENTRIES, _FEWEST_POINTS = 40, 3
# Its evaluations, in the units in which shrinking a failure is limited.
_WORK_OF_A_VARIABLE = 500
_SHAPED = {
    "flat": "x.copy()",
    "column": "x.reshape(-1, 1).copy()",
    "row": "x.reshape(1, -1).copy()",
    "number": "x.item()",
}


@dataclass(frozen=True, eq=False)
class PointCase:
    """A point in any number of variables, since the function decides how many there are."""

    seeds: tuple[float, ...]
    larger: bool = False
    """Whether it is for a function that takes any number of variables, and has more of them."""


def _drawn(draw: Draw) -> PointCase:
    odd = (0.013, 0.047, 0.029, 0.071, 0.059)
    return PointCase(tuple(draw.integer(-20, 20) / 10 + part for part in odd))


_NEAR = (
    places.POSITIVE,
    places.MIXED,
    places.SMALL,
    places.NEGATIVE,
    (1.17, -0.44, 0.26, 0.93, -1.58),
    (0.31, 0.46, 0.12, 0.07, 0.19),
    places.LARGE,
    (-2.7, 3.4, -3.9, -2.1, 2.6),
)
_WIDE = (
    (0.83, 1.29, 0.47, 1.71, 0.62),
    (-1.33, 0.58, 1.62, -0.27, -0.79),
    (0.24, -0.91, -1.46, 0.69, 1.12),
    (2.2, -1.8, 0.35, -2.9, 1.4),
)
POINTS = Pool(
    "points",
    (*map(PointCase, _NEAR), *(PointCase(seeds, larger=True) for seeds in _WIDE)),
    _drawn,
    2,
)
# A point outside the domain is moved to a + b·|x|, for the first (a, b) that brings it inside:
# where all is positive, small or negative, and at last far from 0.
_MOVES = ((0, 1), (0, 0.1), (0, -1), (2, 1), (11, 3), (130, 50))


class ObjectiveRunner(Runner):
    """Its solver is an `Objective`, or else the contract's one function."""

    def __init__(self, task: Task, solver: Callable[..., Any]) -> None:
        super().__init__(task, solver)
        is_plain = not isinstance(solver, Objective)
        self.objective: Objective = Together(solver, task.function) if is_plain else solver  # type: ignore[assignment]
        self._in_octave = self.objective.writing.language == "octave"
        self.entry: Callable[[str, Index], str] = matlab_entry if self._in_octave else python_entry
        self._points: dict[PointCase, Array] = {}
        self.part = "f"
        """The one that was asked for last."""

    def point(self, case: Any) -> Array:
        """A case that a teacher has added has an x of its own."""
        if not isinstance(case, PointCase):
            return np.array(case.x, float)
        if case not in self._points:
            self._points[case] = self._placed(case)
        return self._points[case]

    def _placed(self, case: PointCase) -> Array:
        sizes, seeds = self._sizes or (2,), self.objective.writing.scale * np.array(case.seeds)
        choices = (seeds, *(a + b * np.abs(seeds) for a, b in _MOVES))
        points = [point(list(each), sizes[-1 if case.larger else 0]) for each in choices]
        return next((x for x in points if self._sizes and self._is_inside(x)), points[0])

    def _is_inside(self, x: Array) -> bool:
        return bool(np.isfinite(self.objective.sample("f", x)).all())

    def is_larger(self, case: PointCase) -> bool:
        return case.larger and len(self._sizes) > 1

    @property
    def _sizes(self) -> tuple[int, ...]:
        try:
            return self.objective.sizes
        except SolverHang:
            return ()

    def applies(self, case: PointCase, part: str) -> bool:
        """Whether the case has a point in the domain of f, and is worth its time."""
        if not self._sizes or not self._is_inside(x := self.point(case)):
            return False
        if self.is_larger(case):
            return self.objective.is_general(part, len(x))
        most = max(_FEWEST_POINTS, _MOST_ENTRIES // len(x))
        return most > len(_NEAR) or case in POINTS.examples[:most]

    def value(self, part: str, x: Array) -> Array | None:
        """In its proper shape, or None if it is not written. Raises SolverError."""
        self.part, shape = part, x.shape * PARTS.index(part)
        found = self.objective.value(part, x)
        if part == "hess" and found is not None and found.size == len(x):
            found = np.diag(found.ravel())  # A diagonal matrix is often kept as a vector.
        if found is not None and found.squeeze().shape != tuple(n for n in shape if n != 1):
            wanted = f"the shape {shape}, for {len(x)} variables" if shape else "one number"
            raise BadReturn(f"returned {part} with the shape {found.shape}, not {wanted}")
        return None if found is None else found.reshape(shape)

    def compare(self, part: str, x: Array) -> tuple[Comparison, Array] | None:
        """A derivative beside differences of the part before it, and how far those may be off.

        There is none where the function is level, as a penalty outside its domain is.
        """
        if (key := (part, x.tobytes())) not in self.objective.compared:
            calls = self.objective.calls
            self.objective.compared[key] = self._compare(part, x)
            self.work += 10 * (self.objective.calls - calls) + _WORK_OF_A_VARIABLE * len(x)
        return self.objective.compared[key]

    def _compare(self, part: str, x: Array) -> tuple[Comparison, Array] | None:
        of = PARTS[PARTS.index(part) - 1]
        centre, claimed = self.value(of, x), self.value(part, x)
        if centre is None or claimed is None or not np.isfinite(centre).all():
            return None
        slopes = differentiate(partial(self.objective.samples, of), x, centre)
        true, noise, limit = (
            a.reshape(claimed.shape) for a in (slopes.values, slopes.noise, slopes.limits)
        )
        if part == "grad" and not true.any():
            return None
        found = Comparison(x, claimed, true, limit + noise)
        loose = replace(found, limit=found.limit + _APPROXIMATE * np.abs(true).max())
        if found.wrong.any() and not loose.wrong.any() and self._scatters(part, x):
            found = loose
        return found, noise

    def _scatters(self, part: str, x: Array) -> bool:
        values = np.array([self.value(part, x * (1 + k * 2.0**-33)) for k in range(8)], float)
        return bool(np.abs(np.diff(values, 2, axis=0)).max() > _SCATTER * np.abs(values).max())

    def comparisons(self, part: str, *, larger: bool) -> list[Comparison]:
        """At all the fixed points of one size at which there is one."""
        cases = (
            c for c in POINTS.examples if self.is_larger(c) == larger and self.applies(c, part)
        )
        found = []
        for case in cases:
            try:
                found.append(self.compare(part, self.point(case)))
            except SolverHang:
                raise
            except SolverError:
                continue
        return [pair[0] for pair in found if pair and np.isfinite(pair[0].claimed).all()]

    def inputs(self, case: Any) -> str:
        return self.assignments(self.point(case))

    def assignments(self, x: Array) -> str:
        writing = self.objective.writing
        if not self._in_octave:
            upright = "[:, None]" * (writing.vectors == "column")
            lines = snippet.assignments({**writing.data, "x": x}).split("\n")
            vectors = tuple(f"{name} = " for name, v in writing.data.items() if np.ndim(v) == 1)
            return "\n".join(line + upright * line.startswith(vectors) for line in lines)
        given = {**writing.data, "x": x[None] if writing.vectors == "row" else x}
        return "\n".join(f"{name} = {_matrix(value)};" for name, value in given.items())

    def call(self, part: str, x: str = "x") -> str:
        """The source of a part's value at the point called `x`."""
        if not self._in_octave and self.objective.writing.size in (None, 1):
            x = x + _SHAPED[self.objective.writing.vectors][1:]
        return expressions.substituted(self.objective.source(part), {"x": x})

    def call_source(self, changes: Mapping[str, float]) -> str:
        parts = (f"{part!r}: {self.call(part)}" for part in self.objective.writing.sources)
        return f"{{{', '.join(parts)}}}"

    def program(self, case: Any, replay: str, setup: str) -> str:
        head = setup if self._in_octave else f"import numpy as np\n{setup}"
        return f"{head}\n\n{self.inputs(case)}\n\n{replay}\n"

    def against_differences(self, part: str, found: Comparison, index: Index) -> str:
        """A replay that fails while this entry is wrong."""
        of, (*row, j), n = PARTS[PARTS.index(part) - 1], index, len(found.x)
        miss, i = abs(found.claimed[index] - found.true[index]), row[0] if row else 0
        room = f"{miss / 2 if np.isfinite(miss) else 1e-3 * (1 + abs(found.true[index])):.2g}"
        above, below = self.call(of, "up"), self.call(of, "down")
        if self._in_octave:
            return (
                f"step = 0 * x;\nstep({j + 1}) = 1e-6;\nup = x + step;\ndown = x - step;\n"
                f"slopes = ({above} - {below}) / 2e-6;\nwritten = {self.call(part)};\n"
                f"assert(abs({matlab_entry('written', index)} - slopes({i + 1})) <= {room})"
            )
        shape = f"({n}, {n})" if row else f"{n}"
        return (
            f"up, down = x + 1e-6 * np.eye({n})[{j}], x - 1e-6 * np.eye({n})[{j}]\n"
            f"slope = (np.ravel({above})[{i}] - np.ravel({below})[{i}]) / 2e-6\n"
            f"written = np.array({self.call(part)}).reshape({shape}){python_entry('', index)}\n"
            f"assert abs(written - slope) <= {room}, (written, slope)"
        )

    def explain(self, case: Any, error: SolverError, aspect: Aspect) -> Fault:
        call = self.call(self.part)
        fault = no_answer.explain(self.task, case, error, {}, call, f"x alone, as {call}")
        if not isinstance(error, BadReturn):
            return fault
        hint = (
            "f is one number, its gradient has an entry for each variable, and its Hessian a row "
            "and a column for each. An array of the wrong shape often comes from * where a matrix "
            "product is meant."
        )
        bug = Bug(f"{self.part} has the wrong shape, or is missing", hint)
        replay = call if self._in_octave else f"print({call})"
        return replace(
            fault, expected="f and its derivatives, as numbers.", hint=bug, replay=replay
        )


def _matrix(value: Any) -> str:
    if not np.ndim(value):
        return literal(value)
    return f"[{'; '.join(', '.join(map(literal, np.atleast_1d(row))) for row in value)}]"
