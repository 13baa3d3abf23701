"""Running an experiment's instances, and counting what they show."""

import warnings
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from oracles import Measure, Outcome
from oracles.peers import Agreement, Opinion
from oracles.suites.search import smallest_failing

from ..errors import InputError
from .model import Check, Dot, Example, Experiment, Group, Instance, equal

# Shrinking ends after this many instances. A clock would make the report depend on the machine.
_SHRINK_TRIALS = 300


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


def attempt(experiment: Experiment, instance: Instance) -> Trial:
    """Judge one instance. An exception is a failure, unless it says that a file is unusable."""
    seen = []
    # Warnings would only garble the progress bar: whatever they warn of is judged anyway.
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            for item in experiment.judge(**instance):
                seen.append(item)
        except InputError:
            raise
        except Exception as error:
            seen.append(equal("Nothing raises an exception.", repr(error), "an answer"))
    return Trial(
        tuple(item for item in seen if isinstance(item, Check)),
        tuple(item for item in seen if isinstance(item, Opinion)),
        tuple(item for item in seen if isinstance(item, Dot)),
        "; ".join(item for item in seen if isinstance(item, str)),
    )


def run_part(experiment: Experiment, part: Group | Example, seed: int) -> Batch:
    if isinstance(part, Group):
        return _run_group(experiment, part, seed)
    try:
        trial = attempt(experiment, part.instance)
    except InputError as error:
        place = "" if error.line is None else f"line {error.line}: "
        return Batch(experiment.name, part.label, refusal=place + error.cause)
    failure = Failure(part.instance, trial.faults) if trial.faults else None
    return Batch(experiment.name, part.label, (trial,), failure)


def _run_group(experiment: Experiment, group: Group, seed: int) -> Batch:
    """Trials are counted up to the first failure. Those after it only serve to shrink it."""
    trials: list[Trial] = []
    failures: list[Failure] = []
    shrinks = 0

    def fails(instance: Instance) -> bool:
        nonlocal shrinks
        trial = attempt(experiment, instance)
        if failures:
            shrinks += 1
        else:
            trials.append(trial)
        if alike := bool(trial.faults.keys() & trials[-1].faults.keys()):
            failures.append(Failure(instance, trial.faults))
        return alike

    smallest_failing(
        group.make,
        fails,
        seed=seed << 32 | zlib.crc32(f"{experiment.name} {group.label}".encode()),
        examples=group.count,
        spent=lambda: shrinks >= _SHRINK_TRIALS,
    )
    return Batch(experiment.name, group.label, tuple(trials), failures[-1] if failures else None)
