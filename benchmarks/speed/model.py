"""What is measured, and how a target is decided."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from oracles import Outcome, Verdict


@dataclass(frozen=True)
class Tally:
    """How many of one side's answers had each outcome."""

    counts: Counter[Outcome]

    @classmethod
    def of(cls, checks: Iterable[Verdict | bool]) -> "Tally":
        plain = {True: Outcome.PASSED, False: Outcome.FAILED}
        return cls(Counter(c.outcome if isinstance(c, Verdict) else plain[c] for c in checks))

    @property
    def passed(self) -> bool:
        return set(self.counts) == {Outcome.PASSED}

    def __str__(self) -> str:
        return ", ".join(f"{self.counts[o]:,} {o}" for o in Outcome if self.counts[o])


@dataclass(frozen=True)
class Measured:
    """One side of a comparison."""

    seconds: float
    answers: Tally | None = None
    memory: float | None = None
    """In bytes."""


@dataclass(frozen=True)
class Comparison:
    work: str
    peer: str
    ours: Measured
    theirs: Measured
    rounds: int
    target: float | None = None
    """The least speed-up: 0.5 allows twice the peer's time."""
    profile: str = ""

    @property
    def speed_up(self) -> float:
        return self.theirs.seconds / self.ours.seconds

    @property
    def missed(self) -> bool:
        """A wrong answer meets no target, however fast."""
        return self.target is not None and (self.speed_up < self.target or _wrong(self.ours))


@dataclass(frozen=True)
class Growth:
    """One size of a series."""

    work: str
    ours: Measured
    memory_limit: float | None = None

    @property
    def missed(self) -> bool:
        if self.memory_limit is None or self.ours.memory is None:
            return False
        return self.ours.memory > self.memory_limit or _wrong(self.ours)


@dataclass(frozen=True)
class InUnits:
    """A time as a multiple of another, which its section names."""

    work: str
    units: float
    answers: Tally
    limit: float | None = None

    @property
    def missed(self) -> bool:
        return self.limit is not None and (self.units > self.limit or not self.answers.passed)


@dataclass(frozen=True)
class Skipped:
    work: str
    reason: str


@dataclass(frozen=True)
class Broken:
    """A section that raised an exception."""

    work: str
    error: str
    missed = True


@dataclass(frozen=True)
class Note:
    """Markdown on the method, and on whatever favours one side."""

    text: str


Row = Comparison | Growth | InUnits | Skipped | Broken | Note


@dataclass(frozen=True)
class Section:
    title: str
    rows: list[Row] = field(default_factory=list)


def _wrong(side: Measured) -> bool:
    return side.answers is not None and not side.answers.passed
