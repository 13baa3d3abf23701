"""Calling the template's functions, and writing those calls down."""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...conventions.errors import BadReturn, SolverError
from ...conventions.reading import Answer
from ...generators.formula import Formula
from ..model import Fault, Function, Property, Task
from ..no_answer import explain_call
from ..runner import Runner
from ..snippet import source
from .reading import Missing, read
from .wording import reworded

_DERIVED = """
    def hess_vec(self, x, v): return self.hess(x) @ v
    def func_directional(self, x, d, alpha): return self.func(x + alpha * d)
    def grad_directional(self, x, d, alpha): return self.grad(x + alpha * d) @ d
oracle = Oracle()"""


def course_task(
    name: str, promise: str, functions: tuple[Function, ...], properties: tuple[Property, ...]
) -> Task:
    entry, fields = name.replace("-", "_"), ("x", "message", "history")
    return Task(name, entry, (), fields, promise, properties, functions, _Template(entry))


@dataclass(frozen=True)
class _Template:
    entry: str
    """In a replay, `entry(changes)` stands for the call of the case's own function."""

    def attempt(self, run: Runner, case: Any, changes: Mapping[str, Any]) -> Answer | SolverError:
        """A function that crashes on a keyword's default is still judged on its mathematics."""
        keywords = case.keywords(changes)
        result = _attempt(run, case, keywords)
        for name, value in _helps(case).items():
            if type(result) is SolverError and name not in keywords:
                helped = _attempt(run, case, keywords | {name: value})
                if isinstance(helped, Answer):
                    return replace(helped, access={**helped.access, f"{case.function} {name}": ""})
        return result

    def explain(self, run: Runner, case: Any, error: SolverError) -> Fault:
        call = f"{self.entry}()"
        if isinstance(error, Missing):
            hint = f"Write {case.function}, under that name."
            return Fault(f"A function {case.function}.", str(error), f"print({call})", hint)
        function = next(f for f in run.task.functions if f.name == case.function)
        fault = explain_call(run, case, error, f"the parameters of {function.signature}")
        if isinstance(error, BadReturn):
            hint = f"Every path through {function.name} should return {function.returns}."
            fault = replace(fault, expected=f"{function.returns}.", hint=hint)
        elif "NotImplementedError" in error.summary:
            fault = replace(fault, hint="A part of the template is still to be written.")
        hint_ = fault.hint and reworded(fault.hint)
        return Fault(fault.expected, reworded(fault.actual), reworded(fault.replay), hint_)

    def inputs(self, case: Any) -> str:
        names: dict[str, Any] = {}
        for name, value in (case.arguments | case.keywords({})).items():
            formulas = value if name == "oracle" else {name: value}
            for own, item in formulas.items():
                names.update(item.constants if isinstance(item, Formula) else {})
                names[own] = item
        return "\n".join(f"{name} = {source(v, len(name) + 3)}" for name, v in names.items())

    def program(self, case: Any, replay: str, access: Mapping[str, str], setup: str) -> str:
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
            parts.append(_solve(case, keywords, access))
        if case.bare and re.search(r"\btolerance\b", replay):
            parts.append(f"tolerance = {case.tol!r}  # the default")

        def call(match: re.Match[str]) -> str:
            changed = keywords | dict(re.findall(r"(\w+)=([^,]+)", match[1]))
            named = (f"{name}={value}" for name, value in changed.items())
            return f"{case.function}({', '.join([*case.arguments, *named])})"

        body = re.sub(rf"{self.entry}\(([^()]*)\)", call, textwrap.dedent(replay).strip())
        return "\n\n".join(["\n".join(imports), *parts, body]) + "\n"


def _helps(case: Any) -> dict[str, Any]:
    """Keywords that can be spelled out without changing what is asked."""
    search = {"line_search_options": {"method": "Wolfe", "c1": 1e-4, "c2": 0.9, "alpha_0": 1.0}}
    return {} if case.bare else {"trace": True, **(search if "oracle" in case.arguments else {})}


def _attempt(run: Runner, case: Any, keywords: dict[str, Any]) -> Answer | SolverError:
    given = {"function": case.function, **case.arguments, "keywords": keywords}
    return run.attempt(case, given, lambda raw: read(raw, case))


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
