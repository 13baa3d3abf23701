"""Calling MATLAB functions as a task's contract says."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from oracles.conventions.binding import bind_contract
from oracles.conventions.outputs import bind_outputs
from oracles.conventions.signature import Signature
from oracles.suites import Failure, Task

from ..isolation import Limits
from ..languages.copying import Copy
from ..languages.octave import snippet
from ..languages.octave.backend import OctaveBackend
from ..languages.octave.choosing import choose
from ..languages.octave.signatures import signature_of
from ..languages.octave.source import read_sources
from ..languages.problem import Problem, Unusable
from ..languages.proxy import Proxy
from .by_handout import handout_solver, is_handout
from .solver import Solver, calling


@contextmanager
def in_octave(
    task: Task, copy: Copy, limits: Limits, function: str | None, forbidden: Sequence[str]
) -> Iterator[tuple[OctaveBackend, Solver]]:
    """The solver, and the back end that gathers what is noted about it. Raises Unusable."""
    if not task.functions:
        yield _found(task, copy, limits, function, forbidden)
        return
    # Each function has a file of its own, and so an Octave of its own.
    found: dict[str, tuple[OctaveBackend, Solver]] = {}
    problems: dict[str, Problem] = {}
    with ExitStack() as stack:
        for name in (each.name for each in task.functions):
            try:
                own = function if name == task.functions[0].name else None
                backend, solver = _found(task.alone(name), copy, limits, own, forbidden)
                stack.enter_context(closing(backend)).start()
            except Unusable as unusable:
                problems[name] = unusable.problem
            else:
                found[name] = backend, solver
        if not found:
            raise Unusable.of(min(problems.values(), key=lambda p: p.kind == "no-function"))
        first, *others = (backend for backend, _ in found.values())
        for other in others:
            for kind, remarks in other.transcript.remarks.items():
                first.transcript.remarks[kind] |= remarks
            other.transcript.remarks = first.transcript.remarks
        yield first, _joined({name: solver for name, (_, solver) in found.items()}, problems)


def _found(
    task: Task, copy: Copy, limits: Limits, function: str | None, forbidden: Sequence[str]
) -> tuple[OctaveBackend, Solver]:
    sources = read_sources(copy.folder, copy.copied)
    offered = {name: sources[name] for name in copy.files if name in sources}
    choice = choose(offered, function or task.function, near=function is None)
    signature = signature_of(choice.file, choice.function, sources)
    backend = OctaveBackend(choice.file, sources, copy, limits, forbidden, whole=is_handout(task))
    for kind, remarks in (("note", choice.notes), ("deviation", choice.deviations)):
        for remark in remarks:
            backend.transcript.take((kind, remark))
    empty = f"In {choice.file}, {signature.name} is not written: its body computes nothing."
    stub = empty if choice.function.is_empty else None
    return backend, replace(_solver(task, signature, Proxy(backend, limits)), stub=stub)


def _joined(solvers: Mapping[str, Solver], problems: Mapping[str, Problem]) -> Solver:
    """As a task of several functions calls it: with a name, the arguments, and no keywords."""

    def call(name: str, *arguments: Any) -> Any:
        if problem := problems.get(name):
            is_broken = problem.kind != "no-function"
            return {"missing": True, "message": problem.message, "broken": is_broken}
        if stub := solvers[name].stub:
            return {"missing": True, "message": stub}
        return solvers[name].function(*arguments[:-1])

    def reword(failure: Failure) -> Failure:
        called = (s for name, s in solvers.items() if re.search(rf"\b{name}\(", failure.snippet))
        solver = next(called, None)
        return solver.reword(failure) if solver else replace(failure, snippet="")

    return Solver(
        call,
        [proxy for solver in solvers.values() for proxy in solver.proxies],
        deviations=tuple(text for solver in solvers.values() for text in solver.deviations),
        reword=reword,
        is_whole=not (problems or any(solver.stub for solver in solvers.values())),
    )


def _solver(task: Task, signature: Signature, proxy: Proxy) -> Solver:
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
        reword=partial(snippet.in_octave, task=task, call=call, outputs=outputs.names),
    )
