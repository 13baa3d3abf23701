"""A loaded submission in the form that a suite calls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from oracles.conventions.model import Call, Caller
from oracles.suites import Aspect, Failure, Harm, SuiteResult, Task

from ..languages.problem import Problem
from ..languages.proxy import Proxy
from . import columns


@dataclass(frozen=True)
class Solver:
    function: Callable[..., Any]
    """It takes the contract's arguments."""
    proxies: Sequence[Proxy]
    """One for each of the task's functions, so that one that hangs costs the others nothing."""
    setup: str = ""
    """The source with which a snippet gets at it."""
    deviations: tuple[str, ...] = ()
    unfilled: tuple[str, ...] = ()
    reword: Callable[[Failure], Failure] = lambda failure: failure
    """Puts a finding into the student's language."""
    is_whole: bool = True
    """Whether every function of the task has been written."""
    stub: str | None = None
    """Why the source shows that the function is not written."""

    @property
    def problem(self) -> Problem | None:
        """Why it is no longer called. It had loaded, so a failure to load again is giving up."""
        problems = [proxy.problem for proxy in self.proxies if proxy.problem]
        missing = [problem for problem in problems if problem.kind == "missing-package"]
        return next(iter(missing or [replace(p, kind="gave-up") for p in problems]), None)

    @property
    def has_findings(self) -> bool:
        """Whether the suite can tell more than that every call failed."""
        return not self.is_whole or any(proxy.returned for proxy in self.proxies)

    def findings(self, suite: SuiteResult) -> SuiteResult:
        # The source alone decides nothing: a decorator may do the work of an empty body.
        unwritten = self.stub and any(result.aspect is Aspect.ANSWER for result in suite.failed)
        reword = self._as_unwritten if unwritten else self.reword
        results = (replace(r, failure=r.failure and reword(r.failure)) for r in suite.results)
        return replace(suite, results=tuple(results))

    def _as_unwritten(self, failure: Failure) -> Failure:
        title = "The solver is not written"
        failure = replace(self.reword(failure), actual=self.stub or "", hint=None)
        return replace(failure, cause=title, title=title, harm=Harm.UNWRITTEN)


def calling(task: Task, call: Call, caller: Caller) -> Callable[..., Any]:
    """The function that makes this call with the contract's arguments."""

    def function(*arguments: Any) -> Any:
        given = map(columns.upright, arguments) if call.vectors == "column" else arguments
        return caller(call, dict(zip(task.parameters, given, strict=True)))

    return function


def plain_call(task: Task) -> Call:
    return Call(task.signature)
