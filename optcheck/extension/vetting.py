"""Trying an extension out when it is read, so that the teacher meets its mistakes first."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..languages.decoding import decode
from ..shared_names import our_oracles
from .loading import Extension, ExtensionError, Made, described, is_addition

if TYPE_CHECKING:
    from oracles.suites import Task
    from oracles.suites.extend import Draft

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
    for draft in made.drafts.values():
        task = extension.task(draft.name)
        names = [prop.name for prop in task.properties]
        for function in () if is_addition(draft) else draft.calls:
            if not any(name.rpartition(".")[0] in ("", function) for name in names):
                raise made.mistake(draft, f"no check is about {function}, so anything would pass")
        _require_calls(made, draft, task)
        _require_seeded(made, draft)
        if is_addition(draft):
            _require_solvable(made, draft, task)
        else:
            _require_cases(made, draft)


def _results(draft: Draft, task: Task, solver: Any, rows: list[str]) -> Iterator[tuple[Any, Any]]:
    """Each of those rows with its result."""
    run_suite = our_oracles("suites").run_suite
    found = run_suite(task, solver, only=rows, shrink=False, every_case=True)
    if found.mistakes:
        raise ExtensionError(found.mistakes[0])
    return ((row, found[row.name]) for row in draft.rows if row.name in rows)


def _require_calls(made: Made, draft: Draft, task: Task) -> None:
    """A solver that only raises an error takes each check as far as its first call."""

    def broken(*_: Any) -> None:
        raise NotImplementedError

    for row, result in _results(draft, task, broken, [row.name for row in draft.rows]):
        if not result.failed:
            cause = "asks nothing of the solver on its cases, so it cannot fail"
            raise made.mistake(row, f"{row.name} {cause}")


def _require_cases(made: Made, draft: Draft) -> None:
    for row in draft.rows:
        call = draft.calls.get(row.name.rpartition(".")[0]) or next(iter(draft.calls.values()))
        for case in our_oracles("suites.engine").cases(row.pool, 0):
            try:
                for field in call.fields:
                    call.shape(field, case)
            except Exception as error:
                raise made.mistake(row, f"the result's shape cannot be told: {error}") from None
            for message in _errors_at_start(case):
                raise ExtensionError(message)


def _errors_at_start(case: Any) -> Iterator[str]:
    """The errors of functions that fail at the start, and at all else that the case offers."""
    start = getattr(case, "x0", getattr(case, "x", None))
    formulas = [v for v in vars(case).values() if hasattr(v, "errors") and v.variable != "t"]
    offered = [start, 1.0, *(v for v in vars(case).values() if hasattr(v, "shape"))]

    def works(formula: Any) -> bool:
        for given in product(offered, repeat=len(formula.required)):
            with suppress(Exception):
                # As with A and its transpose, one function may take what another returns.
                offered.append(formula(*given))
                formula.errors.clear()
                return True
        return False

    failing = [formula for formula in formulas if start is not None and not works(formula)]
    for formula in failing:
        formula.errors.clear()
        if not works(formula):
            yield formula.errors[0]


def _require_seeded(made: Made, draft: Draft) -> None:
    """Or else each student would get other cases, and no failure could be repeated."""
    draw = our_oracles("suites.engine").cases.__wrapped__
    for row in {id(row.pool): row for row in draft.rows if row.pool.generate}.values():
        if described(draw(row.pool, 0)) != described(draw(row.pool, 0)):
            cause = "differ from run to run; take all randomness from draw, as with draw.rng()"
            raise made.mistake(row, f"the cases of {row.name} {cause}")


def _require_solvable(made: Made, draft: Any, task: Task) -> None:
    """A problem too hard for some variant of the reference solver would fail right students."""
    # Under pytest, the names `oracles` and `reference` may be those of a student's own files.
    if not draft.problems or task.functions or our_oracles("suites").__name__ != "oracles.suites":
        return
    from ..reference_solvers import subjects

    trials = (_results(draft, task, each.solver(), draft.problems) for each in subjects(task))
    for row, result in chain.from_iterable(trials):
        if not result:
            actual = result.failure.actual if result.failure else "It could not be judged."
            raise made.mistake(
                row,
                f"optcheck's own {task.function} does not solve the problem {row.name}. "
                f"{actual} Give it another start, a larger tol or a larger max_iter.",
            )
