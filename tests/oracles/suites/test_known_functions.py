from dataclasses import replace

import numpy as np
import pytest

import reference
from optcheck.grading.assignment import AssignedTask
from oracles.suites import run_suite
from oracles.suites.families import known_functions as known


def classics(task, solver):
    return run_suite(task, solver, only=[known.NAME], shrink=False)


@pytest.mark.parametrize(
    ("task", "solver"),
    [
        ("gradient-descent", reference.gradient_descent),
        ("newton", reference.newton),
        ("nonlinear-cg", reference.nonlinear_cg),
        ("bfgs-general", reference.bfgs),
    ],
)
def test_each_method_solves_all_that_it_is_given(task, solver):
    [result] = classics(task, solver).results
    assert result.passed
    assert result.failed == result.inconclusive == 0


def ending_at(x, status):
    def solver(f, grad, x0, tol, max_iter):
        found = reference.gradient_descent(f, grad, x0, tol, max_iter)
        if len(x0) != 2:
            return found
        return replace(found, x=reference.bfgs(f, grad, x, tol).x if x else x0, status=status)

    return solver


def test_any_local_minimum_is_right_and_giving_up_is_only_advice():
    assert classics("gradient-descent", ending_at([-3.8, -3.3], "converged"))[known.NAME]
    stuck = classics("gradient-descent", ending_at(None, "stalled"))
    assert stuck.passed
    assert stuck.advice[0].title == known.NOT_CONVEX.title


@pytest.mark.parametrize("problem", known.FOR_NEWTON, ids=lambda problem: problem.kind)
def test_full_newton_steps_meet_only_positive_curvature(problem):
    x = problem.x0
    for _ in range(10):
        assert np.linalg.eigvalsh(problem.hess(x))[0] > 0
        x = x - np.linalg.solve(problem.hess(x), problem.grad(x))
    assert x == pytest.approx(problem.x)


def test_the_regression_curves_by_less_than_twice_its_least():
    for p in map(known.regression, range(1, 6)):
        assert p.lam == 1
        assert np.linalg.eigvalsh(p.hess(0 * p.x0))[-1] < 2


def test_a_weight_for_advice_is_shared_by_the_checks_that_were_released():
    task = AssignedTask(name="newton", weights={"advice": 5})
    assert task.parts()["advice"] == ["stops-promptly", "integers", "extreme-scales", "domain"]
    assert task.weight(known.NAME) == 0
