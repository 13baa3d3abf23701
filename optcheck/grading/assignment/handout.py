"""A convention as the table `[task.convention]` of an assignment file."""

import dataclasses
import json
import textwrap
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, TypeAdapter, ValidationError

from oracles.conventions import expressions, methods, places, proposing
from oracles.conventions.describing import described
from oracles.conventions.model import Call, Convention, Reach, Result, Stop, Variant

from .values import choose

_PARTS: dict[str, type] = {
    "call": Call,
    "result": Result,
    "stop": Stop,
    "variant": Variant,
    "reach": Reach,
}
_MEASURES = {
    "smooth": ("gradient", "step", "direction", "change in f", "decrement", "half the decrement"),
    "line": ("width", "change in f"),
    "program": ("gap", "mean gap"),
    "lasso": ("gap", "mean gap", "step", "change in f"),
    "proximal": ("gap", "mean gap", "step", "change in f"),
}
_READER = TypeAdapter(Convention)


def _read(table: Any) -> Convention:
    if isinstance(table, Convention):
        return table
    if not isinstance(table, dict):
        raise ValueError(f"should be a table, not {table!r}")
    for name, part in table.items():
        choose(name, (field.name for field in dataclasses.fields(Convention)), "key")
        for each in part if isinstance(part, list) else [part]:
            for key in each if isinstance(each, dict) and name in _PARTS else ():
                choose(key, (f.name for f in dataclasses.fields(_PARTS[name])), f"key of {name}")
    try:
        return _READER.validate_python(table)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part) for part in first["loc"][:3] if not isinstance(part, int))
        if first["type"] == "missing":
            raise ValueError(f"{key} is missing") from None
        should = first["msg"].removeprefix("Input ").replace("valid tuple", "list")
        raise ValueError(f"{key} {should}, not {first['input']!r}") from None


def _stated(value: Any) -> Any:
    """As plain data, without what is as by default. TOML has no word for None."""
    if dataclasses.is_dataclass(value):
        parts = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {f.name: _stated(p) for f, p in parts if p not in (f.default, {}) or f.name == "x"}
    return [_stated(item) for item in value] if isinstance(value, tuple) else value


Handout = Annotated[Convention, PlainValidator(_read), PlainSerializer(_stated)]


def require_suitable(convention: Convention, task: str) -> None:
    """A slip here would fail every student, so it is refused. Raises ValueError."""
    if not any(task in tasks for tasks in methods.FAMILIES.values()):
        raise ValueError(f"{task} has the course template's convention, and takes no other")
    call, result = convention.call, convention.result
    try:
        callees = [name for name, _ in expressions.stages(expressions.parsed(call.source).source)]
    except ValueError as error:
        raise ValueError(f"call.source is not valid: {error}") from None
    known = {
        *expressions.OURS,
        *expressions.given(call),
        *call.parameters,
        *callees,
        *expressions.WORDS,
    }
    if "lambda" not in call.source and "@(" not in call.source:
        for name in sorted(expressions.names(call) - {callees[0].partition(".")[0]}):
            choose(name, sorted(known | ({"step"} if task == "bracket" else set())), "argument")
    if not proposing.is_complete(call, task):
        raise ValueError(f"call.source does not give the solver a whole problem of {task}")
    for stop in convention.stop:
        choose(
            stop.measure, _MEASURES.get(methods.family_of(task), ()), f"stop rule for {task} called"
        )
    for name in convention.variant.roles:
        choose(name, call.parameters, "parameter")
    path = result.path and result.path.removesuffix(".T")
    for place in filter(
        None, (*result.x, result.y, result.hess_inv, path, result.count, result.status, result.step)
    ):
        if not places.is_place(place):
            raise ValueError(f"{place!r} is no place in a result; write r, r[0], r['x'] or r.x")


def convention_text(convention: Convention, task: str) -> str:
    said = (f"{label}: {text}." for label, text in described(convention, task))
    lines = [
        "# Learnt from the model solution. Correct what your handout says otherwise, and delete a",
        "# stop rule, count_offset, extra_steps, steps, keeps_step or a role that it leaves free.",
        *(
            textwrap.fill(text, 98, initial_indent="#   ", subsequent_indent="#     ")
            for text in said
        ),
        *_tables(_stated(convention)),
    ]
    return "\n".join(lines)


def _tables(data: dict[str, Any]) -> Iterator[str]:
    if data.pop("needs_both", False):
        yield "[task.convention]\nneeds_both = true\n"
    for name, part in data.items():
        for table in part if isinstance(part, list) else [part]:
            header = f"[task.convention.{name}]"
            yield f"[{header}]" if isinstance(part, list) else header
            yield from (f"{key} = {_toml(value)}" for key, value in table.items())
            yield ""


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{key if key.isascii() else json.dumps(key)} = {_toml(v)}" for key, v in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    return json.dumps(value, ensure_ascii=False)
