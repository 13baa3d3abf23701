"""Finite differences in a convention of their own: how they are called, and which formula it is."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...conventions import expressions, places
from ...conventions.difference_calls import calls, states_hessian
from ...conventions.errors import BadReturn, Misfit, SolverError, SolverHang
from ...conventions.model import Call, Caller, Convention, Reach, Result
from ...conventions.names import plain
from ...conventions.reading import Answer
from ...conventions.signature import Signature
from ...conventions.watching import Trace, watch
from ..checks.differences import COARSE, Estimate
from ..families.differences import ONE, THREE, TWO, DifferenceCase
from ..model import Task
from ..runner import Runner
from ..tasks.differences import differences_task
from .runner import ending

# An extrapolation in three variables takes a few hundred evaluations.
_BUDGET = 2000
# A function that goes farther than this from x is searching, and not differencing.
_NEARBY = 1.0
# A plain formula for a Hessian takes up to four values for each of its nine entries, and f(x).
_MOST_IN_A_FORMULA = 45
_TRIAL_STEP = 1e-3
_SHAPED = {
    "column": "x.reshape(-1, 1).copy()",
    "row": "x.reshape(1, -1).copy()",
    "list": "x.tolist()",
    "number": "x.item()",
}


def _trace(caller: Caller, call: Call, case: DifferenceCase, h: float) -> Trace:
    given = {"f": case.f, "grad": case.grad, "x": case.x, "h": h, "n": case.n}
    return watch(caller, call, given, case.n, _BUDGET)


def _given(call: Call) -> set[str]:
    """What it is given. The function itself may well be called `grad`."""
    arguments = (given for _, each in expressions.stages(call.source) for given in each)
    return expressions.names(replace(call, source=", ".join(arguments)))


def _value(trace: Trace, place: str) -> Any:
    return places.numeric(places.at(trace.raw, place))


def recognised(
    caller: Caller, signature: Signature, *, stated: str | None = None, call: Call | None = None
) -> Task:
    """The task of its formula, whose solver is a Caller. Raises Misfit."""
    found, reason = [], "It takes no function and point to differentiate at."
    for each in [call] if call else calls(signature):
        try:
            found.append(_read(caller, signature, each, stated))
        except Misfit as misfit:
            reason = misfit.reason
    if not found:
        raise Misfit(reason, next((c.source for c in calls(signature)), None) if not call else None)
    convention, estimate = next((pair for pair in found if _is_near(pair[1])), found[0])
    what = "gradient" if estimate.value.ndim == 1 else "hessian"
    name = stated or f"{_side(signature, estimate)}-{what}"
    names = _given(convention.call)
    n, own_step = convention.reach.variables, "h" not in names
    task = differences_task(name, n=n, own_step=own_step, contract=False)
    return replace(
        task,
        function=expressions.title(convention.call),
        parameters=tuple(name for name in ("f", "grad", "x", "h", "n") if name in names),
        convention=convention,
        runner=DifferencesRunner,
    )


def _is_near(estimate: Estimate) -> bool:
    return estimate.error <= COARSE * estimate.size


def _read(
    caller: Caller, signature: Signature, call: Call, stated: str | None
) -> tuple[Convention, Estimate]:
    """The first form of x that gives a good estimate, or else the first that gives any."""
    in_octave = signature.language == "octave"
    forms = ("flat", "row") if in_octave else ("flat", "column", "list")
    trials = [(case, form) for form in forms for case in (THREE, TWO)]
    trials += [(ONE, "flat" if in_octave else "number")]
    wrong, ended = list[tuple[Convention, Estimate]](), None
    for case, form in trials:
        if wrong and case.n != wrong[0][1].x.size and _returns_any_size(wrong[0][1]):
            continue
        shaped = replace(call, vectors=form)  # type: ignore[arg-type]
        trace = _trace(caller, shaped, case, _TRIAL_STEP)
        if not trace.returned:
            ended = ended or ending(trace)
            if trace.cut or isinstance(trace.error, SolverHang):
                break
            continue
        if any(np.abs(x - case.x).max() > _NEARBY for x in trace.visited):
            raise Misfit("It evaluates f far from x, so it is no finite difference.")
        for place, estimate in _estimates(trace, shaped, case, signature, stated):
            reach = Reach(variables=None if case is THREE else case.n)
            pair = Convention(shaped, Result((place,)), reach=reach), estimate
            if _is_near(estimate) and estimate.moves:
                return pair
            wrong.append(pair)
    # One that evaluates f only at x may be a formula of its own, unless its name says otherwise.
    promised = stated or re.search(r"finite|numer|approx|central|forward", plain(signature.title))
    telling = [pair for pair in wrong if pair[1].moves or (promised and pair[1].visited)]
    if telling and (promised or len(telling[0][1].visited) <= _MOST_IN_A_FORMULA):
        return telling[0]
    outcome = str(ended).rstrip(".") if ended else "returned no estimate of a derivative"
    raise Misfit(f"Called as {expressions.written(call)}, it {outcome}.")


def _returns_any_size(estimate: Estimate) -> bool:
    """If it has moved the last variable too, it is not written for fewer."""
    return any(d[-1] for d in estimate.moves) or not estimate.moves


def _estimates(
    trace: Trace, call: Call, case: DifferenceCase, signature: Signature, stated: str | None
) -> Iterator[tuple[str, Estimate]]:
    """Of a function that returns both, the Hessian comes first only if that is asked for."""
    of_gradient = "grad" in _given(call)
    second = stated.endswith("hessian") if stated else of_gradient or states_hessian(signature)
    shape = (case.n,) * (2 if second else 1)
    parts = range(len(trace.raw)) if isinstance(trace.raw, tuple | list) else ()
    for place in ("r", *(f"r[{i}]" for i in parts if case.n > 1 or call.outputs > 1)):
        value = _value(trace, place)
        if value is not None and value.size == np.prod(shape):
            yield place, Estimate(case, value.reshape(shape), trace.visited, 1, of_gradient)


def _side(signature: Signature, estimate: Estimate) -> str:
    """By its name, or else by whether its points lie symmetrically around x."""
    name = plain(signature.title)
    if re.search(r"forward|backward|fwd", name) and not re.search("centr|center", name):
        return "forward"
    if re.search(r"centr|center", name):
        return "central"
    moves, room = estimate.moves, estimate.step / 100
    symmetric = all(any(np.abs(d + other).max() < room for other in moves) for d in moves)
    # A Hessian from a forward difference of backward ones has such points too, and first order.
    central = replace(estimate, order=2)
    mixed = estimate.value.ndim == 2 and central.limit < estimate.error <= estimate.limit
    return "central" if moves and symmetric and not mixed else "forward"


class DifferencesRunner(Runner):
    """Its solver is a Caller."""

    def __init__(self, task: Task, caller: Caller) -> None:
        super().__init__(task, caller)
        assert task.convention is not None
        self._call, [self._place] = task.convention.call, task.convention.result.x

    def answer(self, case: Any, changes: Mapping[str, float]) -> Answer | SolverError:
        trace = _trace(self._solver, self._call, case, changes.get("h", case.h))
        self.work += 50 + len(trace.log)
        if not trace.returned:
            return ending(trace)
        if (value := _value(trace, self._place)) is None:
            return BadReturn(f"returned no numbers at {self._place}")
        [field] = self.task.fields
        value = value.reshape(case.n, -1) if value.size in (case.n, case.n**2) else value
        visited = tuple(trace.visited)
        return Answer({field: value}, "converged", {field: "r"}, (), (), trace.changed, {}, visited)

    def call_source(self, changes: Mapping[str, float]) -> str:
        call = self._call
        given = {name: repr(value) for name, value in changes.items()}
        given |= {"x": _SHAPED[call.vectors]} if call.vectors != "flat" else {}
        return expressions.substituted(call.source, given) + self._place[1:]

    def program(self, case: Any, replay: str, setup: str) -> str:
        lines = [self.inputs(case)]
        if not _trace(self._solver, self._call, case, case.h).flat:
            name = "grad" if "grad" in self.task.parameters else "f"
            lines.append(f"of_flat = {name}\n{name} = lambda *x: of_flat(np.ravel(x))")
        lines += [
            f"{self.task.function}.__globals__[{own!r}] = {ours}"
            for own, ours in self._call.replaced.items()
        ]
        return "\n\n".join([f"import numpy as np\n{setup}", "\n".join(lines), replay]) + "\n"


def described(task: Task) -> Iterator[tuple[str, str]]:
    assert task.convention is not None
    convention = task.convention
    call, n = convention.call, convention.reach.variables
    facts = [
        call.source,
        *(f"our {o} takes the place of its own {n}" for n, o in call.replaced.items()),
    ]
    facts += [f"x is a {call.vectors}"] * (call.vectors != "flat")
    facts += [
        f"the estimate is {place} of the result r" for place in convention.result.x if place != "r"
    ]
    yield "Call", "; ".join(facts)
    if n:
        yield "Problem", f"{n} variable{'s' * (n > 1)} only"
    if "h" not in task.parameters:
        yield "Steps", "it chooses its own step"
