"""What was found in one submission."""

from dataclasses import dataclass

from oracles.suites import SuiteResult

from ..isolation import Protections
from ..languages.problem import Problem


@dataclass(frozen=True)
class Judgement:
    suite: SuiteResult | None
    """None if the solver could not be loaded. With the problem `gave-up` it is there, and the
    cases that were not run count as failed."""
    file: str | None
    """Where the solver was found, relative to the submission, with forward slashes."""
    problem: Problem | None
    notes: tuple[str, ...]
    """What was done to load the submission: the choice of file, skipped cells, restored names."""
    deviations: tuple[str, ...]
    """Harmless departures from the calling contract that were adapted, the suite's included."""
    forbidden_calls: tuple[str, ...]
    """The forbidden functions that the solver called, by dotted name."""
    protections: Protections
    output: str
    """What the submission printed. It may show the inputs of hidden cases."""
    unfilled: tuple[str, ...] = ()
    """The solver's required parameters to which the contract has nothing to give."""

    def __bool__(self) -> bool:
        """Whether it was judged, and passed."""
        return bool(self.suite)
