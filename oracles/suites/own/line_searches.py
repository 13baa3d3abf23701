"""Telling a line search from other functions, and which of the two tasks is its own."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ...conventions import expressions, methods, proposing, ray_calls
from ...conventions.errors import Misfit
from ...conventions.learning.line_search import NoSearch, learn
from ...conventions.learning.line_search_terms import Reading
from ...conventions.model import Call, Caller, Convention
from ...conventions.proposing import Proposal
from ...conventions.replacing import with_globals
from ...conventions.signature import Signature
from ..engine import run_suite
from ..model import Task
from .own_task import own_task

# Octave takes a vector where a number is meant without a word, so a call that it accepts may still
# be the wrong one. So many are tried before the search is blamed.
_MOST_READINGS = 4


def recognise_search(
    caller: Caller, signature: Signature, stated: str | None, call: Call | None
) -> tuple[Task, tuple[str, ...]]:
    """Its task, and the parameters that were only guessed. Raises Misfit."""
    if methods.states_maximum(signature):
        raise NoSearch("It seems to search for a maximum.")
    proposals = [_given(call, signature)] if call else ray_calls.propose(signature)
    readings = islice(learn(caller, signature, proposals), _MOST_READINGS)
    tried = []
    for task, guessed in _tasks(readings, signature, stated):
        if len(proposals) == 1 and signature.language == "python":
            return task, guessed
        if (suite := run_suite(task, caller, shrink=False)).passed:
            return task, guessed
        tried.append((len(suite.failed), task, guessed))
    if not tried:
        raise NoSearch("It searches along a line, but not by Armijo's or Wolfe's conditions.")
    return min(tried, key=lambda each: each[0])[1:]


def _given(call: Call, signature: Signature) -> Proposal:
    call = with_globals(ray_calls.without_hessian(call, signature), signature, "gradient-descent")
    if not proposing.is_complete(call, "armijo"):
        raise Misfit(f"The call {call.source} does not give it f and x, which a line search needs.")
    return Proposal(replace(call, outputs=proposing.asked_outputs(signature)))


def _promises_decrease(convention: Convention, signature: Signature) -> bool:
    """Some call it backtracking to wait for any fall in f, which is not Armijo's rule."""
    given, title = expressions.given(convention.call), methods.words(signature.title)
    if convention.variant.c1 or "c1" in given or "armijo" in title or "wolf" in title:
        return True
    has_slope = not given.isdisjoint({"grad", "fg", "oracle"})
    return bool(ray_calls.named(signature)) and has_slope and convention.variant.c1 is None


def _tasks(
    readings: Iterator[Reading], signature: Signature, stated: str | None
) -> Iterator[tuple[Task, tuple[str, ...]]]:
    for convention, guessed in readings:
        variant = convention.variant
        name = stated or ("wolfe" if variant.curvature else "armijo")
        if not (stated or _promises_decrease(convention, signature)):
            continue
        if name == "wolfe" and not variant.curvature:
            convention = replace(convention, variant=replace(variant, curvature="weak"))
        yield own_task(name, convention), guessed
