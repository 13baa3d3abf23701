import numpy as np
import pytest
from scipy.optimize import minimize

from oracles import check_inverse_hessian
from oracles.generators.spd import spd


def bfgs(A, b, share=1.0):
    """H and the steps, each that share of the exact one."""
    x, H, steps = 0.0 * b, np.eye(len(b)), []
    while np.linalg.norm(g := A @ x - b) > 1e-6 and len(steps) < len(b):
        d = H @ g
        s = -share * (g @ d) / (d @ A @ d) * d
        x = x + s
        r = A @ x - b - g
        V = np.eye(len(b)) - np.outer(s, r) / (s @ r)
        H = V @ H @ V.T + np.outer(s, s) / (s @ r)
        steps.append(s)
    return H, np.array(steps)


def test_the_lab_example_in_any_units():
    A = np.array(
        [
            [19, 15, 20, 14, 21],
            [15, 19, 20, 14, 23],
            [20, 20, 32, 20, 28],
            [14, 14, 20, 14, 19],
            [21, 23, 28, 19, 30],
        ]
    )
    H, steps = bfgs(A, np.array([3, 3, 1, 2, 3]))
    for units in (np.ones(5), np.logspace(-20, 20, 5)):
        both = np.outer(units, units)
        assert check_inverse_hessian(A * both, H / both)
        assert check_inverse_hessian(A * both, H / both, steps=steps / units)
        for wrong in (1.001 * H, np.eye(5), -H, 0 * H, np.triu(H)):
            assert check_inverse_hessian(A * both, wrong / both).failed
            assert check_inverse_hessian(A * both, wrong / both, steps=steps / units).failed


def test_an_early_finish_is_judged_on_its_steps():
    p = spd(0, n=50, condition=3, spectrum="even")
    H, steps = bfgs(p.A, p.b)
    assert check_inverse_hessian(p.A, H).failed
    assert check_inverse_hessian(p.A, H, steps=steps)
    # This changes H on the first step alone, so the last secant equation still holds.
    forgetful = H + np.outer(steps[0], steps[0]) / (steps[0] @ p.A @ steps[0])
    assert check_inverse_hessian(p.A, forgetful, steps=steps[-1:])
    assert check_inverse_hessian(p.A, forgetful, steps=steps).failed


@pytest.mark.parametrize("share", [1, 0.8])
def test_a_correct_run_never_fails(share):
    for seed in range(60):
        p = spd(seed)
        H, steps = bfgs(p.A, p.b, share)
        verdict = check_inverse_hessian(p.A, H, steps=steps)
        assert verdict.passed if p.condition <= 100 else not verdict.failed


def test_the_matrix_from_scipy_is_not_the_inverse():
    A, b = 2 * np.eye(4) - np.eye(4, k=1) - np.eye(4, k=-1), np.arange(1, 5)
    H = minimize(lambda x: x @ A @ x / 2 - b @ x, np.zeros(4), jac=lambda x: A @ x - b).hess_inv
    assert check_inverse_hessian(A, H).failed
    assert check_inverse_hessian(A, H, steps=[])
    assert check_inverse_hessian(
        A, np.array([[4, 3, 2, 1], [3, 6, 4, 2], [2, 4, 6, 3], [1, 2, 3, 4]]) / 5
    )


@pytest.mark.parametrize("A", [[[1, 2], [0, 1]], [[1, 2], [2, 1]], [[1, 2]]])
def test_a_must_be_symmetric_positive_definite(A):
    with pytest.raises(ValueError, match="A must be"):
        check_inverse_hessian(A, np.eye(2))
