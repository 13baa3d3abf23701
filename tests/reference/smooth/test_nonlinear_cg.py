import numpy as np
import pytest

from reference import conjugate_gradients, nonlinear_cg, steepest_descent, steps
from tests.reference.problems import ROSENBROCK, path, quadratic, spd_system


@pytest.mark.parametrize("restart", [None, 3])
def test_is_linear_cg_on_a_quadratic(restart):
    A, b = spd_system(8, 30)
    keywords = {"max_iter": 8, "restart": restart, "history": True}
    result = nonlinear_cg(*quadratic(A, b)[:2], np.zeros(8), **keywords)
    assert path(result) == pytest.approx(path(conjugate_gradients(A, b, **keywords)), abs=1e-7)


def test_restarting_every_step_is_steepest_descent():
    problem = *ROSENBROCK[:2], [-1.2, 1], 1e-6, 10
    assert np.array_equal(nonlinear_cg(*problem, restart=1).x, steepest_descent(*problem).x)


def test_recovers_when_an_inexact_step_spoils_the_direction():
    f, grad, _ = quadratic(*spd_system(6, 30))
    assert nonlinear_cg(f, grad, np.zeros(6), step=steps.armijo(), restart=1000).converged


def test_refuses_a_restart_of_zero():
    with pytest.raises(ValueError, match="restart must be at least 1"):
        nonlinear_cg(*ROSENBROCK[:2], [0, 0], restart=0)
