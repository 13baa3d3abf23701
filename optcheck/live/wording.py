"""Putting a judgement, which speaks of files and of the command's flags, in a notebook's terms."""

import re
import shlex
from dataclasses import replace

from oracles.suites import Failure

from ..judging import Judgement, Problem
from ..languages.python.snippet import import_line
from .order import MODULE, WORK, Order

_COMMAND = re.compile(r"optcheck check (\S+) PATH( --own-terms)?")
_ADVICE = {
    "add it to the command": "give it to optcheck.check",
    "--call": "call=",
}


def placeholder(name: str) -> str:
    """What a snippet has in place of an import, until it is reworded."""
    return import_line(WORK, True, name, name)


def call_of_check(order: Order, task: str, own_terms: bool) -> str:
    solver = order.title if all(map(str.isidentifier, order.title.split("."))) else "…"
    return f'optcheck.check({solver}, task="{task}"{", own_terms=True" * own_terms})'


def reworded(judgement: Judgement, order: Order) -> Judgement:
    suite, problem = judgement.suite, judgement.problem
    if suite is not None:
        results = (
            replace(r, failure=r.failure and _failure(r.failure, order)) for r in suite.results
        )
        suite = replace(suite, results=tuple(results))
    return replace(judgement, file=None, suite=suite, problem=problem and _problem(problem, order))


def _failure(failure: Failure, order: Order) -> Failure:
    before, after = map(re.escape, placeholder("NAME").split("NAME"))

    def setup(found: re.Match[str]) -> str:
        if MODULE in order.setup:
            return f"from {order.setup[MODULE]} import {found[1]}\n"
        return (line := order.setup.get(found[1], "")) and f"{line}\n"

    return replace(failure, snippet=re.sub(rf"{before}(\w+){after}\n", setup, failure.snippet))


def _problem(problem: Problem, order: Order) -> Problem:
    if problem.kind != "misfit":
        return problem
    message = _COMMAND.sub(lambda m: call_of_check(order, m[1], bool(m[2])), problem.message)
    for phrase, own in _ADVICE.items():
        message = message.replace(phrase, own)
    calls = (shlex.split(line)[1] for line in problem.lines if line.startswith("--call "))
    lines = tuple(f"call={call!r}" for call in calls) or problem.lines
    return replace(problem, message="\n".join(filter(None, (order.advice, message))), lines=lines)
