"""The files that `optcheck init` writes: an assignment to edit, and a starter to hand out."""

import dataclasses
import json
import secrets
import textwrap
from collections.abc import Sequence

from oracles.suites import Aspect, Task
from oracles.suites.model import Function

from ...isolation import Limits
from .model import DEFAULT_WEIGHTS, AssignedTask
from .ready_made import ready_made

_OPTIONAL = """\
# Marks that you give yourself, in manual.csv in the output folder.
# [[manual]]
# name = "write-up"
# points = 20
# bonus = false

# [late]
# due = 2030-01-31T23:59:00+01:00
# on_time_points = 0     # earned by being on time
# penalty_per_day = 0.1  # the share of the score that each day begun costs
"""


def assignment_text(tasks: Sequence[Task]) -> str:
    limits = (f"# {name} = {value}" for name, value in dataclasses.asdict(Limits()).items())
    blocks = [
        "version = 1\n"
        f"title = {json.dumps(', '.join(task.name for task in tasks))}\n"
        "# The seed decides the generated cases, so keep this file from the students.\n"
        f"seed = {secrets.randbits(63)}\n"
        "per_student_seeds = false\n",
        *map(_task_table, tasks),
        _OPTIONAL,
        "\n".join(["# [limits]", *limits, ""]),
    ]
    return "\n".join(blocks)


def starter_text(tasks: Sequence[Task]) -> str:
    functions = {task.function: _function(task) for task in tasks if not task.functions}
    functions |= {f.name: _template_function(t, f) for t in tasks for f in t.functions}
    head = '"""Complete each function, keeping its name and its parameters."""\n\n'
    return "\n\n".join([head + "import numpy as np\n", *functions.values()])


def _task_table(task: Task) -> str:
    default = AssignedTask(name=task.name)
    lines = [
        "[[task]]",
        f'name = "{task.name}"',
        f"points = {default.points:g}",
        f'partial_credit = "{default.partial_credit}"  # or "cases", or "none"',
        f"wrong_answer_factor = {default.wrong_answer_factor}  # scales a wrong solver's points",
        "hidden = []  # aspects or checks whose cases stay out of the feedback",
        "forbidden = [",
        *(f'    "{name}",' for name in ready_made(task)),
        "]",
        "",
        "# Weights are relative. A check that is given its own is marked apart from its aspect.",
        "[task.weights]",
    ]
    for part, checks in default.parts().items():
        lines.append(f"{part} = {DEFAULT_WEIGHTS[part]}")
        lines += [
            f"#   {prop.name}: {prop.statement}" for prop in task.properties if prop.name in checks
        ]
    return "\n".join([*lines, ""])


def _function(task: Task) -> str:
    fields = ", ".join(f'"{name}": ...' for name in task.fields)
    returns = f"{{{fields}}}" if "status" in task.fields else ", ".join(task.fields)
    rules = [prop.statement for prop in task.properties if prop.aspect is Aspect.CLAIM]
    statuses = " Out of steps, the status is 'max_iterations'." * ("status" in task.fields)
    return _stub(f"def {task.signature}:", [task.promise, f"Return {returns}.{statuses}"], rules)


def _template_function(task: Task, function: Function) -> str:
    rules = [
        prop.statement
        for prop in task.properties
        if prop.name.startswith(f"{function.name}.")
        and prop.aspect in (Aspect.CLAIM, Aspect.INTERFACE)
    ]
    head = textwrap.fill(f"def {function.signature}:", 92, subsequent_indent=" " * 8)
    return _stub(head, [function.promise, f"Return {function.returns}."], rules)


def _stub(head: str, texts: Sequence[str], rules: Sequence[str]) -> str:
    bullets = "\n".join(textwrap.fill(f"- {rule}", 88, subsequent_indent="  ") for rule in rules)
    paragraphs = filter(None, [*(textwrap.fill(text, 88) for text in texts), bullets])
    docstring = textwrap.indent('"""' + "\n\n".join(paragraphs) + '\n"""', "    ")
    return f"{head}\n{docstring}\n    raise NotImplementedError\n"
