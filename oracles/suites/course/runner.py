"""Calling the template's functions, and writing those calls down."""

import re
import textwrap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ...conventions.contracts import TEMPLATE_NAMES, TEMPLATE_RESULT
from ...conventions.errors import BadReturn, SolverError, SolverHang, Unwritten
from ...conventions.reading import Answer, numbers, read_template
from ...conventions.template import require_written
from .. import no_answer, snippet
from ..model import Aspect, Bug, Evidence, Fault, Function, Harm, Property, Task
from ..runner import Runner

# The shared checks speak of tol, x0 and a status.
_WORDS = {
    **{rf"\b{ours}\b": theirs for ours, theirs in TEMPLATE_NAMES.items()},
    **{repr(s): repr(getattr(TEMPLATE_RESULT, s)) for s in ("converged", "max_iterations")},
}
_ORACLE = {r"(?<![\w.])f\(": "oracle.func(", r"(?<![\w.])(grad|hess)\(": r"oracle.\1("}
_DERIVED = """
    def hess_vec(self, x, v): return {hess}(x) @ v
    def func_directional(self, x, d, alpha): return self.func(x + alpha * d)
    def grad_directional(self, x, d, alpha): return self.grad(x + alpha * d) @ d
oracle = Oracle()"""
_NEEDS = {
    "trace": Bug(
        "It crashes unless trace is set",
        "The same call works with trace=True. Without it, history is None, and nothing that is "
        "set under `if trace` exists.",
    ),
    "line_search_options": Bug(
        "It crashes unless line_search_options is given",
        "The same call works with the options spelled out. None stands for the Wolfe search.",
    ),
}


def course_task(
    name: str, promise: str, functions: tuple[Function, ...], properties: tuple[Property, ...]
) -> Task:
    entry, fields = name.replace("-", "_"), ("x", "message", "history")
    task = Task(name, entry, (), fields, promise, properties, functions, runner=_TemplateRunner)
    return replace(task, is_template=True)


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
    bug = fault.bug
    return replace(
        fault,
        expected=_substituted(fault.expected),
        actual=_substituted(fault.actual),
        replay=_substituted(fault.replay, code),
        hint=replace(bug, title=_substituted(bug.title), hint=bug.hint and _substituted(bug.hint)),
    )


def _substituted(text: str, words: Mapping[str, str] = _WORDS) -> str:
    for pattern, word in words.items():
        text = re.sub(pattern, word, text)
    return text


class _TemplateRunner(Runner):
    """In a replay, a call of the task's function stands for that of the case's own."""

    def __init__(self, task: Task, solver: Callable[..., Any]) -> None:
        super().__init__(task, solver)
        self._columns: dict[str, tuple[str, ...]] = {}

    def answer(self, case: Any, changes: Mapping[str, Any]) -> Answer | SolverError:
        """A function that crashes on a keyword's default is still judged on its mathematics."""
        keywords, columns = case.keywords(changes), self._columns_for(case.function)
        result = _attempt(self, case, keywords, columns)
        for name, value in _helps(case).items():
            if type(result) is SolverError and name not in keywords:
                helped = _attempt(self, case, keywords | {name: value}, columns)
                if isinstance(helped, Answer):
                    return replace(helped, access={**helped.access, f"{case.function} {name}": ""})
        return result

    def _columns_for(self, function: str) -> tuple[str, ...]:
        """The arguments that a function must be given as columns. It is decided once."""
        if function not in self._columns:
            self._columns[function] = columns = _columns_needed(self, function)
            if columns:
                note = f"{function} works only if given {' and '.join(columns)} as a column"
                self.notes[f"{note}, where the template's vectors are flat."] = None
        return self._columns[function]

    def explain(self, case: Any, error: SolverError, aspect: Aspect) -> Fault:
        function = next(f for f in self.task.functions if f.name == case.function)
        changes, how = self.last_changes, f"the parameters of {function.signature}"
        fault = no_answer.explain(self.task, case, error, changes, self.call_source(changes), how)
        if isinstance(error, BadReturn):
            hint = f"Every path through {function.name} should return {function.returns}."
            fault = replace(
                fault, expected=f"{function.returns}.", hint=replace(fault.bug, hint=hint)
            )
        limited = case.keywords(changes).get("max_iter") is not None
        if needed := self._keyword_needed(case, error, changes):
            fault = replace(fault, hint=_NEEDS[needed])
        elif limited and self.ran_out_of_steps(case, error, aspect):
            fault = replace(fault, hint=no_answer.OUT_OF_STEPS, harm=Harm.OUT_OF_STEPS)
        return replace(_reworded(fault, _WORDS), expected=fault.expected)

    def _keyword_needed(self, case: Any, error: SolverError, changes: Mapping[str, Any]) -> str:
        """The keyword that, once spelled out, keeps this call from crashing."""
        if type(error) is not SolverError or not hasattr(case, "x0"):
            return ""
        keywords, columns = case.keywords(changes), self._columns_for(case.function)
        for name, value in _helps(replace(case, bare=False)).items():
            helped = keywords | {name: value}
            if not keywords.get(name) and isinstance(_attempt(self, case, helped, columns), Answer):
                return name
        return ""

    def call_source(self, changes: Mapping[str, float]) -> str:
        return f"{self.task.function}({snippet.keywords(changes)})"

    def inputs(self, case: Any) -> str:
        given = case.arguments | case.keywords({})
        return snippet.assignments(given.pop("oracle", {}) | given)

    def program(self, case: Any, replay: str, setup: str) -> str:
        imports, parts = ["import numpy as np", setup], [self.inputs(case)]
        if factory := getattr(case, "factory", None):
            parts.append(f"oracle = {factory}(A, b, reg_coef)")
        elif "oracle" in case.arguments:
            base = "(BaseSmoothOracle)" * ("import BaseSmoothOracle" in setup)
            own = (f"\n    {name} = staticmethod({name})" for name in case.arguments["oracle"])
            hess = "self.hess" if "hess" in case.arguments["oracle"] else "self.hidden_hess"
            parts.append(f"class Oracle{base}:{''.join(own)}{_DERIVED.format(hess=hess)}")
        keywords = {name: name for name in case.keywords({})}
        columns = self._columns_for(case.function)
        if "u_0" in case.arguments:
            keywords["lasso_duality_gap"] = "gap" if "\ngap = " in setup else "lasso_duality_gap"
        if "solve(" in replay:
            imports.insert(0, "from types import SimpleNamespace")
            parts.append(_solve(case, keywords, self.access, columns))
        if case.bare and re.search(r"\btolerance\b", replay):
            parts.append(f"tolerance = {case.tol!r}  # the default")

        def call(match: re.Match[str]) -> str:
            changed = keywords | dict(re.findall(r"(\w+)=([^,]+)", match[1]))
            named = (f"{name}={value}" for name, value in changed.items())
            given = (name + "[:, None]" * (name in columns) for name in case.arguments)
            return f"{case.function}({', '.join([*given, *named])})"

        body = re.sub(rf"{self.task.function}\(([^()]*)\)", call, textwrap.dedent(replay).strip())
        return "\n\n".join(["\n".join(imports), *parts, body]) + "\n"


def _helps(case: Any) -> dict[str, Any]:
    """Keywords that can be spelled out without changing what is asked."""
    search = {"line_search_options": {"method": "Wolfe", "c1": 1e-4, "c2": 0.9, "alpha_0": 1.0}}
    return {} if case.bare else {"trace": True, **(search if hasattr(case, "grad") else {})}


def _columns_needed(run: Runner, function: str) -> tuple[str, ...]:
    """Tried on one plain case in several variables. A column b makes Ax − b a matrix unless x is
    a column too, so a function that is written for one form cannot solve it in the other."""
    pools = (p.pool for p in run.task.properties if p.name == f"{function}.step-count")
    case = next((pool.examples[0] for pool in pools), None)
    if case is None or "b" not in case.arguments:
        return ()
    keywords = case.keywords({"trace": True, "tol": 1e-4})
    for columns in ((), ("b",), tuple(n for n in ("b", "x_0", "u_0") if n in case.arguments)):
        result = _attempt(run, case, keywords, columns)
        if isinstance(result, Answer) and (result.converged or not columns):
            return columns
        if isinstance(result, SolverHang | Unwritten):
            break
    return ()


def _attempt(
    run: Runner, case: Any, keywords: dict[str, Any], columns: tuple[str, ...]
) -> Answer | SolverError:
    arguments = {n: v[:, None] if n in columns else v for n, v in case.arguments.items()}
    given = {"function": case.function, **arguments, "keywords": keywords}
    return run.attempt(case, given, lambda raw: _read(raw, case))


def _read(raw: Any, case: Any) -> Answer:
    require_written(raw, case.function)
    if case.function == "lasso_duality_gap":
        return Answer({"gap": numbers("the gap", raw)}, "converged", {})
    return read_template(raw, case.function, case.n)


def _solve(
    case: Any, keywords: dict[str, str], access: Mapping[str, str], columns: tuple[str, ...]
) -> str:
    needed = {k: repr(v) for k, v in _helps(case).items() if f"{case.function} {k}" in access}
    keywords = needed | keywords
    given = ", ".join(f"{name}={value}" for name, value in keywords.items())
    arguments = (
        name + ".copy()" * name.endswith("_0") + "[:, None]" * (name in columns)
        for name in case.arguments
    )
    form = access.get(f"{case.function} returns", "x")
    target, x = {
        "(x, u)": ("(x, u)", "x"),
        "x, u": ("x, u", "x"),
        "x and u joined": ("z", "np.ravel(z)[: len(x_0)]"),
    }.get(form, ("x", "x"))
    x = (f"np.ravel({x})" if columns else x) + ", u=u" * ("u" in target)
    return (
        "def solve(**changes):\n"
        f"    options = dict({given}) | changes\n"
        f"    {target}, message, *rest = {case.function}({', '.join(arguments)}, **options)\n"
        f"    return SimpleNamespace(x={x}, message=message, history=rest[0] if rest else None)"
    )
