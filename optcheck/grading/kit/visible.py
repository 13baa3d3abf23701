"""A task without its hidden checks, which the rubric can mark as it marks any task."""

from dataclasses import replace

from oracles.suites import Task

from ..assignment import INTERFACE, AssignedTask
from ..teacher_files.sheet import rounded


class _VisibleTask(AssignedTask):
    whole: AssignedTask

    @property
    def suite(self) -> Task:
        suite, shown = self.whole.suite, self.whole.checks(hidden=False)
        return replace(suite, properties=tuple(p for p in suite.properties if p.name in shown))

    def weight(self, part: str) -> float:
        return _visible_weight(self.whole, part)


def visible_part(task: AssignedTask) -> AssignedTask:
    """Each hidden check takes an equal share of its part's points with it."""
    if not task.checks(hidden=True):
        return task
    parts = task.parts()
    share = sum(_visible_weight(task, part) for part in parts) / sum(map(task.weight, parts))
    values = dict(task) | {"points": rounded(task.points * share, task.points), "whole": task}
    return _VisibleTask.model_construct(task.model_fields_set, **values)


def _visible_weight(task: AssignedTask, part: str) -> float:
    checks = task.parts().get(part, [])
    # The interface has one check more, which is never hidden: that the solver can be called.
    count = len(checks) + (part == INTERFACE)
    hidden = len({*checks} & {*task.checks(hidden=True)})
    return task.weight(part) * (1 - hidden / count) if hidden else task.weight(part)
