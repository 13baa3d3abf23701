"""Judging the solvers in a submission on their own terms."""

import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from oracles.conventions import expressions
from oracles.conventions.errors import Misfit
from oracles.conventions.signature import Signature
from oracles.conventions.template import GAP
from oracles.suites import SuiteResult, Task
from oracles.suites.model import PLAINEST
from oracles.suites.own.answers import is_accurate
from oracles.suites.own.recognised import NoSolver
from oracles.suites.own.recognising import recognise

from ..isolation import Limits
from ..languages.functions import Loaded, Submission, opened
from ..languages.problem import Problem, Unusable
from ..languages.proxy import NOT_RUN, Proxy
from . import derivatives, in_template
from .candidates import (
    Examined,
    Wish,
    is_worth_loading,
    relevant,
    root_of,
    tiers,
    unjudged,
    without_drivers,
)
from .judgement import Judgement
from .line_searches import solvers_then_searches
from .own_suite import extended, in_its_language, run_on

_FOLLOWS_TEMPLATE = "It seems to follow the course template: try optcheck check course-lasso PATH."


def examine(path: Path, wish: Wish, limits: Limits = Limits()) -> list[Examined]:  # noqa: B008
    """Every solver that answers the wish. If there is none, one entry says why."""
    with opened(path, root=None if path.is_dir() else root_of(path), limits=limits) as submission:
        parts = in_template.parts(submission, wish)
        names = frozenset(name for own in parts.values() for name in (*own, *in_template.GIVEN))
        found = (
            [] if wish.function in names else _solvers(submission, replace(wish, left_out=names))
        )
        return in_template.added(found, [*parts], path, wish, limits)


def _solvers(submission: Submission, wish: Wish) -> list[Examined]:
    if wish.task in derivatives.TASKS:
        return derivatives.alone(submission, wish)
    search = derivatives.Search(submission, wish)
    if not (wish.task or wish.title):
        examined = partial(_examined, submission, wish, search)
        return search.beside(solvers_then_searches(submission, examined))
    found: list[Examined] = []
    for wanted in tiers(wish):
        found += _examined(submission, wish, search, wanted, submission.files)
        if any(e.is_solver and e.signature for e in found):
            break
    asked = [e for e in found if e.task and e.task.name == wish.task]
    others = [e for e in found if e.task and e.task.name != wish.task] if asked else []
    return search.beside(relevant([e for e in found if e not in others], submission, wish))


def _examined(
    submission: Submission,
    wish: Wish,
    search: derivatives.Search,
    wanted: Callable[[Signature], bool],
    files: Sequence[str],
) -> Iterator[Examined]:
    for file in files:
        if not is_worth_loading(submission, file, wish):
            continue
        wish.onlooker.doing(f"Loading {file}")
        try:
            with submission.loaded(file) as loaded:
                own = (s for s in loaded.signatures if wish.left_out.isdisjoint({s.name, s.method}))
                loaded.signatures = tuple(own)
                taken = search.in_file(loaded, file)
                chosen = [s for s in loaded.signatures if wanted(s) and s not in taken]
                if not chosen and wish.title and (notes := loaded.notes):
                    message = f"{wish.title} could not be loaded. {notes[0]}"
                    yield Examined(
                        unjudged(file, Problem("import-error", message)), is_solver=False
                    )
                for signature in without_drivers(chosen):
                    yield judged(loaded, signature, file, wish, submission.notes)
        except Unusable as unusable:
            yield Examined(unjudged(file, unusable.problem))
            continue
        if chosen and wish.title:
            return


def judged(
    loaded: Loaded, signature: Signature, file: str, wish: Wish, notes: tuple[str, ...]
) -> Examined:
    caller = loaded.caller()
    wish.onlooker.doing(f"Learning how {signature.title} is called")

    def judgement(suite: SuiteResult | None, problem: Problem | None) -> Judgement:
        everything = (*notes, *loaded.notes)
        return Judgement(
            suite, file, problem, everything, (), (), loaded.protections, loaded.output
        )

    try:
        stem = PurePosixPath(file).stem
        found = recognise(caller, signature, stated=wish.task, call=wish.call, file=stem)
    except Misfit as misfit:
        obstacle = caller.problem or loaded.blocked_by or _misfit(misfit)
        if not wish.call and any(p.name == GAP for p in signature.parameters):
            obstacle = replace(obstacle, message=f"{_FOLLOWS_TEMPLATE}\n{obstacle.message}")
        is_solver = bool(wish.title) or not isinstance(misfit, NoSolver)
        return Examined(judgement(None, obstacle), signature, is_solver=is_solver)
    task = extended(found.task, wish)
    if wish.only_if and not wish.only_if(task):
        return Examined(judgement(None, Problem("misfit", "It was not checked.")), signature)
    if unknown := set(wish.only) - {prop.name for prop in task.properties}:
        known = ", ".join(prop.name for prop in task.properties)
        message = f"On its own terms it has no property {min(unknown)!r}. It has {known}."
        return Examined(judgement(None, Problem("misfit", message)), signature)
    suite = run_on(loaded, caller, signature, task, wish)
    hindrance = _obstacle(loaded, caller, suite)
    if problem := _doubt(task, suite, found.guessed, hindrance, whole=not wish.only):
        return Examined(judgement(None, problem), signature, task, found.by)
    if wish.then and suite.passed:
        task = wish.then(caller, signature, found.task)
    suite = in_its_language(suite, loaded, signature, task)
    return Examined(judgement(suite, caller.problem), signature, task, found.by)


def _obstacle(loaded: Loaded, caller: Proxy, suite: SuiteResult) -> Problem | None:
    """A call may have failed only for want of time, or because something could not be loaded."""
    failures = [result.failure for result in suite.failed if result.failure]
    if caller.problem and caller.out_of_time and all(NOT_RUN in f.actual for f in failures):
        message = "It used up its time before all checks had run, and had failed none so far."
        return Problem("misfit", message)
    return caller.problem or (None if suite.passed else loaded.blocked_by)


def _doubt(
    task: Task,
    suite: SuiteResult,
    guessed: tuple[str, ...],
    problem: Problem | None,
    *,
    whole: bool,
) -> Problem | None:
    """Why the suite's result is no verdict."""
    assert task.convention is not None
    call = expressions.written(task.convention.call)
    if problem and problem.kind != "gave-up":
        return problem
    if guessed and not suite.passed:
        reason = (
            f"It was called as {call} and failed a check, but what it should get for "
            f"{', '.join(guessed)} was only a guess, since the name does not say."
        )
        return _misfit(Misfit(reason, call))
    plain = next((r for r in suite.results if r.name in PLAINEST and whole), None)
    if plain is not None and suite.passed and not (plain.passed and is_accurate(task.convention)):
        reason = (
            f"Called as {call}, it was still on its way when it stopped or had to be stopped, so "
            "its answers could not be judged. Longer steps, or more of them, may help."
        )
        return _misfit(Misfit(reason, call))
    return None


def _misfit(misfit: Misfit) -> Problem:
    if not misfit.call:
        return Problem("misfit", misfit.reason)
    quoted = shlex.quote(misfit.call) if re.search(r'["$`!\\]', misfit.call) else f'"{misfit.call}"'
    advice = "Correct this call where it is wrong, and add it to the command:"
    return Problem("misfit", f"{misfit.reason}\n{advice}", (f"--call {quoted}",))
