"""A way of making calls that always comes back, however the solver behaves."""

import time
from collections.abc import Mapping
from typing import Any

from oracles.conventions.errors import SolverError, SolverHang
from oracles.conventions.model import Call

from ..isolation import Limits
from .allowance import Allowance, Overtime
from .backend import Backend
from .problem import Problem, Unusable

# Passing a point and its value between processes takes the worker about this long.
_PER_CALLBACK = 30e-6
# Patience with hangs, in multiples of the limit for a case. After the first amount a call gets
# much less time. After the second the submission is given up on, if a third of its
# calls hang.
_FULL_TIME_FOR, _GIVE_UP_AFTER = 2, 5
_GIVE_UP_SECONDS = 15.0
_SLOWER_THAN_SLOWEST = 20
# The same endless loop is not waited out twice. After no hang, one, two and more, a call that
# evaluates nothing gets this share of the limit. The last is still several ticks of the clock.
_SHARES_OF_SILENCE = (1, 1 / 8, 1 / 16, 1 / 32)
# Short waits add up too. So many end the matter if no call has returned, and if some have.
_HOPELESS, _MOST_WAITS = 6, 14
NOT_RUN = "was not run, because the solver had been given up on"


class Proxy:
    """Calls a back end within the limits of a case and of the submission."""

    def __init__(
        self, backend: Backend, limits: Limits, since: float = 0.0, silence: float = 1.0
    ) -> None:
        """`since` is how much of the back end's time is not counted.

        A call that evaluates nothing gets the share `silence` of the limit, until one is slow.
        """
        self.problem: Problem | None = None
        """Why the solver is no longer called: `gave-up`, or what kept it from being loaded."""
        self.returned = 0
        self._backend, self._limits, self._since = backend, limits, since
        self._silence = silence
        self._hangs, self._waits, self._first_hang = 0, 0, ""
        self._hung_seconds = self._slowest = 0.0

    @property
    def out_of_time(self) -> bool:
        return self._backend.seconds - self._since > self._limits.submission_seconds

    def __call__(self, call: Call, values: Mapping[str, Any]) -> Any:
        if not self.problem and self.out_of_time:
            self._give_up(f"it had used its {self._limits.submission_seconds:g} s", ())
        if self.problem:
            earlier = f". On earlier problems it {self._first_hang}." if self._first_hang else ""
            raise SolverHang(NOT_RUN + earlier, self.problem.lines)
        before = self._backend.seconds + time.thread_time()
        try:
            self._backend.start(call)
            loaded = self._backend.seconds
            result = self._backend.call(call, values, self._allowance())
        except Unusable as unusable:
            self.problem = unusable.problem
            raise SolverError(f"could not be run. {unusable}", self.problem.lines) from None
        except SolverHang as hang:
            self._count(hang, self._backend.seconds + time.thread_time() - before)
            if isinstance(hang, Overtime) and self._waits > 1:
                raise Overtime(f"{hang}, having hung before", hang.lines) from None
            raise
        self.returned += 1
        self._slowest = max(self._slowest, self._backend.seconds - loaded)
        return result

    def _allowance(self) -> Allowance:
        limit = self._limits.case_seconds
        waits = min(self._waits, len(_SHARES_OF_SILENCE) - 1)
        silence = self._enough(limit * self._silence * _SHARES_OF_SILENCE[waits])
        is_patient = self._hung_seconds < _FULL_TIME_FOR * limit
        seconds = limit if is_patient else self._enough(limit / 4)
        return Allowance(seconds, _PER_CALLBACK * (seconds == limit), silence)

    def _enough(self, seconds: float) -> float:
        """Doubled until it is far more than any call has taken, so that noise seldom changes it."""
        while seconds < _SLOWER_THAN_SLOWEST * self._slowest:
            seconds *= 2
        return min(seconds, self._limits.case_seconds)

    def _count(self, hang: SolverError, seconds: float) -> None:
        self._hangs += 1
        self._first_hang = self._first_hang or str(hang).rstrip(".")
        self._waits += isinstance(hang, Overtime)
        self._hung_seconds += seconds
        patience = min(_GIVE_UP_AFTER * self._limits.case_seconds, _GIVE_UP_SECONDS)
        enough = self._waits >= (_MOST_WAITS if self.returned else _HOPELESS)
        if (enough or self._hung_seconds >= patience) and self._hangs > max(1, self.returned // 2):
            self._give_up("it failed to return from too many calls", hang.lines)

    def _give_up(self, reason: str, lines: tuple[str, ...]) -> None:
        message = (
            f"The solver was given up on, because {reason}. The remaining cases count as failed."
        )
        self.problem = Problem("gave-up", message, lines)
