"""Turning what was learnt from a model solution into a contract that the model itself keeps."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...conventions import expressions, methods
from ...conventions.learning import stopping
from ...conventions.learning.steps import keeps_step
from ...conventions.model import Call, Caller
from ...conventions.parameters import NEWTON_STEP
from ...conventions.signature import Parameter, Signature
from ...conventions.subject import Subject
from ..engine import run_suite
from ..model import Task
from . import handout_steps
from .handout import handout_task
from .recognising import recognise
from .runner import HandoutRunner

# If the model fails one of the handout's checks, this part of the convention was misread.
_UNLEARNT: dict[str, dict[str, Any]] = {
    "stop-rule": {"stop": ()},
    "count": {"count_offset": None},
    "flag": {"max_iterations": None, "gives_up": None},
    "path": {"path": None},
    "step-limit": {"extra_steps": None},
    "step-rule": {"steps": "searched"},
}


def contract_of(caller: Caller, signature: Signature, learnt: Task) -> Task:
    """`learnt` is the model's task on its own terms, which it has passed."""
    assert learnt.convention is not None
    name, call = learnt.name, learnt.convention.call
    if methods.family_of(name) == "ray":
        # Every default is passed on, since the constants that were measured may come from them.
        return handout_task(name, replace(learnt.convention, call=_by_position(call, signature)))
    subject = _learnt(caller, signature, name, _by_position(call, signature))
    roles = _roles(subject, name)
    own = subject.convention.call.parameters
    full = {n: NEWTON_STEP for n in roles if roles[n] == "step" and own[n] == 1}
    if full and subject.convention.variant.newton:
        subject = _learnt(
            caller, signature, name, replace(subject.convention.call, parameters={**own, **full})
        )
    # An optional parameter with no effect is left out, so that students need not have it.
    call = _trimmed(subject.convention.call, signature, set(roles))
    subject = subject.with_(roles=roles, source=call.source, parameters=call.parameters)
    if methods.family_of(name) != "smooth" and subject.takes("max_iter"):
        subject = subject.with_(extra_steps=0)
    if subject.convention.variant.steps == "backtracking":
        kept = {keeps_step(subject, case) for case in handout_steps.refusing(subject).examples} - {
            None
        }
        subject = subject.with_(keeps_step=kept.pop() if len(kept) == 1 else None)
    if "step" in roles.values():
        subject = subject.with_(longest_step=None)
    subject = subject.with_(iterates=None)
    checks = [
        p.name for p in handout_task(name, subject.convention).properties if p.name in _UNLEARNT
    ]
    for result in run_suite(
        handout_task(name, subject.convention), caller, only=checks, shrink=False
    ).failed:
        subject = subject.with_(**_UNLEARNT[result.name])
    return handout_task(name, subject.convention)


def _learnt(caller: Caller, signature: Signature, name: str, call: Call) -> Subject:
    convention = recognise(caller, signature, stated=name, call=call).task.convention
    assert convention is not None
    return Subject(caller, convention)


def _roles(subject: Subject, name: str) -> dict[str, Any]:
    """Each parameter gets the first role whose check the model passes."""
    roles: dict[str, Any] = {}
    family, convention = methods.family_of(name), subject.convention
    for parameter, value in convention.call.parameters.items():
        offered = ["step"] * (value > 0) + ["shrink", "armijo"] * (0 < value < 1)
        for role in offered if family == "smooth" else ():
            task = handout_task(name, subject.with_(roles={parameter: role}).convention)
            check = f"uses-{parameter}"
            if (
                role not in roles.values()
                and run_suite(task, subject.caller, only=[check], shrink=False)[check].outcome
                == "passed"
            ):
                roles[parameter] = role
                break
        if parameter not in roles and value and family not in ("bracket", "pair"):
            run = HandoutRunner(handout_task(name, convention), subject.caller)
            if handout_steps.matters(parameter, run, stopping.long_runs(subject, family)[0]):
                roles[parameter] = "matters"
    return roles


def _lists(signature: Signature) -> list[tuple[Parameter, ...]]:
    both = (
        [signature.parameters]
        if signature.constructor is None
        else [signature.constructor, signature.parameters]
    )
    return [
        tuple(p for p in parameters if p.kind not in ("rest", "options")) for parameters in both
    ]


def _by_position(call: Call, signature: Signature) -> Call:
    """The same call without keywords, and with a name for each number that it passes."""
    own, stages = dict(call.parameters), []
    for (callee, arguments), parameters in zip(
        expressions.stages(call.source), _lists(signature), strict=False
    ):
        sources = list(_in_turn(arguments, parameters))
        for i, (parameter, source) in enumerate(zip(parameters, sources, strict=False)):
            if (number := _number(source)) is not None:
                source = parameter.name + "_" * (parameter.name in expressions.OURS)
                own[source] = number
            sources[i] = f"{parameter.name}={source}" if parameter.kind == "keyword" else source
        stages.append(f"{callee}({', '.join(sources)})")
    return replace(call, source=".".join(stages), parameters=own)


def _in_turn(arguments: list[str], parameters: tuple[Parameter, ...]) -> Iterator[str]:
    """Each parameter's argument or default, as far as they can be written."""
    parts = [argument.partition("=") for argument in arguments]
    named = {
        name.strip(): source.strip()
        for name, sign, source in parts
        if sign and name.strip().isidentifier()
    }
    plain = arguments[: len(arguments) - len(named)]
    yield from plain
    for parameter in parameters[len(plain) :]:
        if (source := named.pop(parameter.name, parameter.default)) is None:
            break
        yield source
    yield from (f"{name}={source}" for name, source in named.items())


def _number(source: str) -> float | None:
    with suppress(ValueError, SyntaxError):
        if type(value := ast.literal_eval(source)) in (int, float):
            return value
    return None


def _trimmed(call: Call, signature: Signature, kept: set[str]) -> Call:
    stages, asked = [], expressions.given(call)
    for (callee, arguments), parameters in zip(
        expressions.stages(call.source), _lists(signature), strict=False
    ):
        while 0 < len(arguments) <= len(parameters) and not parameters[len(arguments) - 1].required:
            if expressions.names(Call(arguments[-1])) & {*kept, *asked}:
                break
            arguments.pop()
        stages.append(f"{callee}({', '.join(arguments)})")
    trimmed = replace(call, source=".".join(stages))
    return replace(
        trimmed,
        parameters={n: v for n, v in call.parameters.items() if n in expressions.names(trimmed)},
    )
