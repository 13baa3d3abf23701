"""Which of a submission's line searches are judged by themselves, when nobody has named one.

A search that a solver uses is a part of that solver, and is judged only through it: a descent may
be right although its search keeps less than its name promises.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from oracles.conventions import ray_calls
from oracles.conventions.signature import Signature

from ..languages.functions import Submission
from .finding import Examined, Wish, defined, is_search, relevant

Examine = Callable[[Callable[[Signature], bool], Sequence[str]], Iterable[Examined]]
"""Judges the functions that are wanted, in these files."""


def with_searches(
    found: list[Examined], submission: Submission, examine: Examine
) -> list[Examined]:
    """What is worth reporting, once `found` holds all that is not named like a line search."""
    solvers = [e.signature for e in found if e.signature and e.is_solver]
    parts = {name for solver in solvers for name in _used_by(solver)}

    def stands_alone(name: str, owner: str = "") -> bool:
        # Beside a solver, something called just `line_search` is its part even if passed to it.
        task = ray_calls.named(Signature(f"{owner} {name}", ()))
        return parts.isdisjoint({name, owner}) and (bool(task) if solvers else task is not None)

    files = [f for f in submission.files if any(map(stands_alone, defined(submission, f)))]
    searches = [
        examined
        for examined in examine(
            lambda s: is_search(s) and stands_alone(s.method or s.name, s.name), files
        )
        if examined.signature
    ]
    judged = [examined for examined in searches if examined.judgement.suite is not None]
    if solvers:
        return [*map(_with_note, relevant(found, submission, Wish())), *judged]
    # A function that uses a search may be a solver that could not be called, so that is no pass.
    names = {examined.signature.name for examined in judged if examined.signature}
    users = [e for e in found if e.signature and names & _used_by(e.signature)]
    misfits = [e for e in searches if judged and e.is_solver and e not in judged]
    rest = [e for e in (*found, *searches) if e not in (*users, *misfits)]
    kept = relevant(rest, submission, Wish())
    return [*kept, *misfits, *(replace(examined, is_solver=True) for examined in users)]


def _used_by(signature: Signature) -> set[str]:
    """A method may use any other of its class."""
    return {signature.name, *(used.name for used in signature.globals)}


def _with_note(examined: Examined) -> Examined:
    if examined.signature is None or examined.judgement.suite is None:
        return examined
    notes = (
        f"{used.name} was judged only as a part of it. To check that by itself, add "
        f"--function {used.name}."
        for used in examined.signature.globals
        if used.loops and is_search(alone := Signature(used.name, ())) and ray_calls.named(alone)
    )
    judgement = replace(examined.judgement, notes=(*examined.judgement.notes, *notes))
    return replace(examined, judgement=judgement)
