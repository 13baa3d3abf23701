import numpy as np
import pytest

from reference.lasso.centring import centre, largest_feasible_step, position
from reference.lasso.problem import Problem
from reference.lasso.start import phase_one


@pytest.mark.parametrize("shape", [(9, 4), (4, 9)], ids=["tall", "wide"])
def test_centring_minimises_the_barrier_function(shape):
    rng = np.random.default_rng(0)
    A, b, n = rng.normal(size=shape), rng.normal(size=shape[0]), shape[1]
    t, lam = 3.0, 0.5

    def phi(z):
        x, u = z[:n], z[n:]
        return t * (sum((A @ x - b) ** 2) / 2 + lam * sum(u)) - sum(np.log(u * u - x * x))

    slacks, taken = centre(Problem(A, b, lam), np.ones((2, n)), -A.T @ b, t, 1e-20)
    z = np.r_[position(slacks), slacks.mean(axis=0)]
    slopes = [(phi(z + h) - phi(z - h)) / 2e-6 for h in 1e-6 * np.eye(2 * n)]
    assert np.linalg.norm(slopes) < 1e-6
    assert taken < 12  # A wrong Hessian would converge too, but only linearly.


@pytest.mark.parametrize(("rates", "step"), [([-4, -1, 9], 0.25), ([0, 2], np.inf)])
def test_the_largest_feasible_step(rates, step):
    assert largest_feasible_step(np.array(rates)) == step


@pytest.mark.parametrize("u", [[-1.0, 0], [3.0, 2], [4.0, 5]])
def test_phase_one_ends_strictly_feasible_and_keeps_x(u):
    slacks = phase_one(np.array([3.0, -2]), np.array(u), margin=0.5)
    assert slacks.min() >= 0.5
    assert list(position(slacks)) == [3, -2]
