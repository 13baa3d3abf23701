import numpy as np
import pytest
from scipy.optimize import minimize, rosen, rosen_der, rosen_hess

from oracles import check_minimum
from oracles.generators.smooth import KINDS, smooth
from oracles.generators.spd import spd


def quadratic(A, centre, height=1.0):
    return (
        lambda x: height * (x - centre) @ A @ (x - centre) / 2,
        lambda x: height * A @ (x - centre),
    )


def scaled(function, factor):
    return lambda x: factor * function(x)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("height", [1e-30, 1, 1e30])
def test_the_units_of_f_do_not_matter(kind, height):
    for seed in range(5):
        p = smooth(seed, kind=kind)
        f, grad, hess = (scaled(function, height) for function in (p.f, p.grad, p.hess))
        assert check_minimum(f, grad, minimize(p.f, p.x0, jac=p.grad).x, hess=hess)
        assert all(check_minimum(f, grad, x).failed for x in (p.x0, p.x + 0.002))


@pytest.mark.parametrize("unit", [1e-8, 1e-3, 1, 1e9])
def test_small_and_large_minimisers(unit):
    centre = unit * np.array([1.0, -2.0])
    f, grad = quadratic(np.array([[2, 1], [1, 3]]), centre)
    assert check_minimum(f, grad, centre * (1 + 1e-9))
    assert all(check_minimum(f, grad, share * centre).failed for share in (0, 1.05))


def test_a_far_origin_and_a_stated_scale():
    f, grad = quadratic(np.eye(1), 1e7)
    assert check_minimum(f, grad, [1e7 + 0.1]).failed
    assert check_minimum(f, grad, [1e7 + 0.1], scale=1e4)
    f, grad = quadratic(np.diag([1e24, 1]), 0)
    assert check_minimum(f, grad, [1e-18, 1e-6], scale=[1e-12, 1])
    assert check_minimum(f, grad, [1e-13, 1e-6], scale=[1e-12, 1]).failed


def test_a_small_gradient_in_a_shallow_valley_is_not_enough():
    for seed in range(20):
        p = spd(seed)
        f, grad = quadratic(p.A, p.x, 1 / p.condition)
        assert check_minimum(f, grad, p.x + 1e-7)
        assert check_minimum(f, grad, p.x + 0.01 * np.linalg.eigh(p.A)[1][:, 0]).failed


@pytest.mark.parametrize("method", ["BFGS", "L-BFGS-B", "CG", "Nelder-Mead"])
def test_rosenbrock(method):
    x = minimize(rosen, [-1.2, 1], method=method).x
    assert check_minimum(rosen, rosen_der, x, hess=rosen_hess)
    assert check_minimum(rosen, rosen_der, [0.99, 0.99**2]).failed


def test_flat_and_non_unique_minima_pass():
    f, grad = lambda x: x[0] ** 4 + x[1] ** 2, lambda x: np.array([4 * x[0] ** 3, 2 * x[1]])
    assert check_minimum(f, grad, minimize(f, [1, 1], jac=grad).x)
    assert check_minimum(f, grad, [0.1, 0]).failed
    ring = lambda x: (x @ x - 1) ** 2, lambda x: 4 * (x @ x - 1) * x
    for radius in (1 - 1e-6, 1, 1 + 1e-6):
        x = radius * np.array([0.6, 0.8])
        assert check_minimum(
            *ring, x, hess=lambda x: 4 * (x @ x - 1) * np.eye(2) + 8 * np.outer(x, x)
        )
    assert check_minimum(*quadratic(np.outer([1, 3], [1, 3]), 0), [3 + 1e-7, -1])


def test_stationary_points_that_are_no_minima():
    f, grad, hess = lambda x: np.cos(x).sum(), lambda x: -np.sin(x), lambda x: -np.diag(np.cos(x))
    assert check_minimum(f, grad, [np.pi, np.pi], hess=hess)
    for x in ([0, 0], [0, np.pi]):
        assert check_minimum(f, grad, x).failed
        assert check_minimum(f, grad, x, tol=1e-8)
        assert check_minimum(f, grad, x, tol=1e-8, hess=hess)["negative curvature"].failed
    assert check_minimum(lambda x: x[0] ** 3, lambda x: 3 * x**2, [0]).failed
    assert check_minimum(lambda x: np.exp(-x[0]), lambda x: -np.exp(-x), [50]).failed
    saddle = np.diag([1e20, -1])
    assert check_minimum(*quadratic(saddle, 0), [0, 0], hess=lambda x: saddle).failed


def test_a_wrong_gradient_vouches_for_nothing():
    def f(x):
        return 10 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2

    for k in (20, 40):

        def grad(x, k=k):
            return np.array(
                [-k * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 20 * (x[1] - x[0] ** 2)]
            )

        assert check_minimum(f, grad, [0.96319844, 0.9233686]).failed
    assert check_minimum(f, lambda x: 0 * x, [0.5, 0.5])["fall of f nearby"].failed


def test_many_variables_and_the_edge_of_a_domain():
    weights = np.linspace(1, 100, 1000)
    f, grad = lambda x: weights @ (x - 1) ** 2, lambda x: 2 * weights * (x - 1)
    assert check_minimum(f, grad, 1 + 1e-6 / weights)
    assert check_minimum(f, grad, 1 + 1e-2 / weights).failed
    f, grad = lambda x: x[0] - 1e-5 * np.log(x[0]), lambda x: 1 - 1e-5 / x
    assert check_minimum(f, grad, [1e-5])
    assert all(check_minimum(f, grad, [x]).failed for x in (-1, 2e-5))


def test_an_explicit_tolerance_is_the_gradient_norm():
    f, grad = quadratic(np.eye(2), np.zeros(2))
    assert check_minimum(f, grad, [3, 4], tol=5)
    assert check_minimum(f, grad, [3, 4], tol=4.99).failed
    assert check_minimum(f, grad, [0, 0, 0]).failed


def test_a_scale_far_below_the_last_digit_of_x_decides_nothing():
    verdict = check_minimum(lambda x: x @ x, lambda x: 2 * x, [1, 1], scale=1e-200)
    assert verdict.outcome == "inconclusive"


@pytest.mark.parametrize("seed", range(30))
def test_a_fall_along_a_narrow_curved_valley_in_any_units(seed):
    rng = np.random.default_rng(seed)
    units = 10 ** rng.uniform(-4, 4, 2)
    saddle = units * rng.uniform(1, 3, 2)

    def f(x):
        u, v = (x - saddle) / units
        return (v - u * u) * (v - 3 * u * u)

    def grad(x):
        u, v = (x - saddle) / units
        return np.array([12 * u**3 - 8 * u * v, 2 * v - 4 * u * u]) / units

    assert check_minimum(f, grad, saddle).failed
