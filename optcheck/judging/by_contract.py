"""Judging by a contract: find the solver, run it in isolation, and hold it to a task."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from oracles.suites import SuiteResult, Task, run_suite
from oracles.suites.onlooker import NOBODY, Onlooker

from ..isolation import Limits, protections
from ..languages.backend import Backend, cpu_seconds
from ..languages.choosing import language_of
from ..languages.copying import Copy, copied
from ..languages.file_names import is_python
from ..languages.functions import Submission
from ..languages.problem import Problem, Unusable
from ..languages.protocol.backend import ProgramBackend
from ..languages.protocol.commands import Commands, prepare
from ..languages.proxy import Proxy
from ..languages.python.backend import PythonBackend, uses_scipy
from ..languages.python.request import Request
from . import columns, derivatives
from .by_handout import is_handout
from .in_octave import in_octave
from .in_python import python_solver
from .judgement import Judgement
from .solver import Solver, calling, plain_call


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
    onlooker: Onlooker = NOBODY,
) -> Judgement:
    """Run a task's suite on the solver in `path`, one student's file or folder.

    A lone file is run without its neighbours, which may be classmates' work, unless `root` names
    a folder around it, from which the files that it mentions are taken. `hidden_paths` stay
    unreadable even if they lie among the system's or Python's files. `only`, `shrink`,
    `every_case` and `onlooker` are those of `run_suite`. `commands` build and start a solver that
    is in neither Python nor MATLAB.
    """
    only = None if only is None else tuple(only)
    suite = partial(run_suite, task, seed=seed, only=only, shrink=shrink, every_case=every_case)
    with copied(path, root, hidden_paths) as copy:
        if task.name == derivatives.WRITTEN and adapter is None and not commands:
            return derivatives.by_contract(Submission(copy, limits, forbidden), function, suite)
        trial = Trial(task, copy, limits, suite, onlooker=onlooker)
        try:
            language = language_of(copy, task, function or task.function, commands)
            if language == "octave":
                return trial.in_octave(function, forbidden)
            if language == "other" and commands:
                return trial.by_commands(commands)
        except Unusable as unusable:
            return Judgement(None, None, unusable.problem, (), (), (), protections(), "")
        # A handout's function may be a method, which is sought as one that the user has named.
        owner = task.function.rpartition(".")[0]
        request = Request(
            str(copy.folder),
            tuple(filter(is_python, copy.files)),
            wanted=tuple(each.signature for each in task.functions)
            or (task.signature.removeprefix(f"{owner}."),),
            function=function or (task.function if owner else None),
            adapter=adapter,
            fields=() if is_handout(task) else task.fields,
            forbidden=tuple(forbidden),
            uses_scipy=uses_scipy(copy, adapter),
            together=bool(task.functions),
            methods=tuple(method for each in task.functions for method in each.methods),
        )
        return trial.in_python(request, seed)


@dataclass(frozen=True)
class Trial:
    task: Task
    copy: Copy
    limits: Limits
    suite: Callable[..., SuiteResult]
    python: Callable[[Request, Copy, Limits], PythonBackend] = PythonBackend
    onlooker: Onlooker = NOBODY

    def in_python(self, request: Request, seed: int) -> Judgement:
        def run(upright: bool) -> Judgement:
            backend = self.python(request, self.copy, self.limits)
            return self._run(
                backend, lambda: python_solver(self.task, backend, self.limits, upright)
            )

        def answers(upright: bool) -> tuple[int, int]:
            with closing(self.python(request, self.copy, self.limits)) as backend:
                try:
                    backend.start()
                except Unusable:
                    return 0, 0
                solver = python_solver(self.task, backend, self.limits, upright)
                return columns.count_answers(self.task, solver.function, seed)

        flat = run(upright=False)
        if request.adapter is not None or self.task.runner or flat.suite is None or flat.problem:
            return flat
        if not columns.are_needed(flat.suite, partial(answers, False), partial(answers, True)):
            return flat
        judgement = run(upright=True)
        return replace(judgement, deviations=(columns.DEVIATION, *judgement.deviations))

    def in_octave(self, function: str | None, forbidden: Sequence[str]) -> Judgement:
        with in_octave(self.task, self.copy, self.limits, function, forbidden) as (backend, solver):
            return self._run(backend, lambda: solver)

    def by_commands(self, commands: Commands) -> Judgement:
        backend = ProgramBackend(prepare(commands, self.copy, self.limits), self.copy, self.limits)
        proxy = Proxy(backend, self.limits)
        function = calling(self.task, plain_call(self.task), proxy)
        # A snippet in Python cannot call a solver in another language.
        solver = Solver(function, [proxy], reword=lambda failure: replace(failure, snippet=""))
        return self._run(backend, lambda: solver)

    def _run(self, backend: Backend, fitted: Callable[[], Solver]) -> Judgement:
        """`fitted` gives the solver once the back end has loaded it."""
        self.onlooker.doing("Loading")
        with closing(backend):
            try:
                backend.start()
            except Unusable as unusable:
                return self._judgement(backend, None, unusable.problem)
            solver = fitted()
            onlooker = replace(self.onlooker, clock=partial(cpu_seconds, backend))
            found = self.suite(solver.function, setup=solver.setup, onlooker=onlooker)
            suite = solver.findings(found)
        lacking = backend.transcript.blocked_by
        if lacking and lacking.kind == "missing-package" and not suite.passed:
            # Nobody can tell which of the failures it has caused.
            return self._judgement(backend, None, lacking, solver)
        if problem := solver.problem:
            kept = suite if problem.kind == "gave-up" else None
            return self._judgement(backend, kept, problem, solver)
        if backend.transcript.blocked_by and not solver.has_findings:
            return self._judgement(backend, None, backend.transcript.blocked_by, solver)
        return self._judgement(backend, suite, None, solver)

    def _judgement(
        self,
        backend: Backend,
        suite: SuiteResult | None,
        problem: Problem | None,
        solver: Solver | None = None,
    ) -> Judgement:
        transcript, fitted = backend.transcript, solver.deviations if solver else ()
        return Judgement(
            suite,
            transcript.file,
            problem,
            (*self.copy.notes, *transcript.remarks["note"]),
            (
                *transcript.remarks["deviation"],
                *fitted,
                *(suite.notes if suite is not None else ()),
            ),
            tuple(transcript.remarks["forbidden"]),
            transcript.protections,
            transcript.output,
            solver.unfilled if solver else (),
        )
