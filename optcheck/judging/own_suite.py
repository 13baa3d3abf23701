"""Running a suite on a loaded function, on that function's own terms."""

from dataclasses import replace
from functools import partial

from oracles.conventions.errors import Misfit
from oracles.conventions.model import Caller
from oracles.conventions.signature import Signature
from oracles.suites import SuiteResult, Task, run_suite

from ..languages.functions import Loaded
from ..languages.octave.snippet import own_in_octave
from ..languages.problem import Problem
from ..phrases import listed
from .candidates import Wish
from .judgement import Judgement


def extended(task: Task, wish: Wish) -> Task:
    return wish.extend(task) if wish.extend else task


def require_properties(task: Task, wish: Wish) -> None:
    known = [prop.name for prop in task.properties]
    if unknown := set(wish.only) - set(known):
        raise Misfit(f"It has no property {min(unknown)!r}. It has {listed(known)}.")


def judgement_of(
    loaded: Loaded, file: str, suite: SuiteResult | None, problem: Problem | None
) -> Judgement:
    return Judgement(
        suite,
        file,
        problem,
        loaded.notes,
        (),
        loaded.forbidden_calls,
        loaded.protections,
        loaded.output,
    )


def run_on(
    loaded: Loaded, caller: Caller, signature: Signature, task: Task, wish: Wish
) -> SuiteResult:
    in_octave = signature.language == "octave"
    return run_suite(
        task,
        caller,
        seed=wish.seed,
        only=wish.only or None,
        setup=None if in_octave else loaded.import_line(signature.name),
        onlooker=replace(wish.onlooker, clock=loaded.clock),
    )


def in_its_language(
    suite: SuiteResult, loaded: Loaded, signature: Signature, task: Task
) -> SuiteResult:
    """A suite writes its snippets in Python, so those for a MATLAB function are translated."""
    if signature.language != "octave":
        return suite
    setup = loaded.import_line(signature.name)
    reword = partial(own_in_octave, task=task, outputs=signature.outputs, setup=setup)
    results = (replace(r, failure=r.failure and reword(r.failure)) for r in suite.results)
    return replace(suite, results=tuple(results))
