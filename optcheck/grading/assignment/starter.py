"""The files that `optcheck init` writes: an assignment to edit, and a starter to hand out."""

import dataclasses
import json
import re
import secrets
import textwrap
from collections.abc import Sequence

from oracles.conventions import expressions
from oracles.conventions.describing import described
from oracles.conventions.signature import Signature
from oracles.suites import Aspect, Task
from oracles.suites.model import Function, Property

from ...extension import Extension
from ...isolation import Limits
from .handout import convention_text
from .model import AssignedTask, task_of
from .ready_made import ready_made

_HEAD = '"""Complete each function, keeping its name and its parameters."""\n\nimport numpy as np\n'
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


def assignment_text(
    tasks: Sequence[Task], extension: Extension | None = None, path: str = ""
) -> str:
    """`path` leads from the assignment to the extension."""
    limits = (f"# {name} = {value}" for name, value in dataclasses.asdict(Limits()).items())
    blocks = [
        "version = 1\n"
        f"title = {json.dumps(', '.join(dict.fromkeys(task.name for task in tasks)))}\n"
        "# The seed decides the generated cases, so keep this file from the students.\n"
        f"seed = {secrets.randbits(63)}\n"
        "per_student_seeds = false\n",
        *(_task_table(task, _label(task, tasks), extension, path) for task in tasks),
        _OPTIONAL,
        "\n".join(["# [limits]", *limits, ""]),
    ]
    return "\n".join(blocks)


def starter_text(tasks: Sequence[Task]) -> str:
    functions = {task.function: _function(task) for task in tasks if not task.functions}
    functions |= {f.name: _template_function(tasks, f.name) for t in tasks for f in t.functions}
    return "\n\n".join([_HEAD, *functions.values()])


def handout_starters(learnt: Sequence[tuple[Task, Signature]]) -> dict[str, str]:
    """By file name, starters with the model's parameters and nothing of its body."""
    files: dict[str, str] = {}
    for task, signature in learnt:
        name, text = _handout_function(task, signature)
        before = files.get(name, _HEAD)
        # Two tasks may be methods of one class.
        if signature.method and f"\nclass {signature.name}:" in before:
            files[name] = f"{before}\n{text[text.rindex('    def ') :]}"
        else:
            files[name] = f"{before}\n\n{text}" if name == "starter.py" else text
    return files


def _handout_function(task: Task, signature: Signature) -> tuple[str, str]:
    assert task.convention is not None
    stages = expressions.stages(task.convention.call.source)
    lists = [signature.constructor, signature.parameters][-len(stages) :]
    heads = [
        ", ".join(p.name for p in (parameters or ())[: len(given)])
        for parameters, (_, given) in zip(lists, stages, strict=True)
    ]
    facts = dict(
        described(task.convention, task.name, signature.outputs * (signature.language == "octave"))
    )
    returns = facts["Result"].replace("of the result r,", "it returns r, in which")
    texts = [f"It is called by position, as {facts['Call']}."]
    texts += [re.sub("^it ", "It ", f"{fact}.") for fact in (facts.get("Problem"), returns) if fact]
    held = (p for p in task.properties if p.aspect in (Aspect.CLAIM, Aspect.METHOD))
    rules = list(dict.fromkeys(p.statement for p in held if p.name not in ("flag", "tightens")))
    ours = (argument for _, given in stages for argument in given)
    names = dict(zip(ours, re.findall(r"\w+", " ".join(heads)), strict=False))
    limits: dict[str, str] = {name: names[name] for name in ("tol", "max_iter") if name in names}
    rules = [expressions.substituted(rule, limits) for rule in rules]
    if signature.language == "octave":
        head = f"function [{', '.join(signature.outputs)}] = {signature.name}({heads[0]})"
        comment = textwrap.indent(_description(texts, rules), "  % ", lambda _: True)
        comment = comment.replace("% \n", "%\n")
        return f"{signature.name}.m", f"{head}\n{comment}\n  error('not written yet');\nend\n"
    if len(stages) == 1 and not signature.method:
        return "starter.py", _stub(f"def {signature.name}({heads[0]}):", texts, rules)
    first = "self" + ", " * bool(heads[-1]) if len(stages) == 2 else ""
    methods = [_stub(f"def {signature.method}({first}{heads[-1]}):", texts, rules)]
    if len(stages) == 1:
        methods[0] = f"@staticmethod\n{methods[0]}"
    elif heads[0]:
        kept = "".join(f"    self.{name} = {name}\n" for name in heads[0].split(", "))
        methods.insert(0, f"def __init__(self, {heads[0]}):\n{kept}")
    body = textwrap.indent("\n".join(methods), "    ")
    return "starter.py", f"class {signature.name}:\n{body}"


def _label(task: Task, tasks: Sequence[Task]) -> str:
    several = sum(other.name == task.name for other in tasks) > 1
    return f"{task.name}:{task.function}" if several else task.name


def _task_table(task: Task, name: str, extension: Extension | None, path: str) -> str:
    extension = extension if extension and task.name in extension.names else None
    convention = task.convention if task.runner and not task.functions else None
    default = AssignedTask(name=name, convention=convention, extension=extension)
    lines = [
        "[[task]]",
        f'name = "{name}"',
        *[f"extension = {json.dumps(path, ensure_ascii=False)}"] * bool(extension),
        f"points = {default.points:g}",
        f'partial_credit = "{default.partial_credit}"  # or "cases", or "none"',
        f"# wrong_answer_factor = {default.wrong_answer_factor}  # if set, a wrong answer scales "
        "the whole task's points",
        "hidden = []  # aspects or checks whose cases stay out of the feedback",
        "forbidden = [",
        *(f'    "{name}",' for name in ready_made(task_of(name, None, extension))),
        "]",
        "",
        *([convention_text(convention, task.name)] if convention else []),
        "# Weights are relative. A check that is given its own is marked apart from its aspect.",
        "[task.weights]",
    ]
    for part, checks in default.parts().items():
        lines.append(f"{part} = {default.weight(part):g}")
        lines += [
            f"#   {prop.name}: {prop.statement}"
            for prop in default.suite.properties
            if prop.name in checks
        ]
    return "\n".join([*lines, ""])


def _function(task: Task) -> str:
    fields = ", ".join(f'"{name}": ...' for name in task.fields)
    returns = f"{{{fields}}}" if "status" in task.fields else ", ".join(task.fields)
    rules = [prop.statement for prop in task.properties if prop.aspect is Aspect.CLAIM]
    statuses = " Out of steps, the status is 'max_iterations'." * ("status" in task.fields)
    return _stub(f"def {task.signature}:", [task.promise, f"Return {returns}.{statuses}"], rules)


def _template_function(tasks: Sequence[Task], name: str) -> str:
    """Several tasks may share a function, each for other methods of the oracle that it returns."""
    owners = [(task, f) for task in tasks for f in task.functions if f.name == name]
    rules = [
        f"{prop.name.partition('.')[0]}: " * bool(function.methods) + prop.statement
        for task, function in owners
        for prop in task.properties
        if _is_a_rule_of(function, prop)
    ]
    task, function = owners[0]
    head = textwrap.fill(f"def {function.signature}:", 92, subsequent_indent=" " * 8)
    texts = [function.promise or task.promise, f"Return {function.returns}."]
    return _stub(head, texts, list(dict.fromkeys(rules)))


def _is_a_rule_of(function: Function, prop: Property) -> bool:
    """A solver's promise covers its mathematics. An oracle's methods are known by their checks."""
    if function.methods:
        return prop.aspect in (Aspect.ANSWER, Aspect.METHOD, Aspect.CLAIM)
    own = prop.name.startswith(f"{function.name}.")
    return own and prop.aspect in (Aspect.CLAIM, Aspect.INTERFACE)


def _stub(head: str, texts: Sequence[str], rules: Sequence[str]) -> str:
    docstring = textwrap.indent(f'"""{_description(texts, rules)}\n"""', "    ")
    return f"{head}\n{docstring}\n    raise NotImplementedError\n"


def _description(texts: Sequence[str], rules: Sequence[str]) -> str:
    bullets = "\n".join(textwrap.fill(f"- {rule}", 88, subsequent_indent="  ") for rule in rules)
    return "\n\n".join(filter(None, [*(textwrap.fill(text, 88) for text in texts), bullets]))
