import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess
from sklearn.linear_model import LogisticRegression

from oracles import check_gradient, check_hessian, check_minimum
from oracles.generators import classic, logistic

from .extremes import sources

AT_USUAL_START = {
    "rosenbrock": 24.2,
    "himmelblau": 170,
    "beale": 14.203125,
    "freudenstein-roth": 400.5,
    "brown-badly-scaled": 999998000003,
    "powell-singular": 215,
    "wood": 19192,
}


@pytest.mark.parametrize("kind", classic.KINDS)
def test_a_classic_function_is_the_one_in_the_books(kind):
    p = classic.classic(0, kind=kind, usual_start=True)
    assert p.f(p.x0) == pytest.approx(AT_USUAL_START[kind], rel=1e-12)
    assert p.minimum == 0
    assert check_minimum(p.f, p.grad, p.x, hess=p.hess, tol=1e-12)
    for seed in range(2):
        x = p.x + np.random.default_rng(seed).uniform(-2, 2, len(p.x))
        assert check_gradient(p.f, p.grad, x)
        assert check_hessian(p.grad, p.hess, x)


@pytest.mark.parametrize("n", [2, 3, 4, 7])
def test_rosenbrock_agrees_with_scipy_in_any_size(n):
    p = classic.classic(n, kind="rosenbrock", n=n)
    for ours, theirs in ((p.f, rosen), (p.grad, rosen_der), (p.hess, rosen_hess)):
        assert ours(p.x0) == pytest.approx(theirs(p.x0))


def test_a_size_chooses_among_the_functions_that_have_it():
    assert {classic.classic(seed, n=3).kind for seed in range(9)} == {"rosenbrock"}
    assert {len(classic.classic(seed, n=4).x0) for seed in range(9)} == {4}
    with pytest.raises(ValueError, match="beale has 2 variables, not n = 3"):
        classic.classic(0, kind="beale", n=3)
    with pytest.raises(ValueError, match="kind must be one of rosenbrock"):
        classic.classic(0, kind="banana")


@pytest.mark.parametrize("kind", logistic.KINDS)
def test_logistic_regression_has_its_derivatives_and_minimiser(kind):
    for seed in sources(3):
        p = logistic.logistic(seed, kind=kind)
        assert set(p.b) <= {1, -1}
        assert np.linalg.norm(p.grad(p.x)) < 1e-14
        assert check_gradient(p.f, p.grad, p.x0)
        assert check_hessian(p.grad, p.hess, p.x0)
        assert p.expression(cp.Constant(p.x0)).value == pytest.approx(p.f(p.x0))
        with np.errstate(over="raise"):
            assert all(np.isfinite(g(1e5 * p.x0)).all() for g in (p.f, p.grad, p.hess))


def test_logistic_regression_agrees_with_scikit_learn():
    p = logistic.logistic(1, m=60, n=5)
    model = LogisticRegression(C=1 / (60 * p.lam), fit_intercept=False, tol=1e-10).fit(p.A, p.b)
    assert model.coef_[0] == pytest.approx(p.x, abs=1e-6)
