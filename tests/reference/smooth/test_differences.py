import numpy as np
import pytest

from reference import bfgs, newton
from tests.reference.problems import ROSENBROCK

f, grad, _ = ROSENBROCK


@pytest.mark.parametrize("x", [[0, 0, 0], [1e-9, 0, 0], [0.3, -2, 5]])
def test_the_gradient_is_accurate(x):
    result = bfgs(lambda x: sum(np.exp(x)), None, x, max_iter=0)
    assert result.gradient == pytest.approx(np.exp(x), rel=1e-10)


@pytest.mark.parametrize("supplied", [grad, None])
def test_newton_without_a_hessian_is_as_quick(supplied):
    result = newton(f, supplied, None, [-1.2, 1])
    assert result.converged
    assert np.linalg.norm(grad(result.x)) <= 1e-6
    assert result.nit == newton(*ROSENBROCK, [-1.2, 1]).nit


@pytest.mark.parametrize("unit", [1e-8, 1e8])
def test_units_do_not_matter(unit):
    result = newton(lambda x: f(x / unit), None, None, np.array([-1.2, 1]) * unit, 1e-6 / unit)
    assert result.converged
    assert result.x / unit == pytest.approx([1, 1], abs=1e-5)


def test_steps_shorten_near_the_edge_of_the_domain():
    result = bfgs(lambda x: sum(np.log(x)), None, [1e-4, 1], max_iter=0)
    assert result.gradient == pytest.approx([1e4, 1], rel=1e-6)


def test_a_slope_hidden_by_rounding_is_not_convergence():
    assert bfgs(lambda x: 1e17 + x @ x, None, [1, 1]).status == "stalled"
