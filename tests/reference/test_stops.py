import numpy as np
import pytest

from reference import gradient_descent, newton, steps, stops
from tests.reference.problems import quadratic


@pytest.mark.parametrize("unit", [1e-8, 1, 1e8])
def test_the_relative_rule_ignores_the_units_of_f(unit):
    f, grad, _ = quadratic(unit * np.eye(2), [0, 0])
    halving = steps.constant(0.5 / unit)
    result = gradient_descent(
        f, grad, [3, 4], 1e-3, step=halving, stop=stops.relative_gradient_norm
    )
    assert (result.status, result.nit) == ("converged", 10)


@pytest.mark.parametrize(
    ("stop", "nit"), [(stops.relative_gradient_norm, 0), (stops.last_direction, 1)]
)
def test_a_start_at_the_minimum_ends(stop, nit):
    f, grad, _ = quadratic(np.eye(2), [0, 0])
    result = gradient_descent(f, grad, [0, 0], step=steps.shrinking(), stop=stop)
    assert (result.status, result.nit) == ("converged", nit)


def test_the_last_direction_needs_a_pass_to_confirm():
    assert newton(*quadratic(np.eye(2), [1, 2]), [0, 0], stop=stops.last_direction).nit == 2


def test_a_rule_of_the_callers_own():
    f, grad, _ = quadratic(np.eye(1), [0])
    result = gradient_descent(f, grad, [8], 1, step=steps.constant(0.5), stop=lambda s: s.fun)
    assert (result.nit, result.fun) == (3, 0.5)
