"""The page that tells a student what to write, how to check it and how it is marked."""

import textwrap
from collections.abc import Iterator, Sequence

from ...isolation import Limits
from ...languages.octave.stand_ins import octave_names
from ...reporting import markdown as md
from ..assignment import AssignedTask, Assignment
from ..assignment.model import Late, kind_of
from ..running.job import own_version
from ..teacher_files.sheet import spelt
from .visible import visible_part


def instructions(assignment: Assignment, starters: Sequence[str], *, with_adapters: bool) -> str:
    """`starters` are the names of the files that students begin from."""
    begin = f"Begin from {_names(starters)}, and keep the names of the functions." * bool(starters)
    octave = any(name.endswith(".m") for name in starters)
    return md.page(
        f"# {md.text(assignment.heading)}",
        "## What to write",
        begin,
        md.table(["For", "Write", "Points"], _rows(assignment)),
        *map(_paragraph, _lateness(assignment.late)),
        *(_paragraph(text) for task in assignment.task for text in _asides(task, with_adapters)),
        "## Check it before you hand it in",
        _paragraph(
            f"You need Python 3.11 or newer{', GNU Octave' * octave} and optcheck {own_version()}. "
            "Install it from the folder or git address that your teacher gives you, with "
            "`pip install FOLDER` or `pip install git+ADDRESS`. Then run, in this folder:"
        ),
        md.code("optcheck check assignment.toml YOUR_WORK", "sh"),
        _paragraph(
            "`YOUR_WORK` is just what you will hand in: one file, or a folder or zip if there are "
            "several. You get your mark, and for each mistake an input that shows it. Your teacher "
            "runs the same checks, partly on other problems, so add `--seed 1`, `--seed 2` and so "
            "on to try more."
        ),
        "## Rules",
        "\n".join(_paragraph(f"- {rule}", "  ") for rule in _rules(assignment, octave)),
    )


def _rows(assignment: Assignment) -> Iterator[list[str]]:
    for item in assignment.items:
        what = _what(item) if isinstance(item, AssignedTask) else "Marked by your teacher"
        yield [md.text(item.name), what, spelt(item.points) + " (bonus)" * item.bonus]
    if assignment.late.on_time_points:
        yield ["Being on time", "", spelt(assignment.late.on_time_points)]


def _what(task: AssignedTask) -> str:
    if task.run:
        return "A program"
    return "As the handout says" if task.adapter else _names(task.function_names)


def _asides(task: AssignedTask, with_adapter: bool) -> Iterator[str]:
    name = md.text(task.name)
    if task.run:
        extension = f" --extension {task.extension.name}" if task.extension else ""
        given = f" {_names(list(task.provided))} will be added to your work." * bool(task.provided)
        yield (
            f"For {name}, assignment.toml has the commands that build and start your program."
            f"{given} It is called as `{task.suite.signature}`, and returns "
            f"{_names(task.suite.fields)}. {md.text(task.suite.promise)} "
            f"`optcheck tasks {kind_of(task.name)}{extension}` lists all that must hold."
        )
    if task.adapter and not with_adapter:
        yield (
            f"Your teacher calls {name} in a way that this kit does not know, so the check "
            "below does not foretell your mark for it."
        )


def _lateness(late: Late) -> Iterator[str]:
    due = [f"It is due on {late.due:%Y-%m-%d at %H:%M (UTC%z)}."] if late.due else []
    costs = [f"{spelt(100 * late.penalty)}%"] * bool(late.penalty)
    if late.penalty_per_day:
        costs.append(f"{spelt(100 * late.penalty_per_day)}% for each day begun")
    yield " ".join(due + [f"Late work loses {' and '.join(costs)}."] * bool(costs))


def _rules(assignment: Assignment, octave: bool) -> Iterator[str]:
    by_list: dict[tuple[str, ...], list[str]] = {}
    for task in (task for task in assignment.task if task.forbidden):
        names = (*task.forbidden, *(octave_names(task.forbidden) if octave else ()))
        by_list.setdefault(tuple(dict.fromkeys(names)), []).append(md.text(task.name))
    for names, tasks in by_list.items():
        where = f" in {', '.join(tasks)}" * (len(tasks) < len(assignment.task))
        yield f"A solver earns nothing{where} if it calls any of {_names(names)}."
    for task in (task for task in assignment.task if task.checks(hidden=True)):
        yield (
            f"Of the points for {md.text(task.name)}, {spelt(visible_part(task).points)} can be "
            f"checked here. Your teacher alone runs {_names(task.checks(hidden=True))}, and a "
            "failure there can cost some of those points too."
        )
    limits = Limits(**assignment.limits)  # type: ignore[arg-type]
    yield (
        f"A call may take {limits.case_seconds:g} s of CPU time and {limits.memory_mb} MB, "
        "without the network."
    )


def _names(names: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _paragraph(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, 100, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )
