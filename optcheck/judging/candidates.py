"""Which of a submission's functions are its solvers."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from oracles.conventions import derivative_pairs, expressions, methods, proposing, ray_calls
from oracles.conventions.errors import Misfit
from oracles.conventions.model import Call, Caller
from oracles.conventions.signature import Signature
from oracles.suites import Task
from oracles.suites.onlooker import NOBODY, Onlooker

from ..isolation import protections
from ..languages.decoding import decode
from ..languages.file_names import is_octave
from ..languages.functions import Submission
from ..languages.problem import Problem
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
    """How its method was told: `stated`, `name`, `behaviour` or the course's `template`."""
    is_solver: bool = True
    """False if it seems to be a helper, or a method for which there is no task."""
    name: str = ""
    """What it is called, where that is more than the signature's title."""
    reading: tuple[tuple[str, str], ...] = ()
    """How it was read, in labelled lines, where the task's convention does not tell."""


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
    extend: Callable[[Task], Task] | None = field(default=None, repr=False)
    """Adds a teacher's problems and checks to the task that was recognised."""
    onlooker: Onlooker = field(default=NOBODY, repr=False)
    left_out: frozenset[str] = frozenset()
    """The names of functions, classes and methods that are judged in another way."""
    only_if: Callable[[Task], bool] | None = field(default=None, repr=False)
    """Whether a solver that has been recognised as this task is worth checking."""

    @property
    def title(self) -> str | None:
        return expressions.title(self.call) if self.call else self.function


def root_of(file: Path) -> Path:
    """The folder that it lies in, or the one above the package from which it imports."""
    text = decode(file.read_bytes())[0]
    dots = max(map(len, re.findall(r"(?m)^\s*from\s+(\.+)", text)), default=1)
    folders = list(file.resolve().parents)
    levels = [min(dots, len(folders)) - 1]
    for module in re.findall(r"(?m)^\s*(?:from|import)\s+(\w+(?:\.\w+)+)", text):
        places = (folder.joinpath(*module.split(".")) for folder in folders[:5])
        found = (i for i, p in enumerate(places) if p.is_dir() or p.with_suffix(".py").is_file())
        levels.append(next(found, 0))
    return folders[max(levels)]


def tiers(wish: Wish) -> Iterator[Callable[[Signature], bool]]:
    """Which functions to try. A later tier is used only if the earlier ones held no solver."""
    if title := wish.title:
        yield lambda s: s.title == title or (s.method == "__call__" and s.name == title.rstrip("."))
        yield lambda s: title in (s.name, s.method) and methods.may_be_solver(s)
        if call := wish.call:
            # The solver may be called from deep within a longer expression.
            words = re.findall(r"\w+", call.source)
            yield lambda s: (s.method or s.name) in words and s.name in words and s.loops
    elif wish.task in methods.FAMILIES["ray"]:
        yield lambda s: is_search(s) and ray_calls.named(s) == wish.task
        yield lambda s: is_search(s) and not ray_calls.named(s)
        yield is_search
    elif task := wish.task:
        kindred = next((tasks for tasks in _KINDRED if task in tasks), {task})
        # A name tells conjugate gradients from other methods, but not for which kind of problem.
        own = methods.on_functions(task)
        yield lambda s: methods.may_be_solver(s) and _named(s) == own
        yield lambda s: methods.may_be_solver(s) and _named(s) in kindred - {own}
        yield lambda s: methods.may_be_solver(s) and _named(s) is None and _could_be(s, task)
        yield (
            lambda s: methods.may_be_solver(s) and _named(s) not in kindred and _takes_problem(s)
        )
    else:
        yield lambda s: methods.may_be_solver(s) and not is_search(s)
        yield is_search


def is_search(signature: Signature) -> bool:
    """Whether it looks like a line search, and is named after no method that might use one."""
    return signature.loops and not _named(signature) and ray_calls.named(signature) is not None


def _named(signature: Signature) -> str | None:
    return methods.named(signature.method, signature.name)


def _could_be(signature: Signature, task: str) -> bool:
    """A helper, such as a gradient by differences, takes no tolerance and no limit."""
    try:
        names = expressions.names(proposing.propose(signature, task)[0].call)
    except Misfit:
        return False
    return task in ("tetrahedra", "bracket") or not names.isdisjoint(
        {"tol", "max_iter", "grad", "b"}
    )


def _takes_problem(signature: Signature) -> bool:
    return len(signature.parameters + (signature.constructor or ())) > 1


def is_worth_loading(submission: Submission, file: str, wish: Wish) -> bool:
    text = submission.text(file)
    if wish.title:
        names = re.findall(r"\w+", wish.title)[:1]
        return all(name in text or name == PurePosixPath(file).stem for name in names)
    return len(submission.files) == 1 or bool(re.search(r"\b(def|function)\b", text))


def without_drivers(signatures: Sequence[Signature]) -> list[Signature]:
    """A function that only hands a solver its problem is no solver itself."""
    if len(signatures) < 2:
        return list(signatures)
    names = {s.name for s in signatures if _named(s)}

    def drives(signature: Signature) -> bool:
        bare = not signature.parameters and not signature.constructor
        return bare and (not _named(signature) or any(g.name in names for g in signature.globals))

    return [signature for signature in signatures if not drives(signature)]


def unjudged(file: str | None, problem: Problem) -> Judgement:
    return Judgement(None, file, problem, (), (), (), protections(), "")


def relevant(found: list[Examined], submission: Submission, wish: Wish) -> list[Examined]:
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
    return tops or unloaded[:1] or [Examined(unjudged(None, _nothing(submission, wish)))]


def defined(submission: Submission, file: str) -> list[str]:
    """The names of a file's functions and classes, without loading it."""
    definition = r"(?m)^\s*(?:(?:def|class)\b|function\b(?:[^=\n(]*=)?)\s*(\w+)"
    return re.findall(definition, submission.text(file))


def _nothing(submission: Submission, wish: Wish) -> Problem:
    if submission.unopened:
        return submission.unopened
    if not submission.files:
        return Problem("no-code", "No Python file, notebook or .m file was found.")
    names = [name for file in submission.files for name in defined(submission, file)]
    has = (
        f"It defines {listed(names)}."
        if names
        else "It defines no function, and a script cannot be called."
    )
    if wish.title:
        return Problem("no-function", f"No file defines {wish.title}. {has}")
    advice = " Name the solver with --function, or give its call with --call." * bool(names)
    if [*map(is_octave, submission.files)] == [True] and any(
        map(derivative_pairs.is_derivative, names)
    ):
        advice = " To check a derivative against an f in another file, name their folder."
    return Problem(
        "no-function", f"No solver was found: that is a function with a loop. {has}{advice}"
    )
