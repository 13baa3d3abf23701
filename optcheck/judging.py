"""Judging one submission: find its solver, run it in isolation, and hold it to a task."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from oracles.suites import SuiteResult, Task, run_suite

from .errors import InputError
from .isolation import Limits, Protections, protections
from .isolation.proxy import Proxies, Proxy
from .isolation.python import PythonBackend, scratch_space
from .isolation.record import Record
from .isolation.scratch import MOST_BYTES, MOST_FILES, copy_submission
from .languages.backend import ProgramBackend
from .languages.choosing import advice, program_for
from .languages.commands import Commands
from .loading import columns
from .loading.order import Order
from .loading.problem import Problem, Unusable
from .loading.sources import SUFFIXES
from .phrases import listed

__all__ = ["Commands", "Judgement", "Limits", "Problem", "judge"]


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
    commands: Commands | None = None,
) -> Judgement:
    """Run a task's suite on the solver in `path`, one student's file or folder.

    A lone file is run without its neighbours, which may be classmates' work, unless `root` names
    a folder around it, from which the files that it mentions are taken. `hidden_paths` stay
    unreadable even if they lie among the system's or Python's files. `only`, `shrink` and
    `every_case` are those of `run_suite`. `commands` build and start a solver that is in neither
    Python nor MATLAB.
    """
    if not path.exists():
        raise InputError(path, "does not exist")
    only = None if only is None else tuple(only)
    hidden = [p.resolve() for p in (*hidden_paths, root or path)]
    with scratch_space() as scratch:
        copy, copied, named, notes = _copy(path, root, scratch, hidden)
        files = tuple(name for name in named if name in copied)
        order = Order(
            str(copy),
            files,
            task.function,
            task.parameters,
            task.fields,
            function,
            adapter,
            tuple(forbidden),
            signatures=tuple(function.signature for function in task.functions),
        )

        suite = partial(run_suite, task, seed=seed, only=only, shrink=shrink, every_case=every_case)
        try:
            if program := program_for(task, order, copied, commands, limits, scratch, hidden):
                backend = ProgramBackend(program, order, limits, scratch, hidden)
                try:
                    result, problem = _run(backend, Proxy(backend, limits), suite)
                finally:
                    backend.stop()
                return _judgement(
                    result and program.findings(result), problem, backend.record, notes
                )
            order = replace(order, files=_python_files(task, files, named, notes))
        except Unusable as unusable:
            return Judgement(None, None, unusable.problem, (), (), (), protections(), "")

        worker = partial(_backend, limits=limits, scratch=scratch, hidden=hidden)
        proxy = Proxies if task.functions else Proxy

        def run(order: Order) -> Judgement:
            with worker(order) as backend:
                return _judgement(
                    *_run(backend, proxy(backend, limits), suite), backend.record, notes
                )

        def answers(order: Order) -> tuple[int, int]:
            with worker(order) as backend:
                return columns.count_answers(task, Proxy(backend, limits), seed)

        flat = run(order)
        if adapter is None and not task.functions and flat.suite and not flat.problem:
            upright = replace(order, columns=True)
            if columns.are_needed(flat.suite, lambda: answers(order), lambda: answers(upright)):
                judgement = run(upright)
                return replace(judgement, deviations=(columns.DEVIATION, *judgement.deviations))
        return flat


def _run(
    backend: PythonBackend | ProgramBackend,
    solver: Proxy | Proxies,
    suite: Callable[..., SuiteResult],
) -> tuple[SuiteResult | None, Problem | None]:
    try:
        backend.start()
    except Unusable as unusable:
        return None, unusable.problem
    result = suite(solver, setup=backend.record.setup)
    if solver.problem:
        return (result if solver.problem.kind == "gave-up" else None), solver.problem
    if backend.record.blocked_by and not solver.returned:
        return None, backend.record.blocked_by
    return result, None


def _copy(
    path: Path, root: Path | None, scratch: Path, hidden: Sequence[Path]
) -> tuple[Path, list[str], list[str], tuple[str, ...]]:
    """The copy's folder, its files, those in which to look for the solver, and notes."""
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
    limit = f"unreadable, or beyond the limit of {MOST_FILES} files and {MOST_BYTES >> 20} MB"
    notes = (f"Left out as {limit}: {_listed(left)}.",) if left else ()
    return copy, copied, named, notes


def _python_files(
    task: Task, files: Sequence[str], named: Sequence[str], notes: Sequence[str]
) -> tuple[str, ...]:
    if python := tuple(name for name in files if name.lower().endswith(SUFFIXES)):
        return python
    found = f"There is only {_listed(named)}." if named else "There are no files."
    sought = "Python file or notebook" if task.functions else "Python file, notebook or .m file"
    sentences = [f"No {sought} was found.", *(notes or [found])]
    raise Unusable("no-code", " ".join([*sentences, *advice(task, files)]))


def _listed(names: Sequence[str]) -> str:
    """A file's name may hold a lone surrogate, which no report could store."""
    return listed(names).encode(errors="replace").decode()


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
    record: Record,
    notes: tuple[str, ...],
) -> Judgement:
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
