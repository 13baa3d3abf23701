"""Calling a Python submission as a task's contract says, and showing that call in a snippet."""

from dataclasses import replace

from oracles.conventions.binding import bind_contract
from oracles.conventions.model import Call
from oracles.conventions.template import TemplateSolver, Written
from oracles.suites import Task

from ..isolation import Limits
from ..languages.proxy import Proxy
from ..languages.python.backend import PythonBackend
from ..languages.python.loaded_functions import Function
from . import columns
from .by_handout import handout_solver, is_handout
from .solver import Solver, calling, plain_call


def python_solver(task: Task, backend: PythonBackend, limits: Limits, upright: bool) -> Solver:
    """With `upright`, vectors are handed over as columns."""
    if task.functions:
        return _template_solver(task, backend, limits)
    stub = next(iter(backend.found.missing.values()), None)
    return replace(_single_solver(task, backend, limits, upright), stub=stub)


def _single_solver(task: Task, backend: PythonBackend, limits: Limits, upright: bool) -> Solver:
    (function,), proxy = backend.found.functions, Proxy(backend, limits)
    if is_handout(task):
        setup = function.import_line(task.function.partition(".")[0]) if function.file else ""
        return handout_solver(task, function.signature, proxy, setup or backend.found.preamble)
    if function.file is None:
        return Solver(calling(task, plain_call(task), proxy), [proxy], backend.found.preamble)
    binding = bind_contract(function.signature, task.parameters)
    if upright:
        binding = replace(binding, call=replace(binding.call, vectors="column"))
    solver, setup = calling(task, binding.call, proxy), _setup(task, function, binding.call)
    return Solver(solver, [proxy], setup, binding.deviations, binding.unfilled)


def _setup(task: Task, function: Function, call: Call) -> str:
    """A snippet calls the contract's function, so any other call is wrapped in one of that name."""
    rest = call.source.removeprefix(function.signature.name)
    if call.vectors == "flat" and task.function + rest == task.signature:
        return function.import_line(task.function)
    body = [columns.upright_source(task.parameters)] * (call.vectors == "column")
    if function.signature.constructor is None:
        body.append(f"return submitted{rest}")
    else:
        first, _, second = rest.partition(").")
        body += [
            f"solver = submitted{first})",
            f"result = solver.{second}",
            f"return solver if result is None and hasattr(solver, {task.fields[0]!r}) else result",
        ]
    wrapper = "\n    ".join([f"def {task.signature}:", *body])
    return f"{function.import_line('submitted')}\n\n{wrapper}"


def _template_solver(task: Task, backend: PythonBackend, limits: Limits) -> Solver:
    found = backend.found
    functions = {function.role: function for function in found.functions}
    proxies = {function.name: Proxy(backend, limits) for function in task.functions}
    written = Written(
        {name: function.signature for name, function in functions.items()},
        lambda name, alias: functions[name].import_line(alias),
        found.missing,
        found.gap_takes_functions,
        found.preamble,
        found.broken,
    )
    solver = TemplateSolver([f.signature for f in task.functions], written, proxies.__getitem__)
    is_whole = proxies.keys() <= functions.keys() - found.missing.keys()
    return Solver(
        solver, list(proxies.values()), solver.setup, tuple(solver.deviations), is_whole=is_whole
    )
