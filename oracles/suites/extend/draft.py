"""A task while its checks are being written."""

import inspect
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from ...conventions.contracts import CONTRACTS
from ...generators.draw import Draw
from ..model import Aspect, Evidence, Function, Mistake, Pool, Property, Task
from ..runner import Runner
from .calls import Call, parse
from .checking import Solve, evidence, excusing
from .handing import probe
from .mistakes import is_built_in, located
from .several_functions import SeveralRunner
from .slips import require_demands

F = TypeVar("F", bound=Callable[..., Any])
Cases = Any
"""A case, a function that draws one, or a list of them. Built-in tasks may give a `Pool`."""
_NAME = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")


@dataclass(frozen=True)
class Undrawn:
    """Stands for a case whose generator raised an error."""

    mistake: str


@dataclass(frozen=True)
class Draft:
    name: str
    calls: dict[str, Call]
    promise: str = ""
    rows: list[Property] = field(default_factory=list)
    _pools: dict[Any, Pool] = field(default_factory=dict)

    def check(
        self,
        cases: Cases,
        *,
        count: int = 20,
        aspect: str = "answer",
        title: str | None = None,
        of: str | None = None,
    ) -> Callable[[F], F]:
        """Decorates a function of `solve` and a case. Its docstring says what must hold.

        `cases` is a `Case`, a function that makes one from a `draw`, or a list of those. `count`
        cases are drawn. `title` names the bug in a finding. In a task of several functions, `of`
        names the one that is checked.
        """
        if aspect not in set(map(str, Aspect)):
            raise ValueError(f"aspect must be one of {', '.join(Aspect)}, not {aspect!r}")
        pool, checked = self._pool(cases, count), self._function(of)

        def add(function: F) -> F:
            statement = " ".join((inspect.getdoc(function) or "").partition("\n\n")[0].split())
            if not statement:
                raise ValueError(f"{function.__name__} needs a docstring that says what must hold")
            if inspect.isgeneratorfunction(function) or function.__code__.co_argcount != 2:
                raise TypeError(f"{function.__name__} must be a plain function of solve and case")
            if not is_built_in(function.__code__):
                require_demands(function.__code__)

            def check(solve: Solve, case: Any) -> Evidence:
                return evidence(function, solve, case, statement, named)

            # Ours have headings by their names, which say nothing of a teacher's checks.
            unnamed = None if is_built_in(function.__code__) else f"This does not hold: {statement}"
            named, name = title or unnamed, function.__name__.strip("_").replace("_", "-")
            self._add(checked, Property(name, Aspect(aspect), statement, check, pool))
            return function

        return add

    def _add(self, function: str, row: Property) -> None:
        """The check of this row takes a `Solve` in place of the runner."""

        def check(run: Runner, case: Any) -> Evidence:
            if isinstance(case, Undrawn):
                raise Mistake(case.mistake)
            return excusing(run, case, row.check(Solve(run, self.calls, function, case), case))

        prefix = f"{function}." * (len(self.calls) > 1)
        self.include(replace(row, name=prefix + row.name, check=check))

    def include(self, *rows: Property) -> None:
        """For the built-in tasks: properties that a family of tasks shares."""
        for row in rows:
            if any(row.name == other.name for other in self.rows):
                raise ValueError(f"{self.name} has two checks named {row.name}")
            self.rows.append(row)

    def build(self) -> Task:
        """The finished task, as `run_suite` takes it."""
        first, *others = self.calls.values()
        task = Task(
            self.name,
            first.function,
            first.parameters,
            first.fields,
            self.promise,
            tuple(self.rows),
            convention=CONTRACTS.get(self.name),
            calls=tuple(map(str, self.calls.values())),
            verbatim=tuple((c.function, name) for c in self.calls.values() for name in c.types),
            probe=probe,
        )
        if not others:
            return task
        functions = tuple(
            Function(call.function, ", ".join(call.parameters), ", ".join(call.fields), "")
            for call in self.calls.values()
        )
        entry = self.name.replace("-", "_")
        return replace(
            task, function=entry, parameters=(), functions=functions, runner=SeveralRunner
        )

    def _function(self, of: str | None) -> str:
        if of is None and len(self.calls) == 1:
            return next(iter(self.calls))
        if of not in self.calls:
            raise ValueError(f"of= must name the function to check: {' or '.join(self.calls)}")
        return of

    def _pool(self, cases: Cases, count: int) -> Pool:
        """Checks that are given the same cases share them, and so the solver's runs."""
        if isinstance(cases, Pool):
            return cases
        given: Sequence[Any] = cases if isinstance(cases, list | tuple) else [cases]
        examples, makers = [c for c in given if not callable(c)], [c for c in given if callable(c)]
        if not examples and not (makers and count > 0):
            raise ValueError("a check needs at least one case")
        if any(isinstance(case, dict | list | tuple | str | int | float) for case in examples):
            raise TypeError("each case must be a Case(...), or a function that draws one")
        for maker in makers:
            try:
                inspect.signature(maker).bind(None)
            except TypeError:
                raise TypeError(
                    "check needs its cases, as in @task.check(cases), and a function "
                    "that makes a case takes `draw` alone"
                ) from None
        # The name seeds the cases, so they stay the same when other checks come or go.
        name = "+".join(getattr(maker, "func", maker).__name__ for maker in makers)
        pool = Pool(name, examples, _drawing(makers) if makers else None, count)
        return self._pools.setdefault((*map(id, given), count), pool)


def _drawing(makers: Sequence[Callable[[Draw], Any]]) -> Callable[[Draw], Any]:
    def generate(draw: Draw) -> Any:
        maker = draw.choice(makers)
        code = getattr(maker, "func", maker).__code__
        try:
            if (case := maker(draw)) is None or isinstance(case, dict | list | tuple):
                raise TypeError(f"{code.co_name} must return a Case(...)")
        except Exception as error:
            # Hypothesis steers its search with exceptions of its own.
            if is_built_in(code) or type(error).__module__.startswith("hypothesis"):
                raise
            return Undrawn(located(error, code.co_filename, code.co_firstlineno))
        return case

    return generate


def new_task(name: str, *calls: str, promise: str) -> Draft:
    """A task of one function or several, each written as `f(a, b) -> x[n], status`.

    A bare field is one number, and `k: int`, `ok: bool` or `kind: str` one value of that type. An
    array has its sizes in brackets, which may use the case's attributes or be left open: `x[n]`,
    `y[len(b)]`, `path[:, n]`. `promise` tells students what to compute.
    """
    if not _NAME.fullmatch(name):
        raise ValueError(f"a task's name is small letters and hyphens, as in my-task, not {name!r}")
    if not calls:
        raise TypeError(f"{name} needs a call, such as 'solve(A, b) -> x[n]'")
    return Draft(name, {call.function: call for call in map(parse, calls)}, promise)
