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

# Whole solvers. Line searches and linear algebra are left alone, since methods are built on them.
READY_MADE = (
    "cvxpy",
    "highspy",
    "sklearn",
    "scipy.optimize.minimize",
    "scipy.optimize.linprog",
    "scipy.optimize.milp",
    "scipy.optimize.fmin_bfgs",
    "scipy.optimize.fmin_cg",
    "scipy.optimize.fmin_l_bfgs_b",
    "scipy.optimize.fmin_ncg",
)
_LINEAR = ("scipy.sparse.linalg.cg", "scipy.sparse.linalg.minres")
_SCALAR = tuple(
    f"scipy.optimize.{name}"
    for name in ("minimize_scalar", "golden", "brent", "fminbound", "bracket")
)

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


def ready_made(task: Task) -> list[str]:
    """The library calls that would do a task's work."""
    scalar = "f" in task.parameters and "x0" not in task.parameters
    linear = task.name in ("conjugate-gradients", "course-cg", "bfgs")
    return [*READY_MADE, *(_SCALAR if scalar else ()), *(_LINEAR if linear else ())]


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
    rules = (
        textwrap.fill(f"- {prop.statement}", 88, subsequent_indent="  ")
        for prop in task.properties
        if prop.aspect is Aspect.CLAIM
    )
    statuses = " Out of steps, the status is 'max_iterations'." * ("status" in task.fields)
    texts = (textwrap.fill(text, 88) for text in (task.promise, f"Return {returns}.{statuses}"))
    paragraphs = filter(None, [*texts, "\n".join(rules)])
    docstring = textwrap.indent('"""' + "\n\n".join(paragraphs) + '\n"""', "    ")
    return f"def {task.signature}:\n{docstring}\n    raise NotImplementedError\n"


def _template_function(task: Task, function: Function) -> str:
    rules = (
        textwrap.fill(f"- {prop.statement}", 88, subsequent_indent="  ")
        for prop in task.properties
        if prop.name.startswith(f"{function.name}.")
        and prop.aspect in (Aspect.CLAIM, Aspect.INTERFACE)
    )
    texts = (function.promise, f"Return {function.returns}.")
    paragraphs = filter(None, [*(textwrap.fill(text, 88) for text in texts), "\n".join(rules)])
    docstring = textwrap.indent('"""' + "\n\n".join(paragraphs) + '\n"""', "    ")
    head = textwrap.fill(f"def {function.signature}:", 92, subsequent_indent=" " * 8)
    return f"{head}\n{docstring}\n    raise NotImplementedError\n"
