"""The `solve` of a snippet, for a solver in a convention of its own."""

import re
from typing import Any

import numpy as np

from ...conventions import expressions
from ...conventions.model import Call, Result
from ...conventions.problems import has_companions
from ...conventions.subject import SHORT_BUDGET, Subject
from ...generators.formula import Formula

_RERUN = re.compile(r"solve\(max_iter=([\w +]+)\)\.x")
_SHAPES = {
    "flat": "{}.copy()",
    "column": "{}.reshape(-1, 1).copy()",
    "row": "{}.reshape(1, -1).copy()",
    "list": "{}.tolist()",
    "number": "{}.item()",
}
_TOGETHER = {
    "fg": "lambda x: (f(x), grad(x))",
    "fgh": "lambda x: (f(x), grad(x), hess(x))",
    "oracle": "SimpleNamespace(func=f, grad=grad, hess=hess)",
}
_ALONG_RAYS = (
    "SimpleNamespace(func=f, grad=grad, func_directional=lambda x, d, t: f(x + t * d), "
    "grad_directional=lambda x, d, t: grad(x + t * d) @ d)"
)
_WATCHED = """points = []
def watched(function):
    def call(*given):
        x = np.array(given[0] if len(given) == 1 else given, dtype=float)
        points.append(x.ravel())
        value = function(x.ravel(){first})
        return {value}
    return call

"""


def with_path(subject: Subject, case: Any, replay: str) -> str:
    """The shared checks get an iterate by rerunning. Here it comes from wherever it was seen."""
    how = subject.convention.reach.iterates
    if "path[" in replay or not _RERUN.search(replay) or not how or not hasattr(case, "hess"):
        return replay
    count = max(int(k) for k in re.findall(r"(?:max_iter=|range\()(\d+)", replay))
    path = subject.iterates(case, count)
    if how == "reruns":
        extra = subject.convention.reach.extra_steps
        limits = [k - (-1 if extra is None else extra) for k in range(extra is not None, count + 1)]
        start = "[x0] + " * (extra is not None)
        first = f"path = {start}[solve(max_iter=k).x for k in {limits}]"
    elif how == "path":
        skipped = "[np.ravel(x) for x in solve().path]"
        first = f"path = [x0] + [x for x in {skipped} if not np.array_equal(x, x0)]"
    else:
        visited = np.array(subject.trace(case, budget=SHORT_BUDGET).visited)
        numbers = [int(np.argmin(np.linalg.norm(visited - x, axis=1))) for x in path]
        first = f"solve()\npath = [points[i] for i in {numbers}]  # where its steps ended"
    return f"{first}\n" + _RERUN.sub(r"path[\1]", replay).replace("= x0, path", "= path[0], path")


def solve_source(subject: Subject, case: Any, replay: str) -> str:
    call, given = subject.convention.call, subject.given(case)
    used = expressions.names(call)
    used |= {"f", "grad", "hess"} & set(
        " ".join(_TOGETHER.get(n, "") for n in used).replace("(", " ").replace("=", " ").split()
    )
    flat = subject.trace(case, budget=SHORT_BUDGET).flat or hasattr(case, "problem")
    result = subject.convention.result
    watching = "points" in replay or not flat or not (result.x or result.step)
    handed = {}
    for name in (name for name in given if name in used):
        if isinstance(given[name], Formula):
            handed[name] = f"watched({name})" if watching else name
        elif isinstance(given[name], np.ndarray):
            handed[name] = _shaped(name, given[name], call)
    varied = [name for name in given if name in used and re.search(rf"[(, ]{name}=", replay)]
    lines = [f"def solve({', '.join(f'{name}={name}' for name in varied)}):"]
    lines += _calling(call, handed)
    lines += [f"    return SimpleNamespace({_fields(subject.convention.result, case, replay)})"]
    return _watcher(call, case) * (
        watching and subject.takes(*expressions.EVALUATED, "matvec")
    ) + "\n".join(lines)


def _shaped(name: str, value: Any, call: Call) -> str:
    if value.ndim == 1 or call.vectors == "list":
        return _SHAPES[call.vectors].format(name)
    return f"{name}.T.copy()" if call.vectors == "column" and name in "PQ" else f"{name}.copy()"


def _watcher(call: Call, case: Any) -> str:
    if hasattr(case, "problem"):
        return _WATCHED.format(first="[0]", value="value")
    shape = {"column": "-1, 1", "row": "1, -1", "flat": "-1"}.get(call.gradients, "x.shape")
    value = f"value.reshape({shape}) if np.ndim(value) == 1 else value"
    return _WATCHED.format(first="", value=value)


def _calling(call: Call, handed: dict[str, str]) -> list[str]:
    functions: dict[str, str] = {
        name: handed[name] for name in ("f", "grad", "hess") if name in handed
    }
    texts = _TOGETHER | ({"oracle": _ALONG_RAYS} if "d" in handed else {})
    together = {name: expressions.substituted(text, functions) for name, text in texts.items()}
    # The parameter of a lambda may have the name of an argument.
    bound = re.findall(r"\w+", " ".join(re.findall(r"\blambda\b([^:]*):", call.source)))
    handed = {name: text for name, text in (handed | together).items() if name not in bound}
    owner = expressions.title(call)
    lines = [
        f"{owner}.__globals__[{own!r}] = {expressions.substituted(ours, handed)}"
        for own, ours in call.replaced.items()
    ]
    source = expressions.substituted(call.source, handed)
    *first, (method, arguments) = expressions.stages(source)
    if len(first) != 1 or not first[0][0] or not source.endswith(")"):
        return [f"    {line}" for line in (*lines, f"r = {source}")]
    lines += [
        f"solver = {first[0][0]}({', '.join(first[0][1])})",
        f"r = solver{'.' * bool(method)}{method}({', '.join(arguments)})",
        "r = solver if r is None else r",
    ]
    return [f"    {line}" for line in lines]


def _fields(result: Result, case: Any, replay: str) -> str:
    joined = f"np.hstack([{', '.join(f'np.ravel({place})' for place in result.x)}])"
    x = (
        f"np.ravel({result.x[0]})"
        if len(result.x) == 1
        else joined
        if result.x
        else "min(points, key=f)"
    )
    fields = {
        "x": f"{x}.mean()"
        if hasattr(case, "problem")
        else f"{x}[:{case.n}]"
        if has_companions(case)
        else x,
        "t": f"np.ravel({result.step})[0]"
        if result.step
        else f"({x if result.x else 'points[-1]'} - x) @ d / (d @ d)",
        "a": f"{x}.min()",
        "b": f"{x}.max()",
        "y": f"np.ravel({result.y})",
        "hess_inv": f"np.array({result.hess_inv})",
        "path": result.path and re.sub(r"(.*?)(\.T)?$", r"np.array(\1)\2", result.path, count=1),
        "status": result.status,
        "count": result.count,
        "r": "r",
    }
    return ", ".join(f"{k}={v}" for k, v in fields.items() if v and re.search(rf"\.{k}\b", replay))
