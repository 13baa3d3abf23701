"""What every check returns: named measures, each against its limit."""

import math
from dataclasses import dataclass
from enum import StrEnum

BELOW_ZERO = -math.ulp(0)
"""The limit of a quantity that must be strictly negative."""


class Outcome(StrEnum):
    """Equal to its string, and true only if it is `passed`."""

    PASSED = "passed"
    FAILED = "failed"
    INCONCLUSIVE = "inconclusive"
    """Rounding decides. Never a pass, and never held against the solver."""

    def __bool__(self) -> bool:
        return self is Outcome.PASSED


@dataclass(frozen=True)
class Measure:
    """A quantity that is at most `limit` when the answer is right. True only if it passed."""

    name: str
    value: float
    limit: float
    noise: float = 0.0
    """How far rounding may have moved `value`. That close to the limit, nothing is decided."""
    where: str = ""
    """If it did not pass: the worst row or variable, with what it is and what it should be."""

    @property
    def outcome(self) -> Outcome:
        if math.isnan(self.value) or self.value == math.inf:
            return Outcome.FAILED
        if self.value + self.noise <= self.limit and self.noise < math.inf:
            return Outcome.PASSED
        if self.value - self.noise <= self.limit:
            return Outcome.INCONCLUSIVE
        return Outcome.FAILED

    @property
    def passed(self) -> bool:
        return self.outcome is Outcome.PASSED

    @property
    def failed(self) -> bool:
        return self.outcome is Outcome.FAILED

    @property
    def ratio(self) -> float:
        """The share of the limit that is used up: above 1 is beyond it."""
        if self.limit > 0 and not math.isnan(self.value):
            return self.value / self.limit
        return 0.0 if self.value <= self.limit else math.inf

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        relation = {Outcome.PASSED: "≤", Outcome.FAILED: "exceeds", Outcome.INCONCLUSIVE: "≈"}
        limit = self.limit
        if limit == BELOW_ZERO:
            relation, limit = relation | {Outcome.PASSED: "<", Outcome.FAILED: "is not below"}, 0
        text = f"{self.name}: {self.value:.3g} {relation[self.outcome]} {limit:.3g}"
        if self.outcome is Outcome.INCONCLUSIVE:
            text += f" (rounding is worth ±{self.noise:.1g})"
        return f"{text}; {self.where}" if self.where else text


@dataclass(frozen=True, repr=False)
class Verdict:
    """The judgement of one claim. It is true only if it passed, so `assert verdict` works."""

    claim: str
    measures: tuple[Measure, ...]
    notes: tuple[str, ...] = ()
    passing_tol: float | None = None
    """For an answer that failed but is close, a `tol` with which it passes."""

    @property
    def outcome(self) -> Outcome:
        outcomes = {measure.outcome for measure in self.measures}
        if Outcome.FAILED in outcomes:
            return Outcome.FAILED
        return Outcome.PASSED if outcomes == {Outcome.PASSED} else Outcome.INCONCLUSIVE

    @property
    def passed(self) -> bool:
        return self.outcome is Outcome.PASSED

    @property
    def failed(self) -> bool:
        """Whether the claim is refuted. An inconclusive verdict has neither passed nor failed."""
        return self.outcome is Outcome.FAILED

    def require(self) -> None:
        """Raise an AssertionError that lists every measure, unless the verdict passed."""
        __tracebackhide__ = True
        if not self.passed:
            raise AssertionError(str(self))

    def __bool__(self) -> bool:
        return self.passed

    def __getitem__(self, name: str) -> Measure:
        for measure in self.measures:
            if measure.name == name:
                return measure
        raise KeyError(f"no measure {name!r}; there are {[m.name for m in self.measures]}")

    def __str__(self) -> str:
        lines = [*map(str, self.measures), *self.notes]
        return "\n  ".join([f"{self.outcome}: {self.claim}", *lines])

    def __repr__(self) -> str:
        # pytest shows this for `assert verdict`, so it carries the measures that matter.
        unmet = "; ".join(str(m) for m in self.measures if not m.passed)
        if unmet and self.notes:
            unmet += f" ({'; '.join(self.notes)})"
        return f"<{self.outcome}: {unmet or self.claim}>"
