"""Running an experiment's instances, and shrinking one that fails."""

import warnings
import zlib

import numpy as np

from oracles.peers import Opinion
from oracles.suites.shrinking import smallest_failing

from ..errors import InputError
from .findings import Batch, Failure, Trial
from .model import Check, Dot, Example, Experiment, Group, Instance, equal

# Shrinking ends after this many instances. A clock would make the report depend on the machine.
_SHRINK_TRIALS = 300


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
