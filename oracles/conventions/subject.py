"""A solver seen through a convention: give it a problem, and get x, the status and the iterates."""

import reprlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Array
from . import expressions, iterates, places
from .errors import BadReturn, SolverError
from .model import Caller, Convention
from .problems import has_companions
from .watching import Trace, watch

BUDGET = 25_000
"""Evaluations in one run. An easy problem takes a few thousand with the costliest line search."""
SHORT_BUDGET = 3000
"""Enough to see the first few steps."""
# A solver that has used up so many whole budgets will go on doing so, and each takes seconds.
_PATIENCE, _LATER_BUDGET = 4, 5000
_CLAIMS = ("converged", "max_iterations", "infeasible", "unbounded")


@dataclass(frozen=True)
class Subject:
    caller: Caller
    convention: Convention
    traces: dict[Any, tuple[Any, Trace]] = field(default_factory=dict, repr=False)
    """Every run so far, shared with the copies that `with_` makes."""

    def with_(self, **parts: Any) -> "Subject":
        """The same solver with some fields changed, in whichever part of the convention."""
        convention = self.convention
        for name in ("call", "result", "variant", "reach"):
            part = getattr(convention, name)
            own = {key: parts.pop(key) for key in vars(part) if key in parts}
            convention = replace(convention, **{name: replace(part, **own)})
        return replace(self, convention=replace(convention, **parts))

    @cached_property
    def _names(self) -> set[str]:
        return expressions.names(self.convention.call)

    def takes(self, *names: str) -> bool:
        return not self._names.isdisjoint(names)

    def given(self, problem: Any, **changes: float) -> dict[str, Any]:
        """Everything that the call may name."""
        call, reach = self.convention.call, self.convention.reach
        limits = {"tol": reach.tol, "max_iter": reach.max_iter}
        return limits | problem.given(self.convention.variant) | {**call.parameters} | changes

    def trace(self, problem: Any, *, budget: float = BUDGET, **changes: float) -> Trace:
        call = self.convention.call
        given = self.given(problem, **changes)
        used = repr([(name, given.get(name)) for name in sorted(self._names)])
        key = id(problem), repr(call), used
        if self.convention.reach.accuracy >= 1:
            # It got nowhere on the easy problems with all the evaluations that there are.
            budget = min(budget, SHORT_BUDGET)
        known = self.traces.get(key, (None, None))[1]
        if known is None or (known.cut and len(known.log) == SHORT_BUDGET < budget):
            if sum(len(run.log) >= BUDGET for _, run in self.traces.values()) >= _PATIENCE:
                budget = min(budget, _LATER_BUDGET)
            # The problem is kept with its run so that its id is not given to another.
            self.traces[key] = problem, watch(self.caller, call, given, problem.n, int(budget))
        return self.traces[key][1]

    def point(self, problem: Any, trace: Trace) -> Array:
        """The answer of a run that returned. Raises BadReturn."""
        result = self.convention.result
        if not result.x:
            if not trace.visited:
                raise BadReturn("returned no point, and evaluated none")
            return nearest(problem, trace)
        x = places.vector(trace.raw, result.x)
        if x is not None and result.interval and len(x) > 1:
            return np.array([(x.min() + x.max()) / 2])
        if x is None or len(x) < problem.n or (len(x) > problem.n and not has_companions(problem)):
            wanted = f"{problem.n} numbers" if problem.n > 1 else "a number"
            where = " and ".join(result.x)
            raise BadReturn(f"returned r = {reprlib.repr(trace.raw)}, without {wanted} at {where}")
        return x[: problem.n]

    def x(self, problem: Any, **changes: float) -> Array | None:
        """The answer, or None if there was none."""
        trace = self.trace(problem, **changes)
        try:
            return self.point(problem, trace) if trace.returned else None
        except SolverError:
            return None

    def error(self, problem: Any, **changes: float) -> float:
        """Infinite if there was no answer, or one with NaN in it."""
        x = self.x(problem, **changes)
        return problem.error(x) if x is not None and np.isfinite(x).all() else np.inf

    def said(self, trace: Trace) -> Any:
        place = self.convention.result.status
        return places.word(places.at(trace.raw, place)) if place and trace.returned else None

    def status(self, trace: Trace) -> str | None:
        """What a run claims, in the contracts' words. Silence is no claim."""
        said, result = self.said(trace), self.convention.result
        # False equals 0 in Python, but says the opposite where 0 is for success.
        if said is None or (
            isinstance(said, bool) and result.converged == 0 and result.converged is not False
        ):
            return None
        claims = (claim for claim in _CLAIMS if getattr(result, claim) == said)
        return next(claims, None)

    def count(self, trace: Trace) -> int | None:
        place = self.convention.result.count
        value = places.word(places.at(trace.raw, place)) if place and trace.returned else None
        return value if type(value) is int else None

    def iterates(self, problem: Any, count: int, **changes: float) -> list[Array]:
        """The start and the first `count` iterates, or as many as can be seen."""
        how = self.convention.reach.iterates
        if how == "reruns":
            return self._reruns(problem, count, changes)
        if how is None:
            return []
        trace = self.trace(problem, budget=SHORT_BUDGET, **changes)
        if how == "path":
            return self._returned_path(problem, trace)[: count + 1]
        path = self._evaluated_path(trace, count)
        if trace.cut and 2 < len(path) <= count:
            # It is not stuck, but each of its steps takes very many evaluations.
            return self._evaluated_path(self.trace(problem, **changes), count)
        return path

    def _evaluated_path(self, trace: Trace, count: int) -> list[Array]:
        estimates = (
            self.convention.variant.newton or self.convention.reach.iterates == "differences"
        )
        points, nudge = self.gradient_points(trace), iterates.NUDGE * estimates
        return iterates.from_gradients(points, count, complete=not trace.cut, nudge=nudge)

    def gradient_points(self, trace: Trace) -> list[Array]:
        """Where it evaluated the gradient, or estimated it."""
        if self.convention.reach.iterates == "differences":
            return iterates.centres(trace.points("f"))
        return trace.points("grad")

    def _returned_path(self, problem: Any, trace: Trace) -> list[Array]:
        place = self.convention.result.path or "r"
        table = places.numeric(places.at(trace.raw, place.removesuffix(".T")))
        if table is None or table.ndim < 2 or table.size % problem.n:
            return []
        rows = list((table.T if place.endswith(".T") else table).reshape(-1, problem.n))
        return _distinct([*self._start(problem), *rows])

    def _reruns(self, problem: Any, count: int, changes: dict[str, float]) -> list[Array]:
        extra = self.convention.reach.extra_steps
        path = [] if extra is None else self._start(problem)
        for steps in range(1, count + 1 + (not path)):
            x = self.x(problem, **changes | {"max_iter": steps - (extra or 0)})
            if x is None or (path and np.array_equal(x, path[-1])):
                break
            path.append(x)
        return path

    def _start(self, problem: Any) -> list[Array]:
        known = self.takes("x0") or self.convention.reach.extra_steps is not None
        return [problem.x0] if known and hasattr(problem, "hess") else []


def nearest(problem: Any, trace: Trace) -> Array:
    """The best point that it evaluated. The last may be one of a plot."""
    errors = np.linalg.norm(np.array(trace.visited) - problem.x, axis=1)
    return trace.visited[int(np.argmin(np.nan_to_num(errors, nan=np.inf)))]


def unloaded(convention: Convention) -> Subject:
    """For choosing problems that suit a convention, before there is a solver to call."""

    def refuse(*_: Any) -> Any:
        raise SolverError("has not been loaded")

    return Subject(refuse, convention)


def _distinct(points: list[Array]) -> list[Array]:
    return [x for i, x in enumerate(points) if i == 0 or not np.array_equal(x, points[i - 1])]
