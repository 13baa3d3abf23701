import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess

from oracles import check_gradient, check_hessian


@pytest.mark.parametrize("x", [[-1.2, 1, 0.5], [1, 1, 1], [0, 0, 0], [300, -200, 1e-9]])
@pytest.mark.parametrize(("unit", "height"), [(1, 1), (1e-9, 1e20), (1e3, 1e-20)])
def test_right_derivatives_pass_in_any_units(x, unit, height):
    def in_units(function, order):
        return lambda v: height * function(v / unit) / unit**order

    f, grad, hess = (in_units(g, order) for order, g in enumerate([rosen, rosen_der, rosen_hess]))
    x = unit * np.array(x)
    assert check_gradient(f, grad, x)
    assert check_hessian(grad, hess, x)
    assert check_gradient(f, lambda v: 1.001 * grad(v) + height / unit / 100, x).failed
    assert check_hessian(grad, lambda v: np.triu(hess(v)) * 1.001, x).failed


def test_the_wrong_entry_is_named():
    def grad(x):
        return [-20 * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 20 * (x[1] - x[0] ** 2)]

    verdict = check_gradient(
        lambda x: 10 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, grad, [0.96319844, 0.9233686]
    )
    assert verdict.failed
    assert verdict.notes[0].startswith(
        "grad(x)[0] is 0.01082382, but differences of f give 0.09525"
    )


def test_fine_detail_far_from_the_origin_and_near_a_domain_edge():
    assert check_gradient(lambda x: np.sin(x[0]), np.cos, [1e7])
    assert check_gradient(lambda x: np.sin(x[0]), np.zeros_like, [1e7]).failed
    assert check_gradient(lambda x: np.log(x[0]), np.reciprocal, [1e-8])
    assert not check_gradient(lambda x: 1 - np.cos(x[0]), np.sin, [1e-9]).failed


def test_rounding_that_swamps_the_slope_decides_nothing():
    assert check_gradient(lambda x: 1e18 + x[0], np.ones_like, [1]).outcome == "inconclusive"


def test_malformed_derivatives_fail_and_a_bad_point_is_an_error():
    assert check_gradient(rosen, lambda x: [1, 2, 3], [0, 0]).failed
    assert check_gradient(rosen, lambda x: x * np.nan, [0, 0]).failed
    assert check_gradient(rosen, lambda x: rosen_der(x) + 0.01, [0, 0], tol=0.02)
    with pytest.raises(ValueError, match="x contains NaN"):
        check_gradient(rosen, rosen_der, [0, np.nan])


@pytest.mark.parametrize("x", [1e-12, -3e-10, 5e-8, 2e-5])
def test_cancellation_in_f_is_not_blamed_on_the_gradient(x):
    def f(v):
        return 0.3 * (np.exp(v[0] - 2) - (v[0] - 2) - 1)

    assert check_gradient(f, lambda v: 0.3 * np.expm1(v - 2), [2 + x])
    assert check_gradient(f, lambda v: 0.3 * np.expm1(v - 2) + 1e-5, [2 + x]).failed


def test_a_level_stretch_has_a_zero_derivative():
    assert check_gradient(lambda x: max(x[0], 0) ** 2, lambda x: 2 * np.maximum(x, 0), [-0.01])
