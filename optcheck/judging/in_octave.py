"""Calling a MATLAB function as a task's contract says."""

from dataclasses import replace
from functools import partial

from oracles.conventions.binding import bind_contract
from oracles.conventions.outputs import bind_outputs
from oracles.conventions.signature import Signature
from oracles.suites import Task

from ..languages.octave.snippet import in_octave
from ..languages.proxy import Proxy
from .by_handout import handout_solver, is_handout
from .solver import Solver, calling


def octave_solver(task: Task, signature: Signature, proxy: Proxy) -> Solver:
    if is_handout(task):
        return handout_solver(task, signature, proxy, "")
    binding = bind_contract(signature, task.parameters)
    outputs = bind_outputs(signature.outputs, task.fields)
    call = replace(binding.call, outputs=outputs.count)
    solver = calling(task, call, proxy)
    return Solver(
        lambda *arguments: outputs.read(solver(*arguments)),
        [proxy],
        deviations=(*binding.deviations, *outputs.deviations),
        unfilled=binding.unfilled,
        reword=partial(in_octave, task=task, call=call, outputs=outputs.names),
    )
