import numpy as np
import pytest

import oracles
import reference
from oracles.generators.classic import KINDS, classic


@pytest.mark.parametrize("kind", KINDS)
def test_it_finds_a_minimum_of_each_classic_function(kind):
    problem = classic(0, kind=kind, usual_start=True)
    result = reference.lbfgs(problem.f, problem.grad, problem.x0, 1e-5, 200, 5)
    assert result.converged
    assert oracles.check_minimum(problem.f, problem.grad, result.x, tol=1e-5)


def test_it_needs_no_room_for_a_matrix():
    scales = np.linspace(1, 10, 100_000)
    result = reference.lbfgs(lambda x: scales @ x**2, lambda x: 2 * scales * x, scales, memory=3)
    assert result.converged


def test_a_pair_without_curvature_is_left_out():
    problem, step = classic(0, kind="himmelblau", usual_start=True), reference.steps.armijo(0.01)
    result = reference.lbfgs(problem.f, problem.grad, problem.x0, 1e-3, step=step)
    assert result.converged


def test_the_memory_holds_one_pair_at_least():
    with pytest.raises(ValueError, match="memory must be at least 1"):
        reference.lbfgs(np.sum, np.ones_like, [0], memory=0)
