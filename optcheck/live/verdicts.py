"""Judging an unpacked solver as the command would: on its own terms, or against a contract."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from oracles.conventions import expressions, methods
from oracles.conventions.errors import SolverHang
from oracles.conventions.model import Call
from oracles.conventions.signature import Signature
from oracles.suites import Aspect, Failure, PropertyResult, SuiteResult, Task, get_task, run_suite

from ..extension import read_extension
from ..isolation import Limits
from ..isolation.launch import scratch_space
from ..judging import derivatives
from ..judging.by_contract import Trial
from ..judging.candidates import Examined, Wish, tiers, unjudged
from ..judging.contract_form import explained_by
from ..judging.own_terms import judged
from ..languages.copying import Copy
from ..languages.functions import Loaded
from ..languages.problem import Problem, Unusable
from ..languages.proxy import NOT_RUN
from ..languages.python.choosing import RUN_METHODS
from ..languages.python.request import Request
from ..languages.python.template import OTHER_NAMES
from ..phrases import listed
from .backend import LiveBackend
from .check_request import MODULE, PARCEL, WORK, CheckRequest
from .wording import call_of_check, placeholder

_ENDLESS = (
    "A loop may have no way out: its test may look at a variable that the loop never changes, or a "
    "bare `except:` may swallow the error that would end it. If it is only slow, allow more "
    "with seconds=10."
)


class Refused(Exception):
    """The arguments of `check` cannot be used."""


def verdict(asked: CheckRequest, folder: Path) -> Examined:
    """`folder` holds the parcel. Raises Refused."""
    try:
        added = read_extension(Path(asked.extension)) if asked.extension else None
        task = None if asked.task is None else (added.task if added else get_task)(asked.task)
    except ValueError as error:
        raise Refused(str(error)) from None
    try:
        call = None if asked.call is None else expressions.parsed(asked.call)
    except ValueError as error:
        raise Refused(f"call={asked.call!r} cannot be used: {error}.") from None
    by_contract = task is not None and not asked.own_terms and call is None
    if added and not task:
        raise Refused("With an extension, name the task too.")
    if task and not by_contract and (task.functions or (added and added.defines(task.name))):
        raise Refused(f"{task.name} is a contract. Leave it out to judge on own terms.")
    is_several = MODULE in asked.setup or len(asked.setup) > 1
    if is_several and asked.task == derivatives.WRITTEN and MODULE not in asked.setup:
        by_contract = False  # The contract's call is that of one function.
    elif is_several and not (task and task.functions):
        raise Refused(
            "Give one function. A module or a list is for the tasks of the course template, "
            'such as task="course-descent". A list [f, grad] is for task="derivatives".'
        )
    # The solver's data are in memory twice while they are being unpickled.
    room = Limits().memory_mb + 2 * ((folder / PARCEL).stat().st_size >> 20)
    total = Limits().submission_seconds * max(1, asked.seconds / Limits().case_seconds)
    judging = _Judging(asked, folder, Limits(asked.seconds, total, room))
    if task and by_contract:
        return judging.by_contract(task)
    wish = Wish(asked.task, None, call, asked.seed, tuple(asked.only))
    return judging.on_own_terms(replace(wish, extend=added.added_to if added else None))


@dataclass(frozen=True)
class _Judging:
    asked: CheckRequest
    folder: Path
    limits: Limits

    def on_own_terms(self, wish: Wish) -> Examined:
        with self._loaded() as backend:
            if isinstance(backend, Problem):
                return Examined(unjudged(None, backend))
            signatures = tuple(function.signature for function in backend.found.functions)
            everything = Loaded(backend, self.limits, signatures, placeholder)
            # A class that solves may well have its own f and gradient among its methods.
            is_solver = wish.task is None and any(map(derivatives.seems_a_solver, signatures))
            if not is_solver and (found := derivatives.in_notebook(everything, WORK, wish)):
                return found
            signature = _chosen(signatures, wish, self.asked.title)
            loaded = Loaded(backend, self.limits, (signature,), placeholder)
            examined = judged(loaded, signature, WORK, wish, ())
            if backend.hang and (backend.always_hangs or _only_hangs(examined)):
                return _endless(examined, *backend.hang, wish.seed)
            return examined

    def by_contract(self, task: Task) -> Examined:
        asked, only = self.asked, self._properties(task)
        wanted = tuple(function.signature for function in task.functions) or (task.signature,)
        method = self._method(task) if asked.is_class else None
        with self._copy() as copy:
            suite = partial(run_suite, task, seed=asked.seed, only=only)
            request = Request(str(copy.folder), (), None, wanted, method, fields=task.fields)
            request = replace(request, together=bool(task.functions))
            judgement = Trial(task, copy, self.limits, suite, LiveBackend).in_python(
                request, asked.seed
            )
        if not judgement.problem and (judgement.unfilled or not asked.only):
            pointer = call_of_check(asked, task.name, own_terms=True)
            judgement = explained_by(
                lambda seed: self.on_own_terms(Wish(task.name, seed=seed)), task, judgement, pointer
            )
        return Examined(judgement, task=task)

    def _method(self, task: Task) -> str | None:
        """Of a class, the method that solves."""
        with self._loaded() as backend:
            if isinstance(backend, Problem):
                return None
            signatures = tuple(function.signature for function in backend.found.functions)
            return _chosen(signatures, Wish(task.name), self.asked.title).method

    def _properties(self, task: Task) -> list[str]:
        """Of the course template, only the functions that were given are judged."""
        names, given = [prop.name for prop in task.properties], self.asked.setup
        if unknown := [name for name in self.asked.only if name not in names]:
            raise Refused(f"{task.name} has no property {unknown[0]!r}. It has {', '.join(names)}.")
        if task.functions and MODULE not in given:
            functions = [function.name for function in task.functions]
            usual = {other: name for name in functions for other in OTHER_NAMES.get(name, ())}
            if (named := {usual.get(name, name) for name in given}) - set(functions):
                raise Refused(
                    f"{task.name} is for functions with the names {listed(functions)}, "
                    f"and not for {self.asked.title}."
                )
            names = [name for name in names if name.partition(".")[0] not in {*functions} - named]
        return self.asked.only or names

    @contextmanager
    def _copy(self) -> Iterator[Copy]:
        with scratch_space() as scratch:
            yield Copy(shutil.copytree(self.folder, scratch / WORK), (), (), ())

    @contextmanager
    def _loaded(self) -> Iterator[LiveBackend | Problem]:
        with self._copy() as copy:
            request = Request(str(copy.folder), ())
            with closing(LiveBackend(request, copy, self.limits)) as backend:
                try:
                    backend.start()
                except Unusable as unusable:
                    yield unusable.problem
                else:
                    yield backend


def _chosen(signatures: tuple[Signature, ...], wish: Wish, title: str) -> Signature:
    """Only a class offers a choice."""
    if len(signatures) == 1:
        return signatures[0]
    chosen = next(filter(None, (list(filter(tier, signatures)) for tier in tiers(wish))), [])
    # A method that the solver calls, such as its line search, may have a loop too.
    chosen = [s for s in chosen if methods.named(s.method) or s.method in RUN_METHODS] or chosen
    if len(chosen) == 1:
        return chosen[0]
    names = [str(signature.method) for signature in chosen or signatures]
    if not names:
        raise Refused(f"The class {title} has no method to call.")
    raise Refused(
        f"It is not clear which method of {title} is the solver: it has {listed(names)}. "
        f'Give its call, as in call="{title}(f, grad).{names[-1]}(x0, tol)".'
    )


def _only_hangs(examined: Examined) -> bool:
    """Whether all that is known of the solver is that it does not return."""
    suite, problem = examined.judgement.suite, examined.judgement.problem
    if suite is None:
        return problem is not None and problem.kind == "gave-up"
    failures = [result.failure.actual for result in suite.failed if result.failure]
    return bool(failures) and all(NOT_RUN in actual for actual in failures)


def _endless(examined: Examined, call: Call, hang: SolverHang, seed: int) -> Examined:
    actual = f"Called as {expressions.written(call)} on an easy problem, it {hang}."
    failure = Failure(
        "",
        "The call returns.",
        actual,
        _ENDLESS,
        hang.lines,
        "",
        _ENDLESS,
        title="It does not come to an end",
    )
    result = PropertyResult("returns", Aspect.ANSWER, "It comes to an end.", 0, 1, 0, None, failure)
    suite = SuiteResult(examined.task.name if examined.task else "", seed, (result,))
    judgement = replace(examined.judgement, suite=suite, problem=None)
    return replace(examined, judgement=judgement, task=None)
