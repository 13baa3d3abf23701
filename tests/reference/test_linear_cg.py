import json

import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator, cg

from optcheck.readers.matrix_market import read_matrix_market
from reference import conjugate_gradients
from tests.reference.problems import Counted, path, spd_system

A, b = spd_system(12, 30)


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        np.asfortranarray,
        np.ndarray.tolist,
        sparse.csr_array,
        sparse.coo_matrix,
        sparse.lil_array,
        aslinearoperator,
    ],
)
def test_takes_any_form_of_matrix(form):
    result = conjugate_gradients(form(A), b)
    assert result.converged
    assert np.linalg.norm(A @ result.x - b) <= 1e-8
    assert result.fun == pytest.approx(-b @ np.linalg.solve(A, b) / 2)


def test_takes_integers_and_leaves_its_inputs_alone():
    assert conjugate_gradients([[4, 1], [1, 3]], [1, 2], [2, 1]).x == pytest.approx(
        [1 / 11, 7 / 11]
    )
    given = A.copy(), b.copy(), np.ones(12)
    conjugate_gradients(*given)
    assert all(map(np.array_equal, given, (A, b, np.ones(12))))


@pytest.mark.parametrize("k", [0, 1, 2, 7])
def test_each_iterate_is_that_of_scipy(k):
    result = conjugate_gradients(A, b, np.ones(12), max_iter=k, history=True)
    assert (result.status, result.nit) == ("max_iterations", k)
    assert result.x == pytest.approx(cg(A, b, np.ones(12), rtol=0, maxiter=k)[0])
    residuals = np.linalg.norm(path(result) @ A - b, axis=1)
    assert [entry.error for entry in result.history] == pytest.approx(residuals)
    assert len(residuals) == k + 1


def test_needs_one_step_for_each_distinct_eigenvalue():
    D = sparse.diags_array(np.tile([1.0, 2, 5, 9], 2500))
    result = conjugate_gradients(D, np.ones(10_000), max_iter=4)
    assert (result.status, result.nit) == ("converged", 4)


def test_a_step_costs_one_product():
    times = Counted(A.__matmul__)
    result = conjugate_gradients(LinearOperator(A.shape, times, dtype=float), b)
    symmetry_probes = 2
    assert len(times.calls) - symmetry_probes == result.nhev == result.nit + 1


def test_restarting_every_step_is_steepest_descent():
    x = np.zeros(12)
    for _ in range(5):
        r = b - A @ x
        x += (r @ r) / (r @ A @ r) * r
    assert conjugate_gradients(A, b, max_iter=5, restart=1).x == pytest.approx(x)


@pytest.mark.parametrize(("rhs", "x0"), [([0, 0], None), ([2, 3], [1, 1])])
def test_a_start_at_the_solution_takes_no_step(rhs, x0):
    result = conjugate_gradients(np.diag([2, 3]), rhs, x0, tol=0, max_iter=0)
    assert (result.status, result.nit) == ("converged", 0)


@pytest.mark.parametrize("A_unit", [1e-100, 1e-8, 1e8, 1e100])
@pytest.mark.parametrize("b_unit", [1e-170, 1e-8, 1e8, 1e170])
def test_units_do_not_matter(A_unit, b_unit):
    result = conjugate_gradients(A * A_unit, b * b_unit, tol=1e-9 * b_unit)
    assert result.converged
    assert result.x * A_unit / b_unit == pytest.approx(np.linalg.solve(A, b), abs=1e-9)


def test_condition_number_1e10():
    A, b = spd_system(30, 1e10)
    result = conjugate_gradients(A, b, tol=1e-5)
    assert result.converged
    assert np.linalg.norm(A @ result.x - b) <= 1e-5


def test_the_updated_residual_is_not_believed():
    # The solution has entries near 1e9, so rounding alone leaves a residual above 1e-10.
    hilbert, last = linalg.hilbert(8), np.eye(8)[-1]
    result = conjugate_gradients(hilbert, last, tol=1e-10)
    assert result.status == "stalled"
    assert result.x == pytest.approx(linalg.invhilbert(8)[-1], rel=1e-6)


def test_a_singular_matrix():
    laplacian = 2 * np.eye(20) - np.eye(20, k=1) - np.eye(20, k=-1)
    laplacian[0, 0] = laplacian[-1, -1] = 1
    rhs = np.random.default_rng(0).normal(size=20)
    assert conjugate_gradients(laplacian, rhs).status == "unbounded"
    rhs -= rhs.mean()
    assert conjugate_gradients(laplacian, rhs).converged
    result = conjugate_gradients(laplacian, rhs, tol=0)
    assert result.status == "stalled"
    assert np.linalg.norm(laplacian @ result.x - rhs) < 1e-12


@pytest.mark.parametrize("diagonal", [[3, -1], [-1, -1], [0, 0]])
def test_an_indefinite_matrix_is_unbounded(diagonal):
    assert conjugate_gradients(np.diag(diagonal), [1, 1]).status == "unbounded"


def test_public_matrices(data_dir):
    expected = json.loads((data_dir / "expected.json").read_text())["spd"]
    assert expected
    for name, facts in expected.items():
        M = read_matrix_market(data_dir / "spd" / f"{name}.mtx")
        ones = np.ones(facts["n"])
        rhs = M @ ones
        tol = 1e-12 * np.linalg.norm(rhs)
        result = conjugate_gradients(M, rhs, tol=tol)
        assert result.converged, name
        assert np.linalg.norm(M @ result.x - rhs) <= tol, name
        error = np.linalg.norm(result.x - ones) / np.linalg.norm(ones)
        assert error <= 1e-12 * facts["condition"], name


LOPSIDED = np.array([[2.0, 1], [0, 2]])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A": LOPSIDED}, "A must be symmetric"),
        ({"A": 1e-20 * LOPSIDED}, "A must be symmetric"),
        ({"A": sparse.csr_array(LOPSIDED)}, "A must be symmetric"),
        ({"A": aslinearoperator(LOPSIDED)}, "A must be symmetric"),
        ({"A": np.ones((2, 3))}, "A must be square"),
        ({"A": [1, 2]}, "A must be two-dimensional"),
        ({"A": np.diag([1, np.nan])}, "A contains NaN"),
        ({"A": sparse.csr_array(np.diag([1, np.inf]))}, "A contains infinity"),
        ({"A": 1j * np.eye(2)}, "A must hold real numbers"),
        ({"b": [1, 2, 3]}, "b must have 2 entries"),
        ({"b": [[1], [2]]}, "b must be one-dimensional"),
        ({"x0": [0, np.nan]}, "x0 contains NaN"),
        ({"tol": -1}, "tol must not be negative"),
        ({"restart": 0}, "restart must be at least 1"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        conjugate_gradients(**{"A": np.eye(2), "b": [1, 1]} | change)
