import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.sparse.linalg import aslinearoperator, cg

from oracles import check_linear_system
from oracles.generators.spd import diagonal_spd, spd

FORMS = [np.asarray, sparse.coo_matrix, aslinearoperator]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_a_small_residual_does_not_excuse_a_wrong_x(form, unit):
    for seed in range(12):
        p = spd(seed)
        x, soft = np.linalg.solve(p.A, p.b), np.linalg.eigh(p.A)[1][:, 0]
        A, b = form(unit * p.A), unit * p.b
        assert check_linear_system(A, b, x)
        assert all(check_linear_system(A, b, bad).failed for bad in (x + soft, 1.001 * x, 0 * x))


@pytest.mark.parametrize("form", [sparse.csr_array, aslinearoperator])
def test_large_systems(form):
    p = diagonal_spd(0, n=10_000, condition=100, spectrum="even")
    assert check_linear_system(form(p.A), p.b, cg(p.A, p.b)[0])
    assert check_linear_system(form(p.A), p.b, cg(p.A, p.b, maxiter=5)[0]).failed


@pytest.mark.parametrize("form", FORMS)
def test_any_solution_of_a_singular_system_passes(form):
    A = form(np.array([[0.1, 0.3], [0.3, 0.9]]))
    assert all(check_linear_system(A, [0.4, 1.2], x) for x in ([1, 1], [4 + 1e-9, 0], [-299, 101]))
    assert not check_linear_system(A, [0.4, 1.2], [-3e17, 1e17])


def test_a_zero_right_side():
    assert check_linear_system(np.eye(2), [0, 0], [0, 0])
    assert check_linear_system(np.eye(2), [0, 0], [1e-12, 0])
    assert check_linear_system(np.diag([1e-20, 1e-30]), [0, 0], [0, 1]).failed


def test_a_tolerance_below_rounding_is_never_met():
    A, b = linalg.hilbert(8), np.eye(8)[7]
    x, claimed_failure = cg(A, b, rtol=1e-10, maxiter=1000)
    assert not claimed_failure
    assert check_linear_system(A, b, x, tol=1e-10).outcome == "inconclusive"
    assert check_linear_system(A, b, np.linalg.solve(A, b))


def test_an_explicit_tolerance_is_absolute():
    assert check_linear_system([[1]], [1e-9], [0], tol=1e-8)
    assert check_linear_system([[1]], [1e6], [1e6 + 1e-7], tol=1e-8).failed
