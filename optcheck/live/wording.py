"""Putting a judgement, which speaks of files and of the command's flags, in a notebook's terms."""

import re
import shlex
from dataclasses import replace

from oracles.suites import Failure

from ..judging import Judgement, Problem
from ..languages.python.snippet import import_line
from .check_request import MODULE, WORK, CheckRequest

_COMMAND = re.compile(r"optcheck check (\S+) PATH( --own-terms)?")
_ADVICE = {
    "add it to the command": "give it to optcheck.check",
    "--call": "call=",
}


def placeholder(name: str) -> str:
    """What a snippet has in place of an import, until it is reworded."""
    return import_line(WORK, True, name, name)


def call_of_check(asked: CheckRequest, task: str, own_terms: bool) -> str:
    solver = asked.title if all(map(str.isidentifier, asked.title.split("."))) else "…"
    return f'optcheck.check({solver}, task="{task}"{", own_terms=True" * own_terms})'


def reworded(judgement: Judgement, asked: CheckRequest) -> Judgement:
    suite, problem = judgement.suite, judgement.problem
    if suite is not None:
        results = (
            replace(r, failure=r.failure and _failure(r.failure, asked)) for r in suite.results
        )
        suite = replace(suite, results=tuple(results))
    return replace(judgement, file=None, suite=suite, problem=problem and _problem(problem, asked))


def _failure(failure: Failure, asked: CheckRequest) -> Failure:
    before, after = map(re.escape, placeholder("NAME").split("NAME"))

    def setup(found: re.Match[str]) -> str:
        if MODULE in asked.setup:
            return f"from {asked.setup[MODULE]} import {found[1]}\n"
        return (line := asked.setup.get(found[1], "")) and f"{line}\n"

    return replace(failure, snippet=re.sub(rf"{before}(\w+){after}\n", setup, failure.snippet))


def _problem(problem: Problem, asked: CheckRequest) -> Problem:
    if problem.kind != "misfit":
        return problem
    message = _COMMAND.sub(lambda m: call_of_check(asked, m[1], bool(m[2])), problem.message)
    for phrase, own in _ADVICE.items():
        message = message.replace(phrase, own)
    calls = (shlex.split(line)[1] for line in problem.lines if line.startswith("--call "))
    lines = tuple(f"call={call!r}" for call in calls) or problem.lines
    return replace(problem, message="\n".join(filter(None, (asked.advice, message))), lines=lines)
