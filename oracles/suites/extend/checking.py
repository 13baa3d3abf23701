"""Running a check that is written as a plain function of `solve` and a case."""

import copy
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ...conventions.errors import SolverError
from ...conventions.reading import Answer
from ...verdict import Measure, Verdict
from .. import snippet
from ..model import Bug, Evidence, Fault, Hint, Mistake, holds
from ..runner import Runner
from .calls import Call
from .case import Case, changed
from .fields import absent, field_of, is_numeric, is_still, shown
from .functions import Written
from .mistakes import is_built_in, located
from .slips import RETURNED

_NOT_FINITE = Bug(
    "It returns NaN or infinity",
    "It may divide 0 by 0, or take the root of a negative number, on this input.",
    is_symptom=True,
)
_measures: ContextVar[list[Measure]] = ContextVar("measures")
_spoilt: WeakKeyDictionary[Runner, dict[int, str]] = WeakKeyDictionary()


class _Unmet(BaseException):
    """Ends a check at its first fault. The check's own `except Exception` lets it through."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def expect(
    condition: Any,
    expected: str = "",
    actual: str = "",
    *,
    hint: Hint = None,
    replay: str = "",
) -> None:
    """Fail the solver on this case unless the condition holds.

    The condition is true or false, or a `Measure` or `Verdict` of `oracles`, which may also be
    inconclusive. The student reads `expected`, `actual` and `hint`; the first two default to the
    check's statement and to what was returned. `replay` is Python that shows the failure, and may
    use the arguments and call the function. The default one fails while the answer stays the same.
    """
    expected, actual = (
        text if isinstance(text, str) else f"{text}." for text in (expected, actual)
    )
    if not (isinstance(hint, str | Bug | None) and isinstance(replay, str)):
        raise TypeError("the hint and the replay of expect must be text")
    if isinstance(condition, Verdict | Measure):
        measures = condition.measures if isinstance(condition, Verdict) else (condition,)
    elif isinstance(condition, bool | np.bool_):
        measures = (holds(expected or "holds") if condition else Measure("holds", 1, 0),)
    else:
        hint = "use .all() on it" if np.ndim(condition) else "compare it with something"
        raise TypeError(f"expect needs True or False, not {condition!r}; {hint}")
    if failed := [measure for measure in measures if measure.failed]:
        told = "" if isinstance(condition, bool | np.bool_) else f"{failed[0]}."
        raise _Unmet(Fault(expected, actual or told, replay, hint))
    if (seen := _measures.get(None)) is not None:
        seen += measures


class Solve:
    """`solve(case)` is what the solver returns. `solve(case, max_iter=3)` changes an argument.

    One field comes as it is, and several as attributes, such as `.x` and `.status`. Each has the
    shape that the task states, and is finite unless the status admits a failure: a solver that
    returns anything else has failed, and the check goes no further.
    """

    def __init__(
        self, run: Runner, calls: Mapping[str, Call], function: str, case: Any = None
    ) -> None:
        """`case` is the one that is being checked, whose inputs a finding shows."""
        self.run = run
        """For the built-in tasks, which share checks that are written for a runner."""
        self._calls, self._function, self._case = calls, function, case
        self._last: tuple[dict[str, Any], Answer, dict[str, Any]] | None = None

    def __call__(self, case: Any, /, **changes: Any) -> Any:
        """In a task of several functions, `function=` names another than the check's own."""
        call = self._calls[changes.pop("function", self._function)]
        if unknown := changes.keys() - set(call.parameters):
            raise TypeError(f"{call.function} has no parameter {min(unknown)}")
        changes = {n: np.array(v, float) if isinstance(v, list) else v for n, v in changes.items()}
        sized = None
        if isinstance(case, Case) and isinstance(self._case, Case):
            call.require(sized := changed(case, changes))
            case, changes = self._case, _differences(call, self._case, sized)
        posed, changes = self._posed(call, case, changes)
        answer, sized = self._answer(posed, changes), sized or posed
        names = [name for name in call.fields if name != "status"]
        # The contracts ask for no numbers where there is no answer, as on an infeasible problem.
        needed = names if answer.converged and call.fields != ("point",) else []
        given = {n for n, v in (*answer.values.items(), *answer.details.items()) if v is not None}
        values = {n: field_of(answer, call, n, sized) for n in names if n in needed or n in given}
        self._last = changes, answer, values
        if answer.status in ("converged", "") and not all(
            np.isfinite(value).all() for value in values.values() if is_numeric(value)
        ):
            raise _Unmet(Fault("Finite numbers.", "", "", _NOT_FINITE))
        if len(call.fields) == 1:
            return copy.copy(values.get(call.fields[0]))
        known = values | {"status": answer.status}
        return _Result(
            **{
                n: copy.copy(known[n]) if n in known else absent(call, n, sized)
                for n in call.fields
            }
        )

    def _answer(self, case: Any, changes: dict[str, Any]) -> Answer:
        try:
            return self.run(case, **changes)
        finally:
            # A function that the check itself has made is no more the solver's than a case's is.
            for value in changes.values():
                if isinstance(value, Written) and value.errors:
                    raise Mistake(value.errors[0])

    def _posed(self, call: Call, case: Any, changes: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
        """The case and the changes as the runner takes them."""
        call.require(case, *changes)
        return case, changes | ({"function": call.function} if len(self._calls) > 1 else {})

    @property
    def was_called(self) -> bool:
        return self._last is not None

    def completed(self, fault: Fault, statement: str, title: str | None) -> Fault:
        """With the defaults for all that the check left unsaid."""
        assert self._last is not None
        changes, answer, values = self._last
        returned = [f"{name} = {shown(value)}" for name, value in values.items()]
        # A runner that cannot say how a field is read writes a `solve` that reads it.
        access = answer.access if answer.access.keys() >= values.keys() else {}
        call = self.run.call_source(changes) if access else f"solve({snippet.keywords(changes)})"
        same = [is_still(access.get(name, f"r.{name}"), value) for name, value in values.items()]
        if "status" in access and answer.has_status:
            returned.append(f"the status {answer.status!r}")
            same.append(f"({access['status']}) == {answer.status!r}")
        expected = fault.expected or statement
        replay = (
            f"r = {call}\nunchanged = {' and '.join(same) or 'r is None'}\n"
            "assert not unchanged, f'It still gives the wrong result {r}.'"
        )
        others = {name: value for name, value in changes.items() if name != "function"}
        for formula in (v for v in others.values() if isinstance(v, Written) and v.constants):
            replay = f"{snippet.assignments(formula.constants)}\n{replay}"
        actual = snippet.with_changes(others, f"it returned {' and '.join(returned) or None}.")
        bug = fault.hint if isinstance(fault.hint, Bug) else Bug(title or "", fault.hint)
        return Fault(expected, fault.actual or actual, fault.replay or replay, bug)


class _Result(SimpleNamespace):
    """Several fields, which may also be unpacked: `x, status = solve(case)`."""

    def __iter__(self) -> Iterator[Any]:
        return iter(vars(self).values())


def _differences(call: Call, old: Case, asked: Case) -> dict[str, Any]:
    """A case that the check has made, as changes to the one that its finding will show."""

    def same(a: Any, b: Any) -> bool:
        return a is b or (not callable(a) and type(a) is type(b) and np.array_equal(a, b))

    new = {name: getattr(asked, name) for name in call.parameters}
    return {n: v for n, v in new.items() if not hasattr(old, n) or not same(v, getattr(old, n))}


def evidence(
    function: Callable[..., Any], solve: Solve, case: Any, statement: str, title: str | None
) -> Evidence:
    """What the function finds on one case. An error of its own is a Mistake, and no fault."""
    code, measures, fault = function.__code__, list[Measure](), None
    place = code.co_filename, code.co_firstlineno
    token = _measures.set(measures)
    try:
        if function(solve, case) is not None:
            raise TypeError(RETURNED)
    except _Unmet as unmet:
        fault = unmet.fault
    except (SolverError, Mistake):
        raise
    except (Exception, SystemExit) as error:
        if is_built_in(code):
            raise
        if not (isinstance(error, AssertionError) and solve.was_called):
            raise Mistake(located(error, *place)) from error
        fault = Fault("", " ".join(str(error).split()), "")
    finally:
        _measures.reset(token)
    if fault and not solve.was_called:
        raise Mistake(located(ValueError("the check fails before it calls solve"), *place))
    if fault:
        yield solve.completed(fault, statement, title)
    elif solve.was_called:
        yield from measures or ([] if is_built_in(code) else [holds(statement)])


def excusing(run: Runner, case: Any, found: Evidence) -> Evidence:
    """A solver that fails after the case's own f has raised an error is not to blame."""
    formulas = [value for value in vars(case).values() if isinstance(value, Written)]
    for formula in formulas:
        formula.errors.clear()

    def blame() -> None:
        # The runner remembers the failed call, so the next check on this case raises nothing anew.
        spoilt = _spoilt.setdefault(run, {})
        for error in (error for formula in formulas for error in formula.errors):
            spoilt.setdefault(id(case), error)
        if id(case) in spoilt:
            raise Mistake(spoilt[id(case)])

    try:
        for each in found:
            if isinstance(each, Fault):
                blame()
            yield each
    except SolverError:
        blame()
        raise
