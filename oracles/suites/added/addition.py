"""What a teacher adds to a task. It is fitted to the task's contract, or to a handout, later."""

import re
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

from ...certificates.derivatives import check_gradient, check_hessian
from ...conventions import expressions
from ...conventions.errors import SolverError
from ...conventions.subject import unloaded
from ...generators.draw import Draw
from ..engine import cases
from ..extend import Case, Draft, Solve
from ..extend.calls import Call, parse
from ..extend.checking import excusing
from ..extend.draft import Undrawn
from ..extend.mistakes import located
from ..model import Aspect, Bug, Evidence, Fault, Mistake, Pool, Property, Task
from ..own.runner import OwnRunner
from ..runner import Runner
from ..table import get_task
from .posing import posed

_SIZES = {"x": "n", "y": "len(b)", "hess_inv": "n, n", "point": "3"}
# These are given to a solver in another convention without being part of a problem.
_DERIVED = {"fg", "fgh", "oracle", "tol", "max_iter", "memory"}


@dataclass(frozen=True)
class Addition(Draft):
    problems: list[str] = field(default_factory=list)
    """The names of the rows that are problems, which any right solver must pass."""

    def problem(self, name: str, /, *, of: str | None = None, **data: Any) -> None:
        """One more problem that a solver must solve, given by the arguments of the task's call.

        It is judged as the task's own plainest problems are. `tol` and `max_iter` may be left out.
        """
        if not isinstance(name, str) or not re.fullmatch(r"\w[\w-]*", name):
            raise ValueError(f"a problem's name is one word, as in my-problem, not {name!r}")
        case, function = Case(**data), self._function(of)
        caller = traceback.extract_stack(limit=2)[0]
        place = caller.filename, caller.lineno
        _require_one_argument(case)
        _require_derivatives(case)
        _Fit(get_task(self.name), self.calls[function]).posed(case)

        def check(solve: _Posing, case: Case) -> Evidence:
            try:
                for found in solve.fit.plainest.check(solve.run, solve.fit.posed(case)):
                    yield _titled(found, name) if isinstance(found, Fault) else found
            except SolverError:
                raise
            except Exception as error:
                # Our check is sound on our own problems, so the data are at fault.
                cause = ValueError(f"the problem {name} cannot be judged, for {error!r}")
                raise Mistake(located(cause, *place)) from error

        statement = f"It solves the problem {name}."
        self._add(function, Property(name, Aspect.ANSWER, statement, check, Pool(name, [case])))
        self.problems.append(self.rows[-1].name)

    def _add(self, function: str, row: Property) -> None:
        task = get_task(self.name)
        name = f"{function}." * bool(task.functions) + row.name
        if any(name == own.name for own in task.properties):
            raise ValueError(f"{self.name} has a check named {name} already; choose another name")
        self.include(replace(row, name=name))

    def fitted(self, task: Task, row: Property) -> Property:
        """One of the rows, for the task as its contract or some convention has it."""
        function = row.name.rpartition(".")[0] or next(iter(self.calls))
        if any(row.name == own.name for own in task.properties):
            raise ValueError(f"{self.name} has a check named {row.name} already")
        fit = _Fit(task, self.calls[function])

        def check(run: Runner, problem: Any) -> Evidence:
            if isinstance(problem, Undrawn):
                raise Mistake(problem.mistake)
            case = fit.origins[id(problem)]
            return excusing(run, case, row.check(_Posing(run, fit), case))

        pool = replace(row.pool, examples=list(map(fit.posed, row.pool.examples)))
        if row.pool.generate:
            pool = replace(pool, generate=partial(fit.drawn, row.pool.generate, row.name))
        return replace(row, check=check, pool=pool)


class _Fit:
    """Turns the teacher's cases into those of one function of one task."""

    def __init__(self, task: Task, call: Call) -> None:
        self.task, self.origins = task, dict[int, Case]()
        self.is_own = isinstance(task.runner, type) and issubclass(task.runner, OwnRunner)
        answers = (p for p in task.properties if p.aspect is Aspect.ANSWER)
        self.plainest = next(p for p in answers if p.name.rpartition(".")[0] in ("", call.function))
        self._example = cases(self.plainest.pool, 0)[0]
        self.posed = cache(self._posed)
        # Of another convention's result, only the point or the interval and the status are read.
        first = "x" if self.is_own and call.fields[0] == "point" else call.fields[0]
        shapes = {first: call.shapes[call.fields[0]]} | dict(list(call.shapes.items())[1:])
        kept = {n: s for n, s in shapes.items() if n in (first, "b", "status") or not self.is_own}
        self.call = replace(call, shapes=kept)

    def _posed(self, case: Case) -> Any:
        _require_one_argument(case)
        problem = posed(self._example, case)
        if self.is_own and (convention := self.task.convention):
            wanted = expressions.names(convention.call) & expressions.OURS - _DERIVED
            if lacking := wanted - unloaded(convention).given(problem).keys():
                raise TypeError(f"the solver takes {min(lacking)}, which a case does not have")
        elif not self.task.is_template:
            self.call.require(problem)
        self.origins[id(problem)] = case
        return problem

    def drawn(self, generate: Callable[[Draw], Any], name: str, draw: Draw) -> Any:
        case = generate(draw)
        try:
            return case if isinstance(case, Undrawn) else self.posed(case)
        except (ValueError, TypeError) as error:
            return Undrawn(f"a drawn case of {name}: {error}")


class _Posing(Solve):
    def __init__(self, run: Runner, fit: _Fit) -> None:
        super().__init__(run, {fit.call.function: fit.call}, fit.call.function)
        self.fit = fit

    def _posed(self, call: Call, case: Any, changes: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        """Other data make another problem, while a setting is a change to the call."""
        data = {
            name: v for name, v in changes.items() if name in vars(case) and hasattr(v, "shape")
        }
        problem = self.fit.posed(Case(**vars(case) | data) if data else case)
        given = vars(case) | changes
        # A setting of which the task's cases know nothing, such as a handout's tol.
        extra = [n for n in call.parameters if n in given and not hasattr(problem, n)]
        extra += [n for n in ("tol", "max_iter") if n in given and self.fit.is_own]
        settings = {n: given[n] for n in (*extra, *changes) if n not in data}
        return problem, {n: v for n, v in settings.items() if not hasattr(v, "shape")}


def existing_task(name: str) -> Addition:
    """One of optcheck's tasks, to which problems and checks can be added."""
    task = get_task(name)
    calls = {call.function: call for call in _calls(task)}
    if not calls:
        raise ValueError(f"nothing can be added to {name}; write a task of your own with new_task")
    return Addition(name, calls)


def _calls(task: Task) -> Iterator[Call]:
    if task.calls and not task.runner:
        yield from map(parse, task.calls)
    elif task.is_template:
        for function in task.functions:
            if any(p.name == f"{function.name}.solves" for p in task.properties):
                options = re.findall(r"(\w+)=", function.parameters.replace("tolerance", "tol"))
                yield Call(function.name, tuple(options), {"x": "n", "status": ""})
    elif not task.runner:
        is_number = "a" in task.parameters
        sizes = {name: "" if is_number else _SIZES.get(name, "") for name in task.fields}
        yield Call(task.function, task.parameters, sizes)


def _require_one_argument(case: Case) -> None:
    for name in ("f", "grad", "hess"):
        if len(taken := getattr(getattr(case, name, None), "required", ())) > 1:
            raise TypeError(f"{name} must take one argument, the point, but it takes {len(taken)}")


def _require_derivatives(case: Case) -> None:
    """A slip in the teacher's gradient would fail every right solver."""
    x0 = getattr(case, "x0", getattr(case, "x", None))
    for lower, name, check in (("f", "grad", check_gradient), ("grad", "hess", check_hessian)):
        if x0 is not None and hasattr(case, lower) and hasattr(case, name):
            # A term that vanishes at a round start shows beside it.
            for x in (x0, x0 + 0.01 * (1 + abs(x0)) / range(2, 2 + len(x0))):
                if (verdict := check(getattr(case, lower), getattr(case, name), x)).failed:
                    worst = next(measure for measure in verdict.measures if measure.failed)
                    raise ValueError(f"{name} is not the derivative of {lower} at {x}: {worst}")


def _titled(fault: Fault, name: str) -> Fault:
    bug = fault.bug
    unnamed = Bug(f"It does not solve the problem {name}", bug.hint, bug.harm, is_symptom=True)
    return fault if bug.title else replace(fault, hint=unnamed)
