"""Judging one submission: find its solver, run it in isolation, and hold it to a task."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from oracles.suites import SuiteResult, Task, run_suite

from .errors import InputError
from .isolation import Limits, Protections, protections
from .isolation.proxy import Proxy
from .isolation.python import PythonBackend, scratch_space
from .isolation.scratch import MOST_BYTES, MOST_FILES, copy_submission
from .loading import columns
from .loading.order import Order
from .loading.problem import Problem, Unusable
from .loading.sources import SUFFIXES

__all__ = ["Judgement", "Limits", "Problem", "judge"]

_COLUMNS = "The solver needs column vectors, so it was given arrays of the shape (n, 1)."


@dataclass(frozen=True)
class Judgement:
    suite: SuiteResult | None
    """None if the solver could not be loaded. With the problem `gave-up` it is there, and the
    cases that were not run count as failed."""
    file: str | None
    """Where the solver was found, relative to the submission, with forward slashes."""
    problem: Problem | None
    notes: tuple[str, ...]
    """What was done to load the submission: the choice of file, skipped cells, restored names."""
    deviations: tuple[str, ...]
    """Harmless departures from the calling contract that were adapted, the suite's included."""
    forbidden_calls: tuple[str, ...]
    """The forbidden functions that the solver called, by dotted name."""
    protections: Protections
    output: str
    """What the submission printed. It may show the inputs of hidden cases."""


def judge(
    task: Task,
    path: Path,
    *,
    seed: int = 0,
    limits: Limits = Limits(),  # noqa: B008
    adapter: str | None = None,
    function: str | None = None,
    forbidden: Sequence[str] = (),
    hidden_paths: Sequence[Path] = (),
    root: Path | None = None,
    only: Iterable[str] | None = None,
    shrink: bool = True,
    every_case: bool = False,
) -> Judgement:
    """Run a task's suite on the solver in `path`, one student's file or folder.

    A lone file is run without its neighbours, which may be classmates' work, unless `root` names
    the same student's folder around it. `hidden_paths` stay unreadable even if they lie among the
    system's or Python's files. `only`, `shrink` and `every_case` are those of `run_suite`.
    """
    if not path.exists():
        raise InputError(path, "does not exist")
    only = None if only is None else tuple(only)
    hidden = [p.resolve() for p in (*hidden_paths, root or path)]
    with scratch_space() as scratch:
        try:
            copy, files, notes = _copy(path, root, scratch, hidden)
        except Unusable as unusable:
            return Judgement(None, None, unusable.problem, (), (), (), protections(), "")
        order = Order(
            str(copy),
            files,
            task.function,
            task.parameters,
            task.fields,
            function,
            adapter,
            tuple(forbidden),
        )

        def run(order: Order) -> Judgement:
            with _backend(order, limits, scratch, hidden) as backend:
                solver = Proxy(backend, limits)
                try:
                    backend.start()
                    setup = backend.record.setup
                    suite = run_suite(
                        task,
                        solver,
                        seed=seed,
                        only=only,
                        shrink=shrink,
                        every_case=every_case,
                        setup=setup,
                    )
                except Unusable as unusable:
                    return _judgement(None, unusable.problem, backend, notes)
            if backend.record.blocked_by and not solver.returned:
                return _judgement(None, backend.record.blocked_by, backend, notes)
            return _judgement(suite, solver.gave_up, backend, notes)

        def answers(order: Order) -> tuple[int, int]:
            with _backend(order, limits, scratch, hidden) as backend, suppress(Unusable):
                return columns.right_answers(task, Proxy(backend, limits), seed)
            return 0, 0

        flat = run(order)
        if (
            adapter is None
            and flat.suite
            and not flat.problem
            and columns.stumbles_on_shapes(flat.suite)
        ):
            upright = replace(order, columns=True)
            right, wrong = answers(order)
            # One convention serves for the whole suite, and only if it clearly is the solver's.
            if wrong > right and answers(upright)[0] > 2 * right:
                judgement = run(upright)
                return replace(judgement, deviations=(_COLUMNS, *judgement.deviations))
        return flat


def _copy(
    path: Path, root: Path | None, scratch: Path, hidden: Sequence[Path]
) -> tuple[Path, tuple[str, ...], tuple[str, ...]]:
    """The copy's folder, the files in which to look for the solver, and notes."""
    first = None if path.is_dir() else path.parent.resolve() / path.name
    source = root.resolve() if root and first else first or path.resolve()
    if first and not first.is_relative_to(source):
        raise InputError(path, f"is not within {root}")
    # The folder keeps its name, for `from lab3 import utils` relies on it.
    copy = scratch / (source.name if source.is_dir() and source.name else "submission")
    copied, left = copy_submission(source, copy, first, hidden)
    named = (
        [first.relative_to(source if source.is_dir() else source.parent).as_posix()]
        if first
        else copied
    )
    files = tuple(name for name in named if name in copied and name.lower().endswith(SUFFIXES))
    limit = f"unreadable, or beyond the limit of {MOST_FILES} files and {MOST_BYTES >> 20} MB"
    notes = (f"Left out as {limit}: {_listed(left)}.",) if left else ()
    if not files:
        found = f"There is only {_listed(named)}." if named else "There are no files."
        raise Unusable(
            "no-code", " ".join(["No Python file or notebook was found.", *(notes or [found])])
        )
    return copy, files, notes


def _listed(names: Sequence[str]) -> str:
    text = ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")
    return text.encode(errors="replace").decode()


@contextmanager
def _backend(
    order: Order, limits: Limits, scratch: Path, hidden: Sequence[Path]
) -> Iterator[PythonBackend]:
    backend = PythonBackend(order, limits, scratch, hidden)
    try:
        yield backend
    finally:
        backend.stop()


def _judgement(
    suite: SuiteResult | None,
    problem: Problem | None,
    backend: PythonBackend,
    notes: tuple[str, ...],
) -> Judgement:
    record = backend.record
    return Judgement(
        suite,
        record.file,
        problem,
        (*notes, *record.remarks["note"]),
        (*record.remarks["deviation"], *(suite.notes if suite else ())),
        tuple(record.remarks["forbidden"]),
        record.protections,
        record.output,
    )
