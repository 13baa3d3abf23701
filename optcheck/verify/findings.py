"""What the experiments showed, from one instance up to a family, and its counts."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from oracles import Measure, Outcome
from oracles.peers import Agreement, Opinion
from oracles.suites import SuiteResult

from ..reference_solvers import Subject
from .model import Check, Dot, Family, Instance


@dataclass(frozen=True)
class Trial:
    """All that one instance showed."""

    checks: tuple[Check, ...] = ()
    opinions: tuple[Opinion, ...] = ()
    dots: tuple[Dot, ...] = ()
    answer: str = ""

    @property
    def faults(self) -> dict[str, str]:
        """Each broken property with its evidence. A peer disagrees only with a certified answer."""
        return {c.statement: str(c.verdict) for c in self.checks if c.verdict.failed} | {
            f"{o.peer} agrees.": str(o) for o in self.opinions if o.outcome is Agreement.DISAGREES
        }


@dataclass(frozen=True)
class Failure:
    instance: Instance
    faults: dict[str, str]


@dataclass(frozen=True)
class Batch:
    """The trials of one group or example."""

    experiment: str
    label: str
    trials: tuple[Trial, ...] = ()
    failure: Failure | None = None
    refusal: str | None = None
    """Why a file could not be used."""


@dataclass(frozen=True)
class Findings:
    """All that was found about one family."""

    family: Family
    suites: tuple[tuple[Subject, SuiteResult], ...]
    batches: tuple[Batch, ...]

    @property
    def trials(self) -> list[Trial]:
        return [trial for batch in self.batches for trial in batch.trials]

    @property
    def failed(self) -> list[str]:
        """The names of the solvers and experiments that failed."""
        return [subject.label for subject, suite in self.suites if not suite.passed] + [
            f"{batch.experiment} ({batch.label})" for batch in self.batches if batch.failure
        ]

    @property
    def refused(self) -> list[Batch]:
        return [batch for batch in self.batches if batch.refusal]

    def count(self, outcome: Outcome) -> int:
        """How many times a property had this outcome on an instance."""
        in_suites = sum(getattr(r, outcome) for _, suite in self.suites for r in suite.results)
        checks = (check for trial in self.trials for check in trial.checks)
        return in_suites + sum(check.verdict.outcome is outcome for check in checks)


@dataclass
class Tally:
    """One property over many instances."""

    outcomes: Counter[Outcome] = field(default_factory=Counter)
    worst: Measure | None = None
    """Of the measures that rounding did not decide, the one that uses most of its limit."""


def tally(trials: Iterable[Trial]) -> dict[str, Tally]:
    tallies: dict[str, Tally] = defaultdict(Tally)
    for check in (check for trial in trials for check in trial.checks):
        entry = tallies[check.statement]
        entry.outcomes[check.verdict.outcome] += 1
        for measure in check.verdict.measures:
            sized = measure.failed or (measure.passed and measure.limit > 0)
            if sized and (entry.worst is None or measure.ratio > entry.worst.ratio):
                entry.worst = measure
    return tallies
