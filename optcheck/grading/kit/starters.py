"""Starter files for a kit, written afresh from the assignment.

The starter that `init` left beside the assignment may since have been filled in, so nothing is
taken from it but the names of parameters and outputs.
"""

import ast
import keyword
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from oracles.conventions import expressions
from oracles.conventions.model import Convention
from oracles.conventions.signature import Parameter, Signature
from oracles.suites import Aspect, Task

from ...languages.decoding import decode
from ...languages.octave.source import parse
from ..assignment import AssignedTask
from ..assignment.starter import handout_starters, starter_text

_PYTHON = "starter.py"


def starters(tasks: Sequence[AssignedTask], folder: Path, *, octave: bool) -> dict[str, str]:
    """By file name. `folder` holds the teacher's assignment.

    A task with an adapter or a run command has none, since only the teacher knows its form.
    """
    handouts, contracts, files = [], [], {}
    for task in (task for task in tasks if not (task.adapter or task.run)):
        name = task.function_names[0]
        if task.convention:
            handouts.append((task.suite, _signature(task.convention, name, folder, octave)))
        elif octave and not task.suite.is_template:
            parts = [task.suite.alone(each.name) for each in task.suite.functions] or [task.suite]
            for part, own in zip(parts, task.function_names, strict=True):
                files[f"{own}.m"] = _in_octave(part, own)
        else:
            contracts.append(task)
    # Two tasks may share a function, which is written once.
    files |= handout_starters(list({pair[1].title: pair for pair in handouts}.values()))
    if contracts:
        text = _in_python(contracts)
        if _PYTHON in files:
            text += files[_PYTHON].removeprefix(starter_text([]))
        files[_PYTHON] = text
    return files


def _in_python(tasks: Sequence[AssignedTask]) -> str:
    """The contracts' stubs, under the names that the assignment asks for."""
    head = starter_text([])
    stubs: dict[str, str] = {}
    for task in tasks:
        stub, name = starter_text([task.suite]).removeprefix(head), task.function_names[0]
        usual = task.model_copy(update={"function": None}).function_names[0]
        owner, _, method = name.rpartition(".")
        stub = stub.replace(f"def {usual}(", f"def {method}({'self, ' * bool(owner)}", 1)
        if owner:
            opening = "" if any(n.startswith(f"{owner}.") for n in stubs) else f"\n\nclass {owner}:"
            stub = opening + textwrap.indent(stub[1:], "    ")
        stubs[name] = stub
    return head + "".join(stubs.values())


def _in_octave(task: Task, name: str) -> str:
    rules = [f"- {prop.statement}" for prop in task.properties if prop.aspect is Aspect.CLAIM]
    status = ["Out of steps, the status is 'max_iterations'."] * ("status" in task.fields)
    comment = "\n".join(
        textwrap.fill(text, 92, initial_indent="  % ", subsequent_indent="  %   ")
        for text in (task.promise, *status, *rules)
    )
    head = f"function [{', '.join(task.fields)}] = {name}({', '.join(task.parameters)})"
    return f"{head}\n{comment}\n  error('not written yet');\nend\n"


def _signature(convention: Convention, title: str, folder: Path, octave: bool) -> Signature:
    """As far as the call shows it. The teacher's starter may have better names."""
    call, (name, _, method) = convention.call, title.partition(".")
    stages = [_named(arguments) for _, arguments in expressions.stages(call.source)]
    matlab = parse(_text(folder / f"{name}.m")).functions
    if len(stages) == 1 and not method and (octave or matlab or call.outputs > 1):
        outputs = _outputs(convention)
        if matlab and len(matlab[0].outputs) >= len(outputs):
            outputs = matlab[0].outputs
        parameters = _renamed(stages[0], matlab[0].parameters if matlab else ())
        return Signature(name, parameters, outputs=outputs, language="octave")
    own = _python_parameters(_text(folder / _PYTHON))
    constructor = _renamed(stages[0], own.get(f"{name}.__init__", ())) if stages[1:] else None
    return Signature(name, _renamed(stages[-1], own.get(title, ())), method or None, constructor)


def _named(arguments: Sequence[str]) -> list[str]:
    """A name for each argument's parameter, also where an expression such as eye(n) is passed."""
    names: list[str] = []
    for number, argument in enumerate(arguments, start=1):
        name = argument.partition("=")[0].strip()
        usable = name.isidentifier() and not keyword.iskeyword(name) and name not in names
        names.append(name if usable else f"argument_{number}")
    return names


def _renamed(names: Sequence[str], own: Sequence[str]) -> tuple[Parameter, ...]:
    return tuple(map(Parameter, own[: len(names)] if len(own) >= len(names) else names))


def _outputs(convention: Convention) -> tuple[str, ...]:
    result = convention.result
    named = {getattr(result, name): name for name in ("y", "hess_inv", "path", "count", "status")}
    named |= {result.x[0]: "x"} if len(result.x) == 1 else {}
    used = [i for i in range(100) if f"r[{i}]" in repr(result)]
    count = max(convention.call.outputs, *(i + 1 for i in used), 1)
    places = ["r"] if count == 1 else [f"r[{i}]" for i in range(count)]
    return tuple(named.get(place, f"output_{i}") for i, place in enumerate(places, start=1))


def _python_parameters(text: str) -> dict[str, list[str]]:
    """By `function` or `Class.method`."""
    found = {}
    with suppress(SyntaxError, ValueError):
        for node in ast.parse(text).body:
            owner, members = (
                (node.name, node.body) if isinstance(node, ast.ClassDef) else ("", [node])
            )
            for function in (each for each in members if isinstance(each, ast.FunctionDef)):
                names = [argument.arg for argument in function.args.args if argument.arg != "self"]
                found[f"{owner}.{function.name}".lstrip(".")] = names
    return found


def _text(path: Path) -> str:
    return decode(path.read_bytes())[0] if path.is_file() else ""
