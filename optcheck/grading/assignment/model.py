"""The assignment file, version 1. docs/formats.md describes each key."""

import dataclasses
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from oracles.conventions.model import Convention
from oracles.suites import TASKS, Aspect, Task, get_task
from oracles.suites.own.handout import handout_task

from ...extension import Extension
from ...isolation import Limits
from ...languages.protocol.commands import Commands
from ..teacher_files.sheet import folded
from .handout import Handout, require_suitable
from .values import Adapter, ExtensionFile, Forbidden, Moment, Name, Points, Provided, Share, choose

INTERFACE = Aspect.INTERFACE.value
DEFAULT_WEIGHTS: dict[str, float] = {
    Aspect.ANSWER.value: 30,
    Aspect.METHOD.value: 35,
    Aspect.CLAIM.value: 20,
    Aspect.INVARIANCE.value: 10,
    INTERFACE: 5,
    Aspect.ADVICE.value: 0,
}
# The course template's interface has its messages, its history and its defaults to get right.
_TEMPLATE_WEIGHTS = DEFAULT_WEIGHTS | {Aspect.ANSWER.value: 20, INTERFACE: 15}
# Release 0.1.0 did not have these checks. Each counts only with a weight of its own, so that the
# weight which an assignment gives to advice is shared by the same checks as when it was written.
_LATER_ADVICE: dict[str, float] = {"classic-functions": 0}
RESERVED_COLUMNS = (
    *("student", "id", "score", "max_score", "status", "late", "days_late", "adjustment"),
    *("comment", "version", "attention", "feedback"),
)


_tasks: dict[tuple[str, str, Extension | None], Task] = {}


def kind_of(name: str) -> str:
    """`newton` for `newton:constant`. The word after the colon tells two of a kind apart."""
    return name.partition(":")[0]


def task_of(name: str, convention: Convention | None, extension: Extension | None = None) -> Task:
    """The task's own contract, or else the handout's. Every student is marked against it."""
    if (key := (kind := kind_of(name), repr(convention), extension)) not in _tasks:
        if convention is None:
            _tasks[key] = extension.task(kind) if extension else get_task(kind)
        else:
            handout = handout_task(kind, convention)
            _tasks[key] = extension.added_to(handout) if extension else handout
    return _tasks[key]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


def _is_named(info: ValidationInfo) -> bool:
    """Whether the keys that say which task it is were read without a mistake."""
    return info.data.keys() >= {"extension", "name"}


class AssignedTask(_Table):
    # Keys are read in this order, and the extension says which names there are.
    extension: ExtensionFile | None = None
    name: str
    convention: Handout | None = None
    points: Points = 100
    bonus: bool = False
    function: Name | None = None
    adapter: Adapter | None = None
    build: str | None = None
    run: str | None = None
    provided: Provided = {}
    forbidden: list[Forbidden] = []
    hidden: list[str] = []
    partial_credit: Literal["checks", "cases", "none"] = "checks"
    wrong_answer_factor: Share = 0.4
    weights: dict[str, Points] = {}

    @field_validator("name")
    @classmethod
    def _known_task(cls, name: str, info: ValidationInfo) -> str:
        if extension := info.data.get("extension"):
            choose(kind_of(name), extension.names, f"task in {extension.name} named")
        elif "extension" in info.data:
            choose(kind_of(name), TASKS, "task")
        if not re.fullmatch(r"[\w-]+(:[\w.-]+)?", name):
            raise ValueError(f"{name!r} should be a task, or a task, a colon and one word")
        return name

    @field_validator("convention")
    @classmethod
    def _suits_task(cls, convention: Convention | None, info: ValidationInfo) -> Convention | None:
        if convention and _is_named(info):
            kind, extension = kind_of(info.data["name"]), info.data["extension"]
            if extension and extension.defines(kind):
                raise ValueError(f"{kind} has the call that {extension.name} gives it")
            require_suitable(convention, kind)
        return convention

    @field_validator("weights", mode="before")
    @classmethod
    def _dotted(cls, weights: Any) -> Any:
        """TOML reads the unquoted name of a check such as newton.solves as a table."""
        if not isinstance(weights, dict):
            return weights
        flat: dict[str, Any] = {}
        for key, value in weights.items():
            nested = isinstance(value, dict) and value
            flat |= {f"{key}.{k}": v for k, v in value.items()} if nested else {key: value}
        return flat

    @field_validator("hidden", "weights")
    @classmethod
    def _known_checks(cls, names: Any, info: ValidationInfo) -> Any:
        if _is_named(info):
            groups = DEFAULT_WEIGHTS if info.field_name == "weights" else map(str, Aspect)
            task = task_of(info.data["name"], info.data.get("convention"), info.data["extension"])
            known = [*groups, *(prop.name for prop in task.properties)]
            for name in names:
                choose(name, known, "check or aspect")
        return names

    @model_validator(mode="after")
    def _some_weight(self) -> Self:
        if not any(self.weight(part) for part in self.parts() if part != INTERFACE):
            raise ValueError("the weights leave no check that counts")
        return self

    @model_validator(mode="after")
    def _usable_commands(self) -> Self:
        if not self.commands and (self.build is not None or self.provided):
            raise ValueError("build and provided need a run command as well")
        if self.commands and self.suite.functions:
            raise ValueError(f"{self.name} has several functions, so it takes no run command")
        if self.commands and self.convention:
            raise ValueError("a convention is for Python and MATLAB, so it takes no run command")
        return self

    @property
    def suite(self) -> Task:
        return task_of(self.name, self.convention, self.extension)

    @property
    def commands(self) -> Commands | None:
        if self.run is None:
            return None
        return Commands(self.run, self.build, tuple(self.provided.items()))

    @property
    def function_names(self) -> list[str]:
        task = self.suite
        first, *others = [function.name for function in task.functions] or [task.function]
        return [self.function or first, *others]

    def weight(self, part: str) -> float:
        defaults = _TEMPLATE_WEIGHTS if self.suite.is_template else DEFAULT_WEIGHTS
        return (defaults | _LATER_ADVICE | self.weights)[part]

    def parts(self) -> dict[str, list[str]]:
        """The checks by what they are marked under: their aspect, or a weight of their own."""
        weights = DEFAULT_WEIGHTS | _LATER_ADVICE | self.weights
        parts: dict[str, list[str]] = {name: [] for name in weights}
        for prop in self.suite.properties:
            alone = prop.name in weights and prop.name not in DEFAULT_WEIGHTS
            parts[prop.name if alone else prop.aspect].append(prop.name)
        return {name: checks for name, checks in parts.items() if checks or name == INTERFACE}

    def checks(self, *, hidden: bool) -> tuple[str, ...]:
        return tuple(
            prop.name
            for prop in self.suite.properties
            if (prop.name in self.hidden or prop.aspect in self.hidden) == hidden
        )


class Component(_Table):
    """Something that the teacher marks."""

    name: Annotated[str, Field(min_length=1)]
    points: Points
    bonus: bool = False


class Late(_Table):
    due: Moment | None = None
    on_time_points: Points = 0
    penalty: Share = 0
    penalty_per_day: Share = 0


class Special(_Table):
    """What differs for one student, in one task."""

    function: Name | None = None
    adapter: Adapter | None = None


class Assignment(_Table):
    version: Literal[1] = 1
    title: str = ""
    seed: Annotated[int, Field(ge=0)] = 0
    per_student_seeds: bool = False
    starter: Provided = {}
    limits: dict[str, int | float] = {}
    task: Annotated[list[AssignedTask], Field(min_length=1)]
    manual: list[Component] = []
    late: Late = Late()
    students: dict[str, dict[str, Special]] = {}

    @field_validator("limits")
    @classmethod
    def _known_limits(cls, limits: dict[str, Any]) -> dict[str, Any]:
        types = {field.name: field.type for field in dataclasses.fields(Limits)}
        for name, value in limits.items():
            if types[choose(name, types, "limit")] is int and not isinstance(value, int):
                raise ValueError(f"{name} must be a whole number, not {value}")
        Limits(**limits)
        return limits

    @field_validator("task", "manual")
    @classmethod
    def _distinct_columns(cls, items: list[Any], info: ValidationInfo) -> list[Any]:
        taken = [*RESERVED_COLUMNS, *(task.name for task in info.data.get("task", ()))]
        for item in items:
            if folded(item.name) in taken:
                raise ValueError(f"the name {item.name!r} already heads a column of the marks")
            taken.append(folded(item.name))
        return items

    @field_validator("students")
    @classmethod
    def _assigned_tasks(cls, students: Any, info: ValidationInfo) -> Any:
        for tasks in students.values() if "task" in info.data else ():
            for name in tasks:
                choose(name, (task.name for task in info.data["task"]), "assigned task")
        return students

    @model_validator(mode="after")
    def _worth_something(self) -> Self:
        if not self.max_score:
            raise ValueError("points: every task is a bonus or worth nothing")
        return self

    @property
    def heading(self) -> str:
        return self.title or ", ".join(task.name for task in self.task)

    @property
    def items(self) -> list[AssignedTask | Component]:
        return [*self.task, *self.manual]

    @property
    def max_score(self) -> float:
        points = sum(item.points for item in self.items if not item.bonus)
        return round(points + self.late.on_time_points, 4)
