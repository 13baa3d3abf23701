"""The proximal gradient method and FISTA."""

import numpy as np
import pytest

import oracles
from oracles.generators.lasso import LASSO_KINDS, lasso
from reference import fista, proximal_gradient

both = pytest.mark.parametrize("solver", [proximal_gradient, fista])
A, B = np.array([[2.0, 1], [1, 3], [0, 1]]), np.array([3.0, -2, 1])


@both
@pytest.mark.parametrize("kind", LASSO_KINDS)
def test_it_finds_the_planted_minimiser_with_its_zeros(solver, kind):
    p = lasso(1, kind=kind)
    result = solver(p.A, p.b, p.lam, 1e-6)
    assert result.converged
    assert oracles.check_lasso(p.A, p.b, p.lam, result.x, tol=1e-6)
    np.testing.assert_allclose(result.x, p.x, atol=1e-3)
    assert np.array_equal(result.x == 0, p.x == 0)


def test_the_first_steps_are_those_of_the_paper():
    # With t = ½ a step takes y to y/2 + 1, and the first weight that is not 0 is 0.28175.
    plain, fast = (s([[1]], [3], 1, 0, 3, step=0.5, history=True) for s in both.args[1])
    assert [entry.x[0] for entry in plain.history] == [0, 1, 1.5, 1.75]
    assert [entry.x[0] for entry in fast.history] == pytest.approx([0, 1, 1.5, 1.820438])
    assert (fast.status, fast.nit) == ("max_iterations", 3)


def test_momentum_saves_steps_and_restarts_save_more():
    problem = np.diag([4, 0.5]), [5, 24], 1, 1e-2
    plain, swinging = proximal_gradient(*problem), fista(*problem, restart=False)
    assert plain.nit > swinging.nit > fista(*problem).nit


@both
def test_each_ending_has_its_status(solver):
    assert solver(A, B, 1, step=10).status == "diverged"
    assert solver(A, B, 1, step=1e-30, x0=[1, 1]).status == "stalled"
    assert solver(A, B, 1, x0=solver(A, B, 1).x).nit == 0
    assert not solver(0 * A, B, 1, x0=[2, -3]).x.any()


@both
@pytest.mark.parametrize(
    ("change", "words"),
    [({"lam": 0}, "lam must be positive"), ({"step": 0}, "step must"), ({"x0": [1]}, "x0 must")],
)
def test_bad_input_is_named(solver, change, words):
    with pytest.raises(ValueError, match=words):
        solver(**{"A": A, "b": B, "lam": 1} | change)
