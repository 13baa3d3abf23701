"""Trying an extension out when it is read, so that the teacher meets its mistakes first."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..languages.decoding import decode
from ..shared_names import our_oracles
from .loading import Extension, ExtensionError, Made, is_addition

if TYPE_CHECKING:
    from oracles.suites import Task
    from oracles.suites.extend import Draft
    from oracles.suites.model import Property

_vetted: set[Extension] = set()


def read_extension(path: Path) -> Extension:
    """Raises InputError if it cannot be read, and ExtensionError for a mistake in it."""
    try:
        text = decode(path.read_bytes())[0]
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None
    extension = Extension(path.name, "\n".join(text.replace("\r\n", "\n").split("\r")))
    if extension not in _vetted:
        _vet(extension)
        _vetted.add(extension)
    return extension


def _vet(extension: Extension) -> None:
    made = extension.made
    if not made.drafts:
        raise ExtensionError(f"{extension.name}: it calls neither new_task nor existing_task")
    for draft in made.drafts:
        task = extension.task(draft.name)
        own = {prop.name: prop for prop in task.properties}
        for function in () if is_addition(draft) else draft.calls:
            if not any(name.rpartition(".")[0] in ("", function) for name in own):
                raise made.mistake(draft, f"no check is about {function}, so anything would pass")
        for row in draft.rows:
            _require_cases(made, draft, row, own[row.name])
        if is_addition(draft):
            _require_solvable(made, draft, task)


def _require_cases(made: Made, draft: Draft, row: Property, fitted: Property) -> None:
    call = draft.calls.get(row.name.rpartition(".")[0]) or next(iter(draft.calls.values()))
    for case in our_oracles("suites.engine").cases(fitted.pool, 0):
        if isinstance(case, our_oracles("suites.extend.draft").Undrawn):
            raise ExtensionError(case.mistake)
        try:
            for field in () if is_addition(draft) else call.fields:
                call.shape(field, case)
        except Exception as error:
            raise made.mistake(row, f"the result's shape cannot be told: {error}") from None
        for message in _errors_at_start(case):
            raise ExtensionError(message)


def _errors_at_start(case: Any) -> Iterator[str]:
    start = getattr(case, "x0", getattr(case, "x", None))
    for formula in vars(case).values() if start is not None else ():
        if hasattr(formula, "errors") and formula.variable != "t":
            try:
                formula(start)
            except Exception:
                yield formula.errors[-1]


def _require_solvable(made: Made, draft: Any, task: Task) -> None:
    """A problem that is too hard for the reference solver would fail right students too."""
    suites = our_oracles("suites")
    # Under pytest, the names `oracles` and `reference` may be those of a student's own files.
    if not draft.problems or task.functions or suites.__name__ != "oracles.suites":
        return
    from ..subjects import subjects

    found = suites.run_suite(task, subjects(task)[0].solver(), only=draft.problems, shrink=False)
    for row in (row for row in draft.rows if row.name in draft.problems):
        if mistake := found[row.name].mistake:
            raise ExtensionError(mistake)
        if failure := found[row.name].failure:
            raise made.mistake(
                row,
                f"optcheck's own {task.function} does not solve the problem {row.name}. "
                f"{failure.actual} Give it another start, a larger tol or a larger max_iter.",
            )
