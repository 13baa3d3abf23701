"""Checking a function of the template by short scripts, for those that are no solvers.

A student's oracle is an object in their own process. So a check sends a few lines of Python there,
and gets back the value of the last. The same lines, with an assertion, are the finding's snippet.

    ask(run, case, "oracle = create_log_reg_oracle(A, b, regcoef)", "oracle.grad(x)")
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._arrays import Array
from ...conventions.errors import BadReturn, SolverError, Unwritten
from ...conventions.reading import Answer, numbers
from ...conventions.template import require_written
from ...verdict import Measure
from .. import no_answer, snippet
from ..checks.stop_rule import just_above
from ..model import Aspect, Bug, Evidence, Fault, Function, Hint, Property, Task, holds
from ..runner import Runner
from ..snippet import show, source

# A right formula is exact to rounding, or nearly so if it guards a logarithm or a divisor.
_ACCURACY = 1e-7
_CHANGES = Bug(
    "It changes the caller's arrays", "An array may be updated in place. Work on a copy."
)


@dataclass(frozen=True, eq=False)
class Given:
    """A case: the names that its scripts may use."""

    values: Mapping[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


def script_task(
    name: str, promise: str, functions: tuple[Function, ...], properties: Iterable[Property]
) -> Task:
    entry = name.replace("-", "_")
    task = Task(name, entry, (), ("value",), promise, (*properties,), functions, runner=_Scripts)
    return replace(task, is_template=True)


def ask(run: Runner, case: Given, *lines: str) -> Array:
    """The value of the last line, which is an expression."""
    return np.asarray(run(case, script=lines).values["value"])


def is_true(run: Runner, case: Given, *lines: str) -> bool:
    return bool(ask(run, case, *lines[:-1], f"int({lines[-1]})").any())


def agrees(
    run: Runner,
    case: Given,
    lines: tuple[str, ...],
    wanted: Any,
    blame: Callable[[Array], Hint] = lambda value: None,
    *,
    limit: Any = None,
) -> Evidence:
    """The script's value is the wanted one, within a limit for all entries or for each.

    `blame` names the mistake behind another value.
    """
    value, wanted = ask(run, case, *lines), np.asarray(wanted, float)
    size, program = abs(wanted).max(), _as_program(lines)
    limit = np.vectorize(just_above)(_ACCURACY * (1 + size) if limit is None else limit)
    is_rough = bool(limit.max() > 1e-4 * size > 0)
    earlier = [line for line in program.splitlines()[:-1] if not re.match(r"\w+ = |import ", line)]
    expected = f"After {'; '.join(earlier)}: " * bool(earlier) + f"{lines[-1]} = {show(wanted)}"
    expected += f", to within {show(limit)}." if is_rough else "."
    if value.squeeze().shape != (shape := wanted.squeeze().shape):
        yield Fault(
            expected,
            f"It is {show(value)}, with the shape {value.shape}.",
            f"{program}\nassert np.squeeze(value).shape == {shape}, np.shape(value)",
            "An array of the wrong shape often comes from * where @ is meant, or a missing sum.",
        )
        return
    value = value.reshape(wanted.shape)
    measure = Measure("error over its limit", float((abs(value - wanted) / limit).max()), 1)
    if measure.failed:
        yield Fault(
            expected,
            f"It is {show(value)}.",
            f"{program}\nwanted = {source(wanted[()], len('wanted = '))}\n"
            f"assert np.allclose(value, wanted, rtol=0, atol={source(limit[()])}), value",
            blame(value),
        )
    yield measure


def fitting(
    title: str, mistakes: Mapping[str, Any], otherwise: str, rtol: float = 1e-4
) -> Callable[[Array], Bug]:
    """Blames the first of the mistakes, given as hints, that leads to the student's value."""

    def blame(value: Array) -> Bug:
        found = (hint for hint, wrong in mistakes.items() if np.allclose(value, wrong, rtol, 1e-7))
        return Bug(title, next(found, otherwise))

    return blame


def leaves_unchanged(run: Runner, case: Given, lines: tuple[str, ...], *names: str) -> Evidence:
    """Adding a step in place and taking it away again leaves a trace, which is no change."""
    for name in names:
        yield from agrees(run, case, (*lines, name), case[name], lambda _: _CHANGES, limit=1e-12)


def is_plain(run: Runner, case: Given, lines: tuple[str, ...], shape: tuple[int, ...]) -> Evidence:
    """The value is a number, or a dense array of exactly this shape."""
    kind = "isinstance(value, np.ndarray)" if shape else "not hasattr(value, 'toarray')"
    test = f"{kind} and np.shape(value) == {shape}"
    if not is_true(run, case, _as_program(lines), test):
        own, is_sparse = ask(run, case, *lines).shape, run(case, script=lines).details["is_sparse"]
        other = "It is a sparse matrix." if is_sparse else "It is no numpy array."
        yield Fault(
            f"{lines[-1]} is " + (f"a numpy array of the shape {shape}." if shape else "a number."),
            other if own == shape else f"It has the shape {own}.",
            f"{_as_program(lines)}\nassert {test}, repr(value)",
            Bug(
                "A result has the wrong type or shape",
                "Products with a sparse matrix may be sparse, or of the type np.matrix.",
            ),
        )
    yield holds("the template's types")


def named(subject: str, first: Property, *others: Property) -> tuple[Property, ...]:
    """The properties of one function or method, as `subject.property`.

    The others are tried only if the first holds on its first case. That a wrong formula is cheap,
    or leaves its arguments alone, earns nothing.
    """

    def after_first(prop: Property) -> Property:
        def check(run: Runner, case: Given) -> Evidence:
            try:
                if any(isinstance(e, Fault) for e in first.check(run, first.pool.examples[0])):
                    return
            except SolverError:
                return
            yield from prop.check(run, case)

        return replace(prop, check=check)

    return tuple(replace(p, name=f"{subject}.{p.name}") for p in (first, *map(after_first, others)))


def _as_program(lines: tuple[str, ...]) -> str:
    return "\n".join([*lines[:-1], f"value = {lines[-1]}"])


class _Scripts(Runner):
    def answer(self, case: Any, changes: Mapping[str, Any]) -> Answer | SolverError:
        lines = changes["script"]
        script = f"{self.inputs(case)}\n{_as_program(lines)}"
        function = next(f.name for f in self.task.functions if f"{f.name}(" in script)
        called = re.findall(r"(?:oracle\.|^)(\w+)\(", lines[-1])
        subject = called[-1] if called else function

        def read(raw: Any) -> Answer:
            require_written(raw, function)
            if not (isinstance(raw, tuple) and len(raw) == 2):
                raise BadReturn("returned something that cannot be read")
            if (value := numbers(lines[-1], raw[0])) is None:
                raise Unwritten(subject, f"{lines[-1]} returns None.")
            return Answer({"value": value}, "converged", {}, details={"is_sparse": raw[1] is True})

        result = self.attempt(case, {"function": function, "script": script}, read)
        absent = rf"raised (NotImplementedError|AttributeError: .* no attribute '{subject}')"
        if isinstance(result, SolverError) and re.match(absent, result.summary):
            return Unwritten(subject, f"{lines[-1]} {result.summary.removesuffix(': ')}")
        return result

    def explain(self, case: Any, error: SolverError, aspect: Aspect) -> Fault:
        lines: Any = self.last_changes["script"]
        fault = no_answer.explain(self.task, case, error, {}, "", "the template's parameters")
        replay = f"{_as_program(lines)}\nassert value is not None"
        if isinstance(error, Unwritten):
            return replace(fault, expected=f"A value of {lines[-1]}.", replay=replay)
        bug = replace(fault.bug, hint=None) if isinstance(error, BadReturn) else fault.bug
        return replace(fault, expected=f"A value of {lines[-1]}.", replay=replay, hint=bug)

    def inputs(self, case: Any) -> str:
        return snippet.assignments(case.values)

    def program(self, case: Any, replay: str, setup: str) -> str:
        return f"import numpy as np\n{setup}\n\n{self.inputs(case)}\n\n{replay}\n"
