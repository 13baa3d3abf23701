"""Judging the solvers in a submission on their own terms."""

import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePosixPath

from oracles.conventions import expressions, methods, proposing
from oracles.conventions.errors import Misfit
from oracles.conventions.model import Call, Caller
from oracles.conventions.signature import Signature
from oracles.suites import SuiteResult, Task, run_suite
from oracles.suites.own.answers import is_accurate
from oracles.suites.own.recognising import NoSolver, recognise

from ..isolation import Limits, protections
from ..languages.decoding import decode
from ..languages.functions import Loaded, Submission, opened
from ..languages.octave.snippet import own_in_octave
from ..languages.problem import Problem, Unusable
from ..phrases import listed
from .judgement import Judgement

# A solver that is named after one of these may well be the other.
_KINDRED = (
    {"gradient-descent", "steepest-descent"},
    {"conjugate-gradients", "nonlinear-cg"},
    {"bfgs", "bfgs-general"},
)
Then = Callable[[Caller, Signature, Task], Task]


@dataclass(frozen=True)
class Examined:
    """One function, and what became of it."""

    judgement: Judgement
    signature: Signature | None = None
    task: Task | None = None
    """With the convention that was learnt."""
    by: str = ""
    """How its method was told: `stated`, `name` or `behaviour`."""
    is_solver: bool = True
    """False if it seems to be a helper, or a method for which there is no task."""


@dataclass(frozen=True)
class Wish:
    """What the user has said about the solver."""

    task: str | None = None
    function: str | None = None
    call: Call | None = None
    seed: int = 0
    only: tuple[str, ...] = ()
    then: Then | None = field(default=None, repr=False)
    """Makes another task of one that was passed, while the solver is still loaded."""

    @property
    def title(self) -> str | None:
        return expressions.title(self.call) if self.call else self.function


def examine(path: Path, wish: Wish, limits: Limits = Limits()) -> list[Examined]:  # noqa: B008
    """Every solver that answers the wish. If there is none, one entry says why."""
    with opened(path, root=None if path.is_dir() else _root(path), limits=limits) as submission:
        found: list[Examined] = []
        for wanted in _tiers(wish):
            found += _examined(submission, wish, wanted)
            if any(e.is_solver and e.signature for e in found):
                break
        asked = [e for e in found if e.task and e.task.name == wish.task]
        others = [e for e in found if e.task and e.task.name != wish.task] if asked else []
        return _relevant([e for e in found if e not in others], submission, wish)


def _root(file: Path) -> Path:
    """The folder that it lies in, or the one above the package from which it imports."""
    text = decode(file.read_bytes())[0]
    dots = max(map(len, re.findall(r"(?m)^\s*from\s+(\.+)", text)), default=1)
    folders = list(file.resolve().parents)
    packages = [
        folder.parent
        for folder in folders[:4]
        if folder.name and re.search(rf"(?m)^\s*(from|import)\s+{re.escape(folder.name)}\.", text)
    ]
    return packages[-1] if packages else folders[min(dots, len(folders)) - 1]


def _tiers(wish: Wish) -> Iterator[Callable[[Signature], bool]]:
    """Which functions to try. A later tier is used only if the earlier ones held no solver."""
    if title := wish.title:
        yield lambda s: s.title == title or (s.method == "__call__" and s.name == title.rstrip("."))
        yield lambda s: title in (s.name, s.method) and methods.may_be_solver(s)
        if call := wish.call:
            # The solver may be called from deep within a longer expression.
            words = re.findall(r"\w+", call.source)
            yield lambda s: (s.method or s.name) in words and s.name in words and s.loops
    elif task := wish.task:
        kindred = next((tasks for tasks in _KINDRED if task in tasks), {task})
        # A name tells conjugate gradients from other methods, but not for which kind of problem.
        own = {on_matrix: on_f for on_f, on_matrix in methods.ON_MATRICES.items()}.get(task, task)
        yield lambda s: methods.may_be_solver(s) and _named(s) == own
        yield lambda s: methods.may_be_solver(s) and _named(s) in kindred - {own}
        yield lambda s: methods.may_be_solver(s) and _named(s) is None and _could_be(s, task)
        yield (
            lambda s: (
                methods.may_be_solver(s) and _named(s) not in kindred and _takes_problem(s, task)
            )
        )
    else:
        yield methods.may_be_solver


def _named(signature: Signature) -> str | None:
    return methods.named(signature.method, signature.name)


def _could_be(signature: Signature, task: str) -> bool:
    """A helper, such as a gradient by differences, has no tolerance or limit and is used by others."""
    try:
        names = expressions.names(proposing.propose(signature, task)[0].call)
    except Misfit:
        return False
    return task in ("tetrahedra", "bracket") or not names.isdisjoint(
        {"tol", "max_iter", "grad", "b"}
    )


def _takes_problem(signature: Signature, task: str) -> bool:
    return len(signature.parameters + (signature.constructor or ())) > 1


def _examined(
    submission: Submission, wish: Wish, wanted: Callable[[Signature], bool]
) -> Iterator[Examined]:
    for file in submission.files:
        if not _is_worth_loading(submission, file, wish):
            continue
        try:
            with submission.loaded(file) as loaded:
                chosen = [s for s in loaded.signatures if wanted(s)]
                if not chosen and wish.title and (notes := loaded.notes):
                    message = f"{wish.title} could not be loaded. {notes[0]}"
                    yield Examined(
                        _unjudged(file, Problem("import-error", message)), is_solver=False
                    )
                for signature in _without_drivers(chosen):
                    yield _judged(loaded, signature, file, wish, submission.notes)
        except Unusable as unusable:
            yield Examined(_unjudged(file, unusable.problem))
            continue
        if chosen and wish.title:
            return


def _is_worth_loading(submission: Submission, file: str, wish: Wish) -> bool:
    text = submission.text(file)
    if wish.title:
        names = re.findall(r"\w+", wish.title)[:1]
        return all(name in text or name == PurePosixPath(file).stem for name in names)
    return len(submission.files) == 1 or bool(re.search(r"\b(def|function)\b", text))


def _without_drivers(signatures: Sequence[Signature]) -> list[Signature]:
    """A function that only hands a solver its problem is no solver itself."""
    if len(signatures) < 2:
        return list(signatures)
    names = {s.name for s in signatures if _named(s)}

    def drives(signature: Signature) -> bool:
        bare = not signature.parameters and not signature.constructor
        return bare and (not _named(signature) or any(g.name in names for g in signature.globals))

    return [signature for signature in signatures if not drives(signature)]


def _judged(
    loaded: Loaded, signature: Signature, file: str, wish: Wish, notes: tuple[str, ...]
) -> Examined:
    caller = loaded.caller()

    def judgement(suite: SuiteResult | None, problem: Problem | None) -> Judgement:
        everything = (*notes, *loaded.notes)
        return Judgement(
            suite, file, problem, everything, (), (), loaded.protections, loaded.output
        )

    try:
        stem = PurePosixPath(file).stem
        found = recognise(caller, signature, stated=wish.task, call=wish.call, file=stem)
    except Misfit as misfit:
        problem = caller.problem or loaded.blocked_by or _misfit(misfit)
        is_solver = bool(wish.title) or not isinstance(misfit, NoSolver)
        return Examined(judgement(None, problem), signature, is_solver=is_solver)
    task = found.task
    if unknown := set(wish.only) - {prop.name for prop in task.properties}:
        known = ", ".join(prop.name for prop in task.properties)
        message = f"On its own terms it has no property {min(unknown)!r}. It has {known}."
        return Examined(judgement(None, Problem("misfit", message)), signature)
    setup, in_octave = loaded.import_line(signature.name), signature.language == "octave"
    suite = run_suite(
        task, caller, seed=wish.seed, only=wish.only or None, setup=None if in_octave else setup
    )
    if problem := _doubt(
        task, suite, found.guessed, _obstacle(loaded, caller.problem, suite), whole=not wish.only
    ):
        return Examined(judgement(None, problem), signature, task, found.by)
    if wish.then and suite.passed:
        task = wish.then(caller, signature, task)
    if in_octave:
        reword = partial(own_in_octave, task=task, outputs=signature.outputs, setup=setup)
        results = (replace(r, failure=r.failure and reword(r.failure)) for r in suite.results)
        suite = replace(suite, results=tuple(results))
    return Examined(judgement(suite, caller.problem), signature, task, found.by)


def _obstacle(loaded: Loaded, problem: Problem | None, suite: SuiteResult) -> Problem | None:
    """A call may have failed only because something could not be loaded."""
    return problem or (None if suite.passed else loaded.blocked_by)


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
    plain = (
        next(r for r in suite.results if r.name in ("solves", "smooth", "encloses", "overlapping"))
        if whole
        else None
    )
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


def _unjudged(file: str | None, problem: Problem) -> Judgement:
    return Judgement(None, file, problem, (), (), (), protections(), "")


def _relevant(found: list[Examined], submission: Submission, wish: Wish) -> list[Examined]:
    """Without the helpers, and without what could not be called beside a solver of that name."""
    judged = [e for e in found if e.judgement.suite is not None]
    done = {_named(e.signature) for e in judged if e.signature} | {
        e.task.name for e in judged if e.task
    }
    helpers = {g.name for e in found if e.signature and e.is_solver for g in e.signature.globals}

    def counts(examined: Examined) -> bool:
        signature = examined.signature
        if examined.judgement.suite is not None or signature is None:
            return examined.is_solver
        named = _named(signature)
        spare = signature.name in helpers or named in done or (not named and not examined.task)
        return examined.is_solver and not (judged and spare)

    unique = {(e.judgement.file, e.signature): e for e in found}.values()
    kept = [examined for examined in unique if counts(examined)]
    others = [replace(e, is_solver=False) for e in unique if e.signature and not counts(e)]
    if kept:
        return [*kept, *(e for e in others if e.signature and _named(e.signature) == methods.OTHER)]
    # Of several functions that fit nothing, one that no other uses is likeliest to be the solver.
    used = {g.name for e in others if e.signature for g in e.signature.globals}
    tops = [
        replace(e, is_solver=True) for e in others if e.signature and e.signature.name not in used
    ]
    unloaded = [replace(e, is_solver=True) for e in unique if not e.signature]
    return tops or unloaded[:1] or [Examined(_unjudged(None, _nothing(submission, wish)))]


def _nothing(submission: Submission, wish: Wish) -> Problem:
    if not submission.files:
        return Problem("no-code", "No Python file, notebook or .m file was found.")
    names = [
        name
        for file in submission.files
        for name in re.findall(
            r"(?m)^\s*(?:def|class|function\b(?:[^=\n(]*=)?)\b\s*(\w+)", submission.text(file)
        )
    ]
    has = (
        f"It defines {listed(names)}."
        if names
        else "It defines no function, and a script cannot be called."
    )
    if wish.title:
        return Problem("no-function", f"No file defines {wish.title}. {has}")
    advice = " Name the solver with --function, or give its call with --call." * bool(names)
    return Problem("no-function", f"No solver was found. {has}{advice}")
