"""Running a task's properties on a solver."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..conventions.errors import SolverError, SolverHang
from ..generators.draw import as_draw
from ..verdict import Measure, Outcome
from .checks import miscount
from .model import Aspect, Fault, Harm, Mistake, Pool, Property, Task
from .onlooker import NOBODY, Onlooker, Wait
from .pictured_paths import right_trail, trail
from .results import Failure, PropertyResult, SuiteResult
from .runner import Runner
from .shrinking import smallest_failing
from .stopwatch import limited
from .table import get_task

# What shrinking one failure may cost, in the runner's units of work: about a second.
_SHRINK_EXAMPLES = 100
_SHRINK_WORK = 40_000
# Slips in a claim that trip other checks too, each with the harm that a check of the claims sees.
_SLIPS_IN_A_CLAIM = {Harm.OUT_OF_STEPS: Harm.OUT_OF_STEPS, Harm.LOOSE_STOP: Harm.FALSE_SUCCESS}


@dataclass(frozen=True)
class _Trial:
    """One property on one case."""

    case: Any
    measures: tuple[Measure, ...]
    fault: Fault | None = None
    error: SolverError | None = None
    mistake: str | None = None

    @property
    def harm(self) -> Harm | None:
        return self.fault.bug.harm if self.fault else None

    @property
    def outcome(self) -> Outcome:
        if self.fault:
            return Outcome.FAILED
        decided = self.measures and all(measure.passed for measure in self.measures)
        return Outcome.PASSED if decided else Outcome.INCONCLUSIVE


def run_suite(
    task: str | Task,
    solver: Callable[..., Any],
    *,
    seed: int = 0,
    only: Iterable[str] | None = None,
    explore: int = 0,
    shrink: bool = True,
    every_case: bool = False,
    setup: str | None = None,
    seconds: float | None = None,
    onlooker: Onlooker = NOBODY,
) -> SuiteResult:
    """Hold a solver to a task's contract. The same seed gives the same cases.

    `only` names the properties to run. `explore` adds that many cases from hypothesis to each.
    A property stops at its first failing case unless `every_case`, and with `shrink` hypothesis
    then looks for a smaller one. `setup` is the line with which snippets import the solver.
    `seconds` limits the CPU time of each call. `onlooker` is for optcheck's own commands.
    """
    task = get_task(task) if isinstance(task, str) else task
    run: Runner = (task.runner or Runner)(task, limited(solver, seconds) if seconds else solver)
    setup = setup or _import_line(task, solver)
    properties = {prop.name: prop for prop in _selected(task, only)}
    wait, trials = Wait(onlooker), dict[str, list[_Trial]]()
    with np.errstate(all="ignore"):
        for number, (name, prop) in enumerate(properties.items(), start=1):
            onlooker.doing(f"Checking {name} ({number} of {len(properties)})")
            trials[name] = _trials(run, prop, seed, explore, every_case, wait)
            if _failing(trials[name]) and prop.aspect is not Aspect.ADVICE:
                wait.has_failed(prop, partial(_result, run, prop, trials[name], setup))
        trials = _without_repeated_slips(properties, trials)
        results = {name: _result(run, properties[name], trials[name], setup) for name in trials}
        results |= {name: replace(results[name], skipped=True) for name in wait.skipped}
        suite = SuiteResult(task.name, seed, tuple(results.values()), tuple(run.notes))
        for leader, *_ in suite.groups if shrink else ():
            if wait.is_over(prop := properties[leader.name]):
                continue
            onlooker.doing(f"Looking for a smaller case that breaks {leader.name}")
            smallest = _shrunk(run, prop, _failing(trials[prop.name])[0], seed, wait)
            failure = _failure(run, smallest, setup)
            if not smallest.error:
                own, right = trail(run, smallest.case), right_trail(run, smallest.case)
                failure = replace(failure, trail=own, right_trail=right)
            results[prop.name] = replace(leader, failure=failure)
    return replace(suite, results=tuple(results.values()))


@lru_cache(maxsize=64)
def cases(pool: Pool, seed: int) -> tuple[Any, ...]:
    """A pool's cases. They depend on the seed and the pool alone, not on what else is run."""
    draw = as_draw(np.random.default_rng([seed, zlib.crc32(pool.name.encode())]))
    drawn = [pool.generate(draw) for _ in range(pool.count)] if pool.generate else []
    return (*pool.examples, *drawn)


def _selected(task: Task, only: Iterable[str] | None) -> list[Property]:
    names = [prop.name for prop in task.properties]
    wanted = set(names if only is None else only)
    if unknown := wanted - set(names):
        raise ValueError(f"{task.name} has no property {min(unknown)!r}; it has {', '.join(names)}")
    return [prop for prop in task.properties if prop.name in wanted]


def _trial(run: Runner, prop: Property, case: Any) -> _Trial:
    measures: list[Measure] = []
    try:
        for evidence in miscount.evidence(run, prop, case):
            if isinstance(evidence, Fault):
                return _Trial(case, tuple(measures), evidence)
            assert not evidence.failed, f"{prop.name} must explain a failed measure with a Fault"
            measures.append(evidence)
    except SolverError as error:
        return _Trial(case, tuple(measures), run.explain(case, error, prop.aspect), error)
    except Mistake as mistake:
        return _Trial(case, (), mistake=str(mistake))
    return _Trial(case, tuple(measures))


def _trials(
    run: Runner, prop: Property, seed: int, explore: int, every_case: bool, wait: Wait
) -> list[_Trial]:
    trials: list[_Trial] = []

    def settled() -> bool:
        """A slip in a claim settles no other question, and must not hide a wrong answer."""
        if every_case or not (trials and trials[-1].fault):
            return False
        return prop.aspect is Aspect.CLAIM or trials[-1].harm not in _SLIPS_IN_A_CLAIM

    for case in cases(prop.pool, seed):
        if wait.is_over(prop):
            wait.skipped.add(prop.name)
            # Half a check is no pass.
            return _failing(trials)
        trials.append(_trial(run, prop, case))
        if settled():
            return trials

    def record(case: Any) -> bool:
        trials.append(_trial(run, prop, case))
        return False

    if explore and prop.pool.generate:
        smallest_failing(
            prop.pool.generate,
            record,
            seed=seed,
            examples=explore,
            spent=settled,
        )
    return trials


def _without_repeated_slips(
    properties: Mapping[str, Property], trials: Mapping[str, list[_Trial]]
) -> dict[str, list[_Trial]]:
    """Where a check of the claims reports a slip, the cases that it spoilt are inconclusive."""
    claims = [name for name in trials if properties[name].aspect is Aspect.CLAIM]
    reported = {(t.harm, _cause(t)) for name in claims for t in _failing(trials[name])[:1]}

    def excused(trial: _Trial) -> _Trial:
        slip = trial.harm and _SLIPS_IN_A_CLAIM.get(trial.harm)
        return _Trial(trial.case, ()) if slip and (slip, _cause(trial)) in reported else trial

    return {
        name: own if name in claims else list(map(excused, own)) for name, own in trials.items()
    }


def _failing(trials: list[_Trial]) -> list[_Trial]:
    """Those that tell most about their own check come first."""
    return sorted((t for t in trials if t.fault), key=lambda t: t.harm in _SLIPS_IN_A_CLAIM)


def _shrunk(run: Runner, prop: Property, first: _Trial, seed: int, wait: Wait) -> _Trial:
    """The trial with the shortest input that fails in the same way as the first."""
    fixed = any(first.case is example for example in prop.pool.examples)
    if fixed or prop.pool.generate is None or isinstance(first.error, SolverHang):
        return first
    failing, budget = [first], run.work + _SHRINK_WORK

    def fails(case: Any) -> bool:
        nonlocal budget
        trial = _trial(run, prop, case)
        if isinstance(trial.error, SolverHang):
            budget = 0
        if alike := trial.fault is not None and _signs(trial) == _signs(first):
            failing.append(trial)
        return alike

    smallest_failing(
        prop.pool.generate,
        fails,
        seed=seed,
        examples=_SHRINK_EXAMPLES,
        spent=lambda: run.work > budget or wait.is_over(prop),
    )
    return min(reversed(failing), key=lambda trial: len(run.inputs(trial.case)))


def _result(run: Runner, prop: Property, trials: list[_Trial], setup: str) -> PropertyResult:
    counts = Counter(trial.outcome for trial in trials)
    measures = [m for trial in trials for m in trial.measures if m.passed and m.limit > 0]
    return PropertyResult(
        prop.name,
        prop.aspect,
        prop.statement,
        passed=counts[Outcome.PASSED],
        failed=counts[Outcome.FAILED],
        inconclusive=counts[Outcome.INCONCLUSIVE],
        worst=max(measures, key=lambda measure: measure.ratio, default=None),
        failure=next((_failure(run, trial, setup) for trial in _failing(trials)), None),
        mistake=next((trial.mistake for trial in trials if trial.mistake), None),
    )


def _failure(run: Runner, trial: _Trial, setup: str) -> Failure:
    assert trial.fault is not None
    return Failure(
        inputs=run.inputs(trial.case),
        expected=trial.fault.expected,
        actual=trial.fault.actual,
        hint=trial.fault.bug.hint,
        lines=trial.fault.lines,
        snippet=run.program(trial.case, trial.fault.replay, setup),
        cause=_cause(trial),
        case=trial.case,
        title=trial.fault.bug.title,
        harm=trial.harm,
    )


def _signs(trial: _Trial) -> tuple[str | None, Harm | None]:
    return _cause(trial), trial.harm


def _cause(trial: _Trial) -> str | None:
    """The line that raised an exception, or else the hint."""
    if trial.fault is None:
        return None
    bug = trial.fault.bug
    if trial.fault.lines and bug.harm is Harm.NO_RESULT and not isinstance(trial.error, SolverHang):
        return trial.fault.lines[-1]
    return None if bug.is_symptom else bug.hint or bug.title or None


def _import_line(task: Task, solver: Callable[..., Any]) -> str:
    module, name = getattr(solver, "__module__", None), getattr(solver, "__qualname__", "")
    if not module or module == "__main__" or not name.isidentifier():
        return f"# Define or import your {task.function} here."
    return f"from {module} import {name}" + f" as {task.function}" * (name != task.function)
