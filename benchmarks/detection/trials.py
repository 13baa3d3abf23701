"""Running the suites on right solvers, wrong solvers and mutants."""

import multiprocessing
import resource
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace

from oracles.suites import Aspect, SuiteResult, get_task, run_suite
from tests.specimens import Specimen

from .mutants import Mutant, mutants

SECONDS = 5
_MUTANT_SECONDS = 30


@dataclass(frozen=True)
class RightTrial:
    specimen: Specimen
    seeds: int
    accused: tuple[tuple[int, str], ...]
    """The seed and the property, wherever one of the contract's failed."""
    advice: tuple[str, ...]


@dataclass(frozen=True)
class WrongTrial:
    specimen: Specimen
    seeds: int
    caught: int
    first: SuiteResult


@dataclass(frozen=True)
class MutationTrial:
    specimen: Specimen
    tried: tuple[Mutant, ...]
    survivors: tuple[Mutant, ...]


def findings(
    specimen: Specimen, seed: int, only: list[str] | None = None, seconds: float = SECONDS
) -> SuiteResult:
    task = get_task(specimen.task)
    solver = specimen.load(task.function)
    return run_suite(task, solver, seed=seed, only=only, shrink=False, seconds=seconds)


def try_right(specimen: Specimen, seeds: int) -> RightTrial:
    runs = [findings(specimen, seed) for seed in range(seeds)]
    accused = tuple((run.seed, result.name) for run in runs for result in run.failed)
    advice = {result.name for run in runs for result in run.advice}
    return RightTrial(specimen, seeds, accused, tuple(sorted(advice)))


def try_wrong(specimen: Specimen, seeds: int) -> WrongTrial:
    first = findings(specimen, 0)
    likely = [group[0].name for group in first.groups]
    caught = sum(is_caught(specimen, seed, likely) for seed in range(seeds))
    return WrongTrial(specimen, seeds, caught, first)


def is_caught(specimen: Specimen, seed: int, likely: Sequence[str] = ()) -> bool:
    """By the contract, or by advice if that is all it breaks. `likely` properties are run first."""
    advised = specimen.breaks == "advice"
    # Of the others, those with the fewest cases come first, since they take the least time.
    properties = sorted(
        get_task(specimen.task).properties,
        key=lambda p: (p.name not in likely, len(p.pool.examples) + p.pool.count),
    )
    names = [p.name for p in properties if (p.aspect is Aspect.ADVICE) == advised]
    return _breaks_any(specimen, seed, names)


def try_mutants(specimen: Specimen) -> MutationTrial:
    # This also draws the cases once, for every process below to inherit.
    names = [r.name for r in findings(specimen, 0).results if r.aspect is not Aspect.ADVICE]

    def survives(mutant: Mutant) -> bool:
        spoiled = replace(specimen, source=mutant.source)
        trial = multiprocessing.get_context("fork").Process(
            target=_exit_0_if_passed, args=(spoiled, names)
        )
        trial.start()
        trial.join()
        return trial.exitcode == 0

    tried = tuple(mutants(specimen.source))
    return MutationTrial(specimen, tried, tuple(filter(survives, tried)))


def _exit_0_if_passed(specimen: Specimen, names: list[str]) -> None:
    """LAPACK can loop for ever on an infinity, where only ending the process stops it."""
    resource.setrlimit(resource.RLIMIT_CPU, (_MUTANT_SECONDS, _MUTANT_SECONDS))
    try:
        specimen.load(get_task(specimen.task).function)
    except Exception:
        sys.exit(1)
    sys.exit(_breaks_any(specimen, 0, names, seconds=1))


def _breaks_any(specimen: Specimen, seed: int, names: list[str], seconds: float = SECONDS) -> bool:
    return any(findings(specimen, seed, [name], seconds)[name].failed for name in names)
