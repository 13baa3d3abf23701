"""Judging one function as a finite difference, on its own terms."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from oracles.conventions import differencing
from oracles.conventions.errors import Misfit
from oracles.conventions.signature import Signature
from oracles.suites import SuiteResult, Task, run_suite

from ..languages.functions import Loaded
from ..languages.octave.snippet import own_in_octave
from ..languages.problem import Problem
from ..phrases import listed
from .finding import Examined, Wish
from .judgement import Judgement


def differences(loaded: Loaded, signature: Signature, file: str, wish: Wish) -> Examined | None:
    """None if the function is not worth a try as a finite difference."""
    stated = wish.task
    if wish.title and wish.title not in (signature.title, signature.name):
        return None
    if not (stated and wish.title) and not _may_be_differences(signature, stated):
        return None
    from oracles.suites.own import differences as own

    caller = loaded.caller()
    try:
        task = extended(own.recognised(caller, signature, stated=stated, call=wish.call), wish)
        only = selected(task, wish)
    except Misfit as misfit:
        problem = caller.problem or loaded.blocked_by or Problem("misfit", misfit.reason)
        judgement = judgement_of(loaded, file, None, problem)
        return Examined(judgement, signature, is_solver=bool(stated), name=signature.title)
    setup, in_octave = loaded.import_line(signature.name), signature.language == "octave"
    suite = run_suite(
        task,
        caller,
        seed=wish.seed,
        only=only,
        setup=None if in_octave else setup,
        onlooker=replace(wish.onlooker, clock=loaded.clock),
    )
    if in_octave:
        reword = partial(own_in_octave, task=task, outputs=signature.outputs, setup=setup)
        results = (replace(r, failure=r.failure and reword(r.failure)) for r in suite.results)
        suite = replace(suite, results=tuple(results))
    told = task.name.partition("-")[0] in signature.title.lower()
    return Examined(
        judgement_of(loaded, file, suite, caller.problem),
        signature,
        task,
        "stated" if stated else "name" if told else "behaviour",
        name=signature.title,
        reading=tuple(own.described(task)),
    )


def _may_be_differences(signature: Signature, stated: str | None) -> bool:
    wanted = stated is None or stated.endswith("hessian") == differencing.states_hessian(signature)
    return wanted and differencing.may_be_differences(signature)


def extended(task: Task, wish: Wish) -> Task:
    return wish.extend(task) if wish.extend else task


def selected(task: Task, wish: Wish) -> Sequence[str] | None:
    known = [prop.name for prop in task.properties]
    if unknown := set(wish.only) - set(known):
        raise Misfit(f"It has no property {min(unknown)!r}. It has {listed(known)}.")
    return wish.only or None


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
