"""Which of a submission's line searches are judged by themselves, when nobody has named one.

A search that a solver uses is a part of that solver, and is judged only through it: a descent may
be right although its search keeps less than its name promises.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from oracles.conventions import expressions, methods, ray_calls
from oracles.conventions.signature import Signature

from ..languages.functions import Submission
from .candidates import Examined, Wish, defined, is_search, relevant

Examine = Callable[[Callable[[Signature], bool], Sequence[str]], Iterable[Examined]]
"""Judges the functions that are wanted, in these files."""


def solvers_then_searches(submission: Submission, examine: Examine) -> list[Examined]:
    """All that is worth reporting."""
    put_off: list[Signature] = []

    def is_due(signature: Signature) -> bool:
        put_off.extend([signature] * is_search(signature))
        return methods.may_be_solver(signature) and not is_search(signature)

    found = list(examine(is_due, submission.files))
    solvers = [e.signature for e in found if e.signature and e.is_solver]
    parts = {name for solver in solvers for name in _used_by(solver)}
    # Beside a solver, something called just `line_search` is its part even if it is passed to it.
    alone = [s for s in put_off if s.name not in parts and (ray_calls.named(s) or not solvers)]
    names = {signature.name for signature in alone}
    files = [file for file in submission.files if names and names & {*defined(submission, file)}]
    searches = [examined for examined in examine(alone.__contains__, files) if examined.signature]
    if not solvers:
        return _without_solvers(found, searches, submission)
    kept = relevant(found, submission, Wish())
    return [*(_with_note(e, put_off) for e in kept), *filter(_is_general, searches)]


def _without_solvers(
    found: list[Examined], searches: list[Examined], submission: Submission
) -> list[Examined]:
    """A function that uses a search may be a solver that could not be called, which is no pass."""
    judged = {e.signature.name for e in searches if e.signature and e.judgement.suite is not None}
    users = [e for e in found if e.signature and judged & _used_by(e.signature)]
    misfits = [e for e in searches if judged and e.is_solver and e.judgement.suite is None]
    rest = [e for e in (*found, *searches) if e not in (*users, *misfits)]
    kept = relevant(rest, submission, Wish())
    return [*kept, *misfits, *(replace(examined, is_solver=True) for examined in users)]


def _used_by(signature: Signature) -> set[str]:
    """A method may use any other of its class."""
    return {signature.name, *(used.name for used in signature.globals)}


def _is_general(examined: Examined) -> bool:
    """A search that takes neither a direction nor c1 was written for one method, as its helper."""
    task = examined.task
    if examined.judgement.suite is None or task is None or task.convention is None:
        return False
    is_whole_solver = task.name not in methods.FAMILIES["ray"]
    return is_whole_solver or bool({"d", "c1"} & expressions.given(task.convention.call))


def _with_note(examined: Examined, searches: list[Signature]) -> Examined:
    if examined.signature is None or examined.judgement.suite is None:
        return examined
    used = _used_by(examined.signature)
    notes = dict.fromkeys(
        f"{search.title} was judged only as a part of it. To check that by itself, add "
        f"--function {search.title}."
        for search in searches
        if search.name in used and ray_calls.named(search)
    )
    judgement = replace(examined.judgement, notes=(*examined.judgement.notes, *notes))
    return replace(examined, judgement=judgement)
