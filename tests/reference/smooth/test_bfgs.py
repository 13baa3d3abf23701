import numpy as np
import pytest

from reference import bfgs, steps
from tests.reference.problems import ROSENBROCK, path, quadratic, spd_system


def exact_run(A, b, **keywords):
    f, grad, _ = quadratic(A, b)
    return bfgs(f, grad, np.zeros(len(b)), step=steps.exact_quadratic(A), **keywords)


@pytest.mark.parametrize("max_iter", [0, 1, 2, 10])
def test_hess_inv_is_the_product_formula_from_the_identity(max_iter):
    f, grad, _ = ROSENBROCK
    result = bfgs(f, grad, [-1.2, 1, 0.5], max_iter=max_iter, history=True)
    H = I = np.eye(3)
    for x, following in zip(path(result), path(result)[1:], strict=False):
        s, y = following - x, grad(following) - grad(x)
        d = -H @ grad(x)
        assert s / np.linalg.norm(s) == pytest.approx(d / np.linalg.norm(d))
        V = I - np.outer(s, y) / (s @ y)
        H = V @ H @ V.T + np.outer(s, s) / (s @ y)
    assert result.hess_inv == pytest.approx(H)
    assert np.array_equal(result.hess_inv, result.hess_inv.T)


def test_n_exact_steps_give_the_inverse():
    A = [[2, -1, 0, 0], [-1, 2, -1, 0], [0, -1, 2, -1], [0, 0, -1, 2]]
    result = exact_run(A, [1, 2, 3, 4])
    assert result.nit == 4
    assert result.x == pytest.approx([4, 7, 8, 6], abs=1e-12)
    inverse = np.array([[4, 3, 2, 1], [3, 6, 4, 2], [2, 4, 6, 3], [1, 2, 3, 4]]) / 5
    assert result.hess_inv == pytest.approx(inverse, abs=1e-12)


def test_fewer_steps_give_the_inverse_only_along_those_steps():
    A, b = spd_system(50, 3)
    result = exact_run(A, b, history=True)
    S = np.diff(path(result), axis=0).T
    S /= np.linalg.norm(S, axis=0)
    assert result.nit < 20
    assert pytest.approx(S, abs=1e-6) == result.hess_inv @ A @ S
    assert np.linalg.norm(result.hess_inv @ A - np.eye(50)) > 1


def test_hess_inv_stays_definite_through_negative_curvature():
    result = bfgs(lambda x: sum(np.cos(x)), lambda x: -np.sin(x), [0.1, 0.2], step=steps.armijo())
    assert result.fun == pytest.approx(-2)
    assert np.linalg.eigvalsh(result.hess_inv).min() > 0


@pytest.mark.parametrize("k", [40, 20], ids=["true gradient", "wrong gradient"])
def test_claims_success_only_at_the_minimum(k):
    def f(x):
        return 10 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2

    def grad(x):
        return [-k * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 20 * (x[1] - x[0] ** 2)]

    result = bfgs(f, grad, [-1, 1])
    assert result.converged == (np.linalg.norm(result.x - 1) < 1e-5)
    assert result.converged or k == 20
