"""Calling the template's functions, and writing those calls down."""

import re
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from ...conventions.contracts import TEMPLATE_NAMES, TEMPLATE_RESULT
from ...conventions.errors import BadReturn, SolverError
from ...conventions.reading import Answer, numbers, read_template
from .. import no_answer, snippet
from ..model import Evidence, Fault, Function, Property, Task
from ..runner import Runner

# The shared checks speak of tol, x0 and a status.
_WORDS = {
    **{rf"\b{ours}\b": theirs for ours, theirs in TEMPLATE_NAMES.items()},
    **{repr(s): repr(getattr(TEMPLATE_RESULT, s)) for s in ("converged", "max_iterations")},
}
_ORACLE = {r"(?<![\w.])f\(": "oracle.func(", r"(?<![\w.])(grad|hess)\(": r"oracle.\1("}
_DERIVED = """
    def hess_vec(self, x, v): return self.hess(x) @ v
    def func_directional(self, x, d, alpha): return self.func(x + alpha * d)
    def grad_directional(self, x, d, alpha): return self.grad(x + alpha * d) @ d
oracle = Oracle()"""


def course_task(
    name: str, promise: str, functions: tuple[Function, ...], properties: tuple[Property, ...]
) -> Task:
    entry, fields = name.replace("-", "_"), ("x", "message", "history")
    return Task(name, entry, (), fields, promise, properties, functions, runner=_TemplateRunner)


def about(function: str, properties: Iterable[Property]) -> tuple[Property, ...]:
    """The properties of one function, named `function.property` and in the template's words."""

    def renamed(prop: Property) -> Property:
        def check(run: Runner, case: Any) -> Evidence:
            code = _WORDS | (_ORACLE if "oracle" in case.arguments else {})
            for found in prop.check(run, case):
                yield _reworded(found, code) if isinstance(found, Fault) else found

        statement = _substituted(prop.statement)
        return replace(prop, name=f"{function}.{prop.name}", statement=statement, check=check)

    return tuple(map(renamed, properties))


def _reworded(fault: Fault, code: Mapping[str, str]) -> Fault:
    hint, replay = fault.hint and _substituted(fault.hint), _substituted(fault.replay, code)
    return Fault(_substituted(fault.expected), _substituted(fault.actual), replay, hint)


def _substituted(text: str, words: Mapping[str, str] = _WORDS) -> str:
    for pattern, word in words.items():
        text = re.sub(pattern, word, text)
    return text


class _Missing(SolverError):
    """The function was not written, or could not be loaded."""


class _TemplateRunner(Runner):
    """In a replay, a call of the task's function stands for that of the case's own."""

    def answer(self, case: Any, changes: Mapping[str, Any]) -> Answer | SolverError:
        """A function that crashes on a keyword's default is still judged on its mathematics."""
        keywords = case.keywords(changes)
        result = _attempt(self, case, keywords)
        for name, value in _helps(case).items():
            if type(result) is SolverError and name not in keywords:
                helped = _attempt(self, case, keywords | {name: value})
                if isinstance(helped, Answer):
                    return replace(helped, access={**helped.access, f"{case.function} {name}": ""})
        return result

    def explain(self, case: Any, error: SolverError) -> Fault:
        call = f"{self.task.function}()"
        if isinstance(error, _Missing):
            hint = f"Write {case.function}, under that name."
            return Fault(f"A function {case.function}.", str(error), f"print({call})", hint)
        function = next(f for f in self.task.functions if f.name == case.function)
        changes, how = self.last_changes, f"the parameters of {function.signature}"
        fault = no_answer.explain(self.task, case, error, changes, self.call_source(changes), how)
        if isinstance(error, BadReturn):
            hint = f"Every path through {function.name} should return {function.returns}."
            fault = replace(fault, expected=f"{function.returns}.", hint=hint)
        elif "NotImplementedError" in error.summary:
            fault = replace(fault, hint="A part of the template is still to be written.")
        return replace(_reworded(fault, _WORDS), expected=fault.expected)

    def call_source(self, changes: Mapping[str, float]) -> str:
        return f"{self.task.function}({snippet.keywords(changes)})"

    def inputs(self, case: Any) -> str:
        given = case.arguments | case.keywords({})
        return snippet.assignments(given.pop("oracle", {}) | given)

    def program(self, case: Any, replay: str, setup: str) -> str:
        imports, parts = ["import numpy as np", setup], [self.inputs(case)]
        if "oracle" in case.arguments:
            base = "(BaseSmoothOracle)" * ("import BaseSmoothOracle" in setup)
            own = (f"\n    {name} = staticmethod({name})" for name in case.arguments["oracle"])
            parts.append(f"class Oracle{base}:{''.join(own)}{_DERIVED}")
        keywords = {name: name for name in case.keywords({})}
        if "u_0" in case.arguments:
            keywords["lasso_duality_gap"] = "gap" if "\ngap = " in setup else "lasso_duality_gap"
        if "solve(" in replay:
            imports.insert(0, "from types import SimpleNamespace")
            parts.append(_solve(case, keywords, self.access))
        if case.bare and re.search(r"\btolerance\b", replay):
            parts.append(f"tolerance = {case.tol!r}  # the default")

        def call(match: re.Match[str]) -> str:
            changed = keywords | dict(re.findall(r"(\w+)=([^,]+)", match[1]))
            named = (f"{name}={value}" for name, value in changed.items())
            return f"{case.function}({', '.join([*case.arguments, *named])})"

        body = re.sub(rf"{self.task.function}\(([^()]*)\)", call, textwrap.dedent(replay).strip())
        return "\n\n".join(["\n".join(imports), *parts, body]) + "\n"


def _helps(case: Any) -> dict[str, Any]:
    """Keywords that can be spelled out without changing what is asked."""
    search = {"line_search_options": {"method": "Wolfe", "c1": 1e-4, "c2": 0.9, "alpha_0": 1.0}}
    return {} if case.bare else {"trace": True, **(search if "oracle" in case.arguments else {})}


def _attempt(run: Runner, case: Any, keywords: dict[str, Any]) -> Answer | SolverError:
    given = {"function": case.function, **case.arguments, "keywords": keywords}
    return run.attempt(case, given, lambda raw: _read(raw, case))


def _read(raw: Any, case: Any) -> Answer:
    if isinstance(raw, Mapping) and "missing" in raw:
        raise _Missing(str(raw.get("message"))[:1000])
    if case.function == "lasso_duality_gap":
        return Answer({"gap": numbers("the gap", raw)}, "converged", {})
    return read_template(raw, case.function, case.n)


def _solve(case: Any, keywords: dict[str, str], access: Mapping[str, str]) -> str:
    needed = {k: repr(v) for k, v in _helps(case).items() if f"{case.function} {k}" in access}
    keywords = needed | keywords
    given = ", ".join(f"{name}={value}" for name, value in keywords.items())
    arguments = (f"{name}.copy()" if name.endswith("_0") else name for name in case.arguments)
    form = access.get(f"{case.function} returns", "x")
    target, x = {
        "(x, u)": ("(x, u)", "x"),
        "x, u": ("x, u", "x"),
        "x and u joined": ("z", "np.ravel(z)[: len(x_0)]"),
    }.get(form, ("x", "x"))
    return (
        "def solve(**changes):\n"
        f"    options = dict({given}) | changes\n"
        f"    {target}, message, *rest = {case.function}({', '.join(arguments)}, **options)\n"
        f"    return SimpleNamespace(x={x}, message=message, history=rest[0] if rest else None)"
    )
