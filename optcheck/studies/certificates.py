"""The record of what `oracles` said about each run of a study."""

from dataclasses import dataclass, field

from oracles import Verdict
from reference import Status


@dataclass(frozen=True)
class Failure:
    run: str
    reason: str
    fault: bool
    """False if the run was made to show a failure, or if rounding left the verdict open."""


@dataclass
class Certificates:
    passed: int = 0
    failures: list[Failure] = field(default_factory=list)

    def check(
        self, run: str, verdict: Verdict, status: Status | None = None, *, may_fail: bool = False
    ) -> bool:
        """Whether the answer passed and the solver's status, if given, is `converged`."""
        reasons = [str(measure) for measure in verdict.measures if not measure.passed]
        gave_up = status not in (None, Status.CONVERGED)
        if verdict.passed and not gave_up:
            self.passed += 1
            return True
        reason = "; ".join([f"ended as {status}"] * gave_up + reasons)
        self.failures.append(Failure(run, reason, (verdict.failed or gave_up) and not may_fail))
        return False

    @property
    def faults(self) -> int:
        return sum(failure.fault for failure in self.failures)

    @property
    def summary(self) -> str:
        text = f"{self.passed} of {self.passed + len(self.failures)} answers are certified"
        if self.faults:
            return f"{text}. Failures that should not have happened: {self.faults}."
        return text + ("; the rest show a pitfall or turn on rounding." if self.failures else ".")
