"""Calling a student's function as a teacher's model solution is called."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from oracles.conventions import expressions
from oracles.conventions.model import Call
from oracles.conventions.signature import Signature
from oracles.suites import Task
from oracles.suites.own.runner import HandoutRunner

from ..languages.octave.snippet import own_in_octave
from ..languages.proxy import Proxy
from .solver import Solver


def is_handout(task: Task) -> bool:
    return task.runner is HandoutRunner


def handout_solver(task: Task, signature: Signature, proxy: Proxy, setup: str) -> Solver:
    """The arguments go by position, whatever the student has named the parameters."""

    def caller(call: Call, values: Mapping[str, Any]) -> Any:
        stages = expressions.stages(call.source)
        names = [signature.name, signature.method] if len(stages) == 2 else [signature.title]
        source = ".".join(
            f"{n or old}({', '.join(given)})" for n, (old, given) in zip(names, stages, strict=True)
        )
        return proxy(replace(call, source=source, outputs=len(signature.outputs)), values)

    if signature.language == "python":
        return Solver(caller, [proxy], setup)
    reword = partial(own_in_octave, task=task, outputs=signature.outputs, setup=setup)
    return Solver(caller, [proxy], reword=reword)
