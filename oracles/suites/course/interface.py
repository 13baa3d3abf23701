"""The calling contract: messages, defaults and the keywords that change no mathematics."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..checks.claims import solves
from ..checks.stop_rule import StopRule
from ..model import Aspect, Bug, Evidence, Fault, Pool, Property, holds
from ..runner import Runner
from ..snippet import keywords, show, with_changes
from .history import Columns, records

_MISSPELT = Bug(
    "A message is not the template's",
    "Callers compare the message with the template's, letter by letter.",
)
_ALWAYS_RECORDS = Bug(
    "It returns a history although trace is not set",
    "Start with `history = defaultdict(list) if trace else None`.",
)


def interface(
    rule: StopRule,
    columns: Columns,
    cases: tuple[Any, ...],
    tolerance: float,
    other_starts: tuple[Any, ...] = (),
) -> tuple[Property, ...]:
    """`cases` are easy, but take over two steps. `tolerance` is the template's default.

    `other_starts` are further cases for the history, which alone shows where a solver began.
    """
    pool = Pool("interface", cases)
    bare = tuple(replace(case, bare=True, tol=tolerance, options={}) for case in cases)
    spelled_out = dict(zip(bare, cases, strict=True))

    def defaults(run: Runner, case: Any) -> Evidence:
        # What it cannot solve with the keywords either says nothing about their defaults.
        if run(spelled_out[case]).converged:
            yield from solves(rule)(run, case)

    calling = partial(Property, aspect=Aspect.INTERFACE)
    return (
        calling(
            "defaults",
            statement=f"It works without keywords, to the default tolerance of {tolerance:g}.",
            check=defaults,
            pool=Pool("defaults", bare),
        ),
        calling(
            "messages",
            statement="It returns a point, a message in the template's spelling and the history, "
            "in one form on every path.",
            check=_messages,
            pool=pool,
        ),
        calling(
            "trace",
            statement="history is None unless trace is set. Neither trace nor display changes x.",
            check=_switches,
            pool=pool,
        ),
        calling(
            "history",
            statement=f"history holds time, {', '.join(columns)} and, up to two variables, x: "
            "one entry for the start and one for each iteration.",
            check=partial(records, columns, rule),
            pool=replace(pool, examples=(*cases, *other_starts)),
        ),
    )


def _messages(run: Runner, case: Any) -> Evidence:
    forms: list[str] = []
    runs: tuple[dict[str, float], ...] = ({}, {"max_iter": 1})
    for changes in runs:
        answer = run(case, **changes)
        said, forms = answer.details["message"], [*forms, answer.details["form"]]
        wanted = "success" if answer.converged else "iterations_exceeded"
        # An error is another ending, and no other spelling.
        if said != wanted and (answer.converged or (changes and "error" not in said.lower())):
            yield Fault(
                f"The message {wanted!r}.",
                with_changes(changes, f"it returned {said!r}."),
                f"r = solve({keywords(changes)})\nassert r.message == {wanted!r}, r.message",
                _MISSPELT,
            )
    if forms[0] != forms[1] or not forms[0].endswith("history)"):
        entry = run.task.function
        yield Fault(
            "A point, the message and the history, however it ends.",
            f"It returned {forms[0]}, and with max_iter = 1 {forms[1]}.",
            f"print({entry}())\nprint({entry}(max_iter=1))",
            Bug(
                "It returns something other than the point, the message and the history",
                "One of the return statements may differ from the template's.",
            ),
        )
    yield holds("the template's messages")


def _switches(run: Runner, case: Any) -> Evidence:
    if run(case, trace=False, max_iter=2).details["history"] is not None:
        yield Fault(
            "With trace = False, history is None.",
            "It returned a history.",
            "assert solve(trace=False, max_iter=2).history is None",
            _ALWAYS_RECORDS,
        )
    plain = run.x(case, trace=False, max_iter=2)
    for trace, display in ((True, False), (False, True), (True, True)):
        changes: dict[str, float] = {"trace": trace, "display": display, "max_iter": 2}
        x = run.x(case, **changes)
        if not np.allclose(x, plain, rtol=1e-9, atol=1e-12, equal_nan=True):
            yield Fault(
                f"x = {show(plain)}, as without them.",
                with_changes(changes, f"it returned x = {show(x)}."),
                f"x = solve({keywords(changes)}).x\n"
                "assert np.allclose(x, solve(max_iter=2).x, 1e-9, 1e-12), x",
                "Something that the method needs may be computed only under `if trace`.",
            )
    yield holds("trace and display change nothing")
