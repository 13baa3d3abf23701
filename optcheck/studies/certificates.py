"""The record of what `oracles` said about each run of a study."""

from dataclasses import dataclass, field

from oracles import Outcome, Verdict
from reference import Status


@dataclass(frozen=True)
class Failure:
    run: str
    outcome: Outcome
    reason: str
    fault: bool
    """False if the run was made to show a failure, or if rounding left the verdict open."""


@dataclass
class Certificates:
    passed: int = 0
    failures: list[Failure] = field(default_factory=list)

    def check(
        self, run: str, verdict: Verdict, status: Status | None = None, *, may_fail: bool = False
    ) -> Outcome:
        """The verdict's outcome, or a failure if the solver's own status is not `converged`."""
        reasons = [str(measure) for measure in verdict.measures if not measure.passed]
        gave_up = status not in (None, Status.CONVERGED)
        if verdict.passed and not gave_up:
            self.passed += 1
            return Outcome.PASSED
        reason = "; ".join([f"ended as {status}"] * gave_up + reasons)
        outcome = Outcome.FAILED if gave_up else verdict.outcome
        self.failures.append(
            Failure(run, outcome, reason, outcome is Outcome.FAILED and not may_fail)
        )
        return outcome

    @property
    def faults(self) -> int:
        return sum(failure.fault for failure in self.failures)

    @property
    def summary(self) -> str:
        shown = sum(f.outcome is Outcome.FAILED for f in self.failures) - self.faults
        others = {
            "Failed": self.faults,
            "Failed as a pitfall shows": shown,
            "Too near the tolerance for rounding to tell": len(self.failures) - shown - self.faults,
        }
        text = f"{self.passed} of {self.passed + len(self.failures)} answers are certified."
        return text + "".join(f" {name}: {count}." for name, count in others.items() if count)
