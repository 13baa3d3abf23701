"""The parametrised test that `suite` makes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import pytest

from ..shared_names import our_oracles

if TYPE_CHECKING:
    from oracles.suites import SuiteResult, Task

PAGE = pytest.StashKey[tuple[str, str]]()
"""On a test: its suite's name, and that suite's part of the markdown report."""


def suite(
    task: str,
    solver: Callable[..., Any] | ModuleType | Sequence[ModuleType],
    *,
    xfail: Mapping[str, str] | None = None,
    seed: int | None = None,
    explore: int = 0,
    strict: bool = False,
    seconds: float = 10.0,
    extension: str | os.PathLike[str] | None = None,
) -> Callable[..., None]:
    """A test function with one test for each property. Give it a name that starts with `test_`.

    For a task of several functions, `solver` is your module, or a list of your modules.
    `xfail` maps the properties that are known to fail to the reason; one that passes is then an
    error. `seed` overrides --optcheck-seed. `explore` adds that many cases from hypothesis to each
    property. Advice that is not followed is an expected failure, unless `strict`. A call of the
    solver is stopped after `seconds` of CPU time, where the system has a timer for it.
    `extension` is the path of a teacher's file that defines the task, or adds to it.
    """
    suites = our_oracles("suites")
    chosen = _extended(task, Path(extension)) if extension else suites.get_task(task)
    names, xfail = [prop.name for prop in chosen.properties], dict(xfail or {})
    function, setup = _callable(chosen, solver)
    if unknown := xfail.keys() - set(names):
        raise ValueError(f"{task} has no property {min(unknown)!r}; it has {', '.join(names)}")

    @cache
    def findings(seed: int) -> SuiteResult:
        return suites.run_suite(
            chosen, function, seed=seed, explore=explore, seconds=seconds, setup=setup
        )

    @cache
    def page(seed: int, test_id: str, report: Path) -> str:
        return _page(findings(seed), test_id, report)

    def marks(name: str) -> list[pytest.MarkDecorator]:
        return [pytest.mark.xfail(reason=xfail[name], strict=True)] if name in xfail else []

    @pytest.mark.parametrize("name", [pytest.param(name, marks=marks(name)) for name in names])
    def test(_self: object = None, /, *, name: str, request: pytest.FixtureRequest) -> None:
        used = request.config.getoption("optcheck_seed", 0) if seed is None else seed
        if report := request.config.getoption("optcheck_report", None):
            test_id = request.node.nodeid.removesuffix(f"[{name}]")
            path = request.config.invocation_params.dir / report
            request.node.stash[PAGE] = test_id, page(used, test_id, path)
        _conclude(findings(used), name, strict)

    return test


def _extended(task: str, path: Path) -> Task:
    from ..extension import read_extension

    return read_extension(path).task(task)


def _callable(task: Task, solver: Any) -> tuple[Callable[..., Any], str | None]:
    """What the suite calls, and how its snippets import that if they cannot tell."""
    if not task.functions:
        if not callable(solver):
            raise TypeError(f"solver must be the function {task.signature}, not {solver!r}")
        return solver, None
    # It imports numpy, which a pytest run that has no suite should not wait for.
    from ._template import from_namespaces

    modules = solver if isinstance(solver, list | tuple) else [solver]
    if not all(isinstance(module, ModuleType) for module in modules):
        names = " and ".join(function.name for function in task.functions)
        raise TypeError(f"solver must be the module or modules with {names}, not {solver!r}")
    signatures = [function.signature for function in task.functions]
    joined = from_namespaces(signatures, [vars(module) for module in modules])
    return joined, joined.setup


def _conclude(found: SuiteResult, name: str, strict: bool) -> None:
    from ..reporting import terminal

    result = found[name]
    if result.mistake and not result.failed:
        pytest.fail(f"The extension has a mistake at {result.mistake}", pytrace=False)
    if result.outcome == "inconclusive":
        pytest.skip("inconclusive: no case could decide this")
    if result.failure is None:
        return
    if result.aspect == "advice" and not strict:
        pytest.xfail(f"advice: {result.statement} {result.failure.actual}")
    leader, *others = next(group for group in found.groups if result in group)
    if result is leader:
        details = terminal.finding(result, others)
    else:
        details = (
            f"  Look at [{leader.name}] first: it may be the cause.\n{terminal.finding(result)}"
        )
    pytest.fail(f"{result.statement}\n{details}", pytrace=False)


def _page(found: SuiteResult, test_id: str, report: Path) -> str:
    from ..reporting import diagnosis
    from ..reporting.figures import save_figures

    figures = save_figures(found, report, re.sub(r"\W+", "-", test_id) + "-")
    command = f"pytest {test_id} --optcheck-seed {found.seed} --optcheck-report {report.name}"
    return diagnosis.report(found, test_id, command, found.notes, figures)
