from dataclasses import replace

import numpy as np
import pytest

import reference
from optcheck.reporting import figures
from oracles.suites import TASKS, run_suite
from oracles.suites.engine import cases
from oracles.suites.pictured_paths import right_trail
from oracles.suites.runner import Runner

from ... import specimens


def failed(task, fault, only):
    specimen = next(s for s in specimens.wrong() if (s.task, s.name) == (task, fault))
    return run_suite(task, specimen.load(TASKS[task].function), only=[only])[only]


def first_case(task, name):
    prop = next(prop for prop in TASKS[task].properties if prop.name == name)
    return Runner(TASKS[task], None), cases(prop.pool, 0)[0]


@pytest.mark.parametrize(
    ("task", "fault", "only", "xlabel"),
    [
        ("course-descent", "newton-diagonal", "newton.direction", "x₁"),
        ("course-descent", "c2-ignored", "gradient_descent.wolfe", "step"),
        ("course-cg", "no-memory", "lbfgs.update", "step"),
        ("golden-section", "probes-swapped", "smooth", "evaluation of f"),
    ],
)
def test_a_wrong_path_is_drawn_beside_a_right_one(task, fault, only, xlabel):
    (ax,) = figures._figure(failed(task, fault, only)).axes
    assert ax.get_xlabel() == xlabel
    assert ax.get_legend_handles_labels()[1][:2] == ["a right solver", "your solver"]


def test_there_is_a_picture_only_where_it_shows_the_fault():
    result = failed("course-descent", "newton-diagonal", "newton.direction")
    assert figures.failure_picture(result).startswith(b"\x89PNG")
    same = replace(result.failure, trail=result.failure.right_trail)
    stored = replace(result.failure, case=None, trail=(), right_trail=())
    for unseen in ({"failure": same}, {"failure": stored}, {"failure": None}, {"aspect": "claim"}):
        assert figures.failure_picture(replace(result, **unseen)) is None


def test_the_right_path_of_conjugate_gradients_is_the_reference_solvers():
    run, case = first_case("conjugate-gradients", "conjugate")
    path = [reference.conjugate_gradients(case.A, case.b, case.x0, max_iter=k).x for k in range(3)]
    assert np.allclose(right_trail(run, case), path)


def test_the_right_path_takes_the_constant_step_that_was_asked_for():
    run, case = first_case("course-descent", "gradient_descent.constant")
    step = case.options["line_search_options"]["c"] * case.grad(case.x0)
    assert np.allclose(right_trail(run, case)[1], case.x0 - step)


def test_the_right_path_of_the_barrier_ends_at_the_solution():
    run, case = first_case("course-lasso", "barrier_method_lasso.solves")
    best = reference.barrier_lasso(case.A, case.b, case.lam).x
    assert abs(case.f(np.array(right_trail(run, case)[-1])) - case.f(best)) <= case.tol
