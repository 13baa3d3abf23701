"""The time that one call of a solver may take."""

from dataclasses import dataclass

from oracles.conventions.errors import SolverHang


@dataclass(frozen=True)
class Allowance:
    seconds: float
    per_callback: float = 0.0
    """What each evaluation of f adds to them, up to as many again."""
    silence: float | None = None
    """How long it may go without an evaluation, if that is less."""


class Overtime(SolverHang):
    """The solver was stopped by the clock, and not for the number of its evaluations."""


class OutOfTime(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        """The limit that was passed."""


class Account:
    """One call's use of its allowance. The clock is read at every tick, not at every evaluation."""

    def __init__(self, allowance: Allowance) -> None:
        self.callbacks = 0
        self._allowance = allowance
        self._used = self._silent = 0.0
        self._callbacks_at_charge = 0

    def charge(self, seconds: float) -> None:
        """Raises OutOfTime."""
        allowed = self._allowance
        self._used += seconds
        self._silent = self._silent + seconds if self.callbacks == self._callbacks_at_charge else 0
        self._callbacks_at_charge = self.callbacks
        earned = min(self.callbacks * allowed.per_callback, allowed.seconds)
        if self._used > allowed.seconds + earned:
            raise OutOfTime(allowed.seconds)
        if allowed.silence is not None and self._silent > allowed.silence:
            raise OutOfTime(allowed.silence)
