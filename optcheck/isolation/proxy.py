"""The solver as a suite sees it: a function that always comes back."""

import time
from collections import defaultdict
from dataclasses import replace
from typing import Any

from oracles.conventions.errors import SolverError, SolverHang

from ..loading.problem import Problem, Unusable
from .backend import Backend
from .limits import Limits

# Passing a point and its value between processes takes the worker about this long.
_PER_CALLBACK = 30e-6
# Patience with hangs, in multiples of the limit for a case. After the first amount a call gets
# much less time. After the second the submission is given up on, if a third of its
# calls hang.
_FULL_TIME_FOR, _GIVE_UP_AFTER = 2, 5
_GIVE_UP_SECONDS = 15.0
_SLOWER_THAN_SLOWEST = 20


class Proxy:
    """Calls a back end within the limits of a case and of the submission."""

    def __init__(self, backend: Backend, limits: Limits) -> None:
        self.problem: Problem | None = None
        """Why the solver is no longer called: `gave-up` or `missing-package`."""
        self.returned = 0
        self._backend, self._limits = backend, limits
        self._hangs = 0
        self._hung_seconds = self._slowest = 0.0

    def __call__(self, *arguments: Any) -> Any:
        if not self.problem and self._backend.seconds > self._limits.submission_seconds:
            self._give_up(f"it had used its {self._limits.submission_seconds:g} s", ())
        if self.problem:
            raise SolverHang("was not run, because the solver had been given up on")
        before = self._backend.seconds + time.thread_time()
        try:
            self._backend.start()
            loaded = self._backend.seconds
            result = self._backend.call(arguments, *self._allowance())
        except Unusable as unusable:
            self.problem = unusable.problem
            if self.problem.kind != "missing-package":
                self.problem = replace(self.problem, kind="gave-up")
            raise SolverError(f"could not be run. {unusable}", self.problem.lines) from None
        except SolverHang as hang:
            self._count(hang, self._backend.seconds + time.thread_time() - before)
            raise
        self.returned += 1
        self._slowest = max(self._slowest, self._backend.seconds - loaded)
        return result

    def _allowance(self) -> tuple[float, float]:
        limit = self._limits.case_seconds
        if self._hung_seconds < _FULL_TIME_FOR * limit:
            return limit, _PER_CALLBACK
        # Whole quarters of the limit, so that noise in the slowest call seldom changes it.
        quarters = 1 + int(_SLOWER_THAN_SLOWEST * self._slowest / (limit / 4))
        return (limit, _PER_CALLBACK) if quarters >= 4 else (limit * quarters / 4, 0.0)

    def _count(self, hang: SolverError, seconds: float) -> None:
        self._hangs += 1
        self._hung_seconds += seconds
        patience = min(_GIVE_UP_AFTER * self._limits.case_seconds, _GIVE_UP_SECONDS)
        if self._hung_seconds >= patience and self._hangs > max(1, self.returned // 2):
            self._give_up("it failed to return from too many calls", hang.lines)

    def _give_up(self, reason: str, lines: tuple[str, ...]) -> None:
        message = (
            f"The solver was given up on, because {reason}. The remaining cases count as failed."
        )
        self.problem = Problem("gave-up", message, lines)


class Proxies:
    """For a task of several functions, whose name is the first argument of each call.

    Each has a proxy of its own, so that giving up on one that hangs costs the others nothing.
    """

    def __init__(self, backend: Backend, limits: Limits) -> None:
        self._proxies: dict[str, Proxy] = defaultdict(lambda: Proxy(backend, limits))

    def __call__(self, name: str, *arguments: Any) -> Any:
        return self._proxies[name](name, *arguments)

    @property
    def problem(self) -> Problem | None:
        problems = [proxy.problem for proxy in self._proxies.values() if proxy.problem]
        return min(problems, key=lambda problem: problem.kind == "gave-up", default=None)

    @property
    def returned(self) -> int:
        return sum(proxy.returned for proxy in self._proxies.values())
