"""The quick part of `make detection`: every specimen, on one seed."""

import pytest

from benchmarks.detection.trials import findings, is_caught
from oracles.suites import TASKS
from tests import specimens


def named(solvers):
    return [pytest.param(solver, id=f"{solver.task}/{solver.name}") for solver in solvers]


@pytest.mark.parametrize("specimen", named(specimens.right()))
def test_a_right_solver_loses_no_check(specimen):
    result = findings(specimen, seed=1)
    assert [(r.name, r.failure.actual) for r in result.failed] == []
    assert result.results[0].outcome == "passed"


@pytest.mark.parametrize("specimen", named(specimens.wrong()))
def test_a_wrong_solver_is_caught(specimen):
    assert is_caught(specimen, seed=1)


@pytest.mark.parametrize("specimen", named(s for s in specimens.wrong() if s.breaks == "advice"))
def test_a_frailty_beyond_the_contract_costs_nothing(specimen):
    assert findings(specimen, seed=1).passed


@pytest.mark.parametrize("task", TASKS)
def test_every_task_has_specimens(task):
    assert sum(s.task == task for s in specimens.right()) >= 3
    assert sum(s.task == task for s in specimens.wrong()) >= 5
