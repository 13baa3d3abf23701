import json

import numpy as np
import pytest
from scipy import optimize, sparse

from optcheck.readers.libsvm import read_libsvm
from reference import barrier_lasso

KINDS = ["plain", "correlated", "duplicate", "zero columns", "mixed units", "rank two"]


def data(kind="plain", m=30, n=8):
    rng = np.random.default_rng(0)
    A = rng.normal(size=(m, n))
    if kind == "correlated":
        A = 0.03 * A + rng.normal(size=(m, 1))
    elif kind == "duplicate":
        A[:, n // 2 :] = A[:, : n // 2]
    elif kind == "zero columns":
        A[:, ::3] = 0
    elif kind == "rank two":
        A = A[:, :2] @ rng.normal(size=(2, n))
    b = A[:, :3] @ [1, -2, 3] + 0.1 * rng.normal(size=m)
    return A * 10 ** rng.uniform(-4, 4, n) if kind == "mixed units" else A, b


def duality_gap(A, b, lam, x):
    r = A @ x - b
    mu = min(1, lam / abs(A.T @ r).max()) * r
    return r @ r / 2 + lam * abs(x).sum() + mu @ mu / 2 + b @ mu


A, b = data()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [(30, 8), (12, 12), (8, 30), (1, 4)], ids=str)
@pytest.mark.parametrize("polish", [True, False])
def test_closes_the_gap(kind, shape, polish):
    A, b = data(kind, *shape)
    for share in 1e-8, 1e-3, 0.3, 0.999999:
        lam = share * abs(A.T @ b).max()
        result = barrier_lasso(A, b, lam, 1e-6, polish=polish)
        assert result.converged
        assert duality_gap(A, b, lam, result.x) <= 1e-6
        assert result.gap == pytest.approx(duality_gap(A, b, lam, result.x), abs=1e-11)


def test_agrees_with_a_bound_constrained_solver():
    def split(z):
        r = A @ (z[:8] - z[8:]) - b
        return r @ r / 2 + 5 * z.sum(), np.r_[A.T @ r, -A.T @ r] + 5

    peer = optimize.minimize(split, np.zeros(16), jac=True, bounds=[(0, None)] * 16, tol=1e-14)
    result = barrier_lasso(A, b, 5)
    assert result.fun == pytest.approx(peer.fun, rel=1e-10)
    assert result.x == pytest.approx(peer.x[:8] - peer.x[8:], abs=1e-6)


def test_orthogonal_columns_give_soft_thresholding_with_true_zeros():
    result = barrier_lasso(sparse.eye_array(4, dtype=int), [3, -2, 0, 1], 1.5)
    assert result.x == pytest.approx([1.5, -0.5, 0, 0], rel=1e-12, abs=0)


@pytest.mark.parametrize("A_unit", [1e-8, 1e8])
@pytest.mark.parametrize("b_unit", [1e-8, 1e8])
def test_units_do_not_change_the_path(A_unit, b_unit):
    plain = barrier_lasso(A, b, 2, 1e-6, polish=False)
    lam, tol = 2 * A_unit * b_unit, 1e-6 * b_unit**2
    scaled = barrier_lasso(A * A_unit, b * b_unit, lam, tol, polish=False)
    assert (scaled.status, scaled.nit) == ("converged", plain.nit)
    assert scaled.x * A_unit / b_unit == pytest.approx(plain.x, abs=1e-8)


def test_a_tiny_lambda_on_nearly_dependent_columns():
    A = np.vander(np.linspace(0, 1, 10), 40)
    b = np.random.default_rng(0).normal(size=10)
    lam = 1e-10 * abs(A.T @ b).max()
    assert duality_gap(A, b, lam, barrier_lasso(A, b, lam, 1e-5).x) <= 1e-5


@pytest.mark.parametrize("factor", [1, 2, 1e100])
@pytest.mark.parametrize("x0", [None, np.ones(8)])
def test_from_lambda_max_the_answer_is_zero(factor, x0):
    result = barrier_lasso(A, b, factor * abs(A.T @ b).max(), x0=x0)
    assert result.converged
    assert not result.x.any()


@pytest.mark.parametrize(("A", "b"), [(0 * A, b), (A, 0 * b)])
@pytest.mark.parametrize("lam", [0, 1])
def test_zero_data(A, b, lam):
    result = barrier_lasso(A, b, lam)
    assert (result.status, result.nit, result.x.any()) == ("converged", 0, False)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [(30, 8), (8, 30)], ids=str)
def test_lambda_zero_is_least_squares(kind, shape):
    A, b = data(kind, *shape)
    result = barrier_lasso(A, b, 0)
    assert result.converged
    assert A @ result.x == pytest.approx(A @ np.linalg.lstsq(A, b)[0], abs=1e-6)


def test_max_iter_counts_outer_steps_and_history_records_them():
    whole = barrier_lasso(A, b, 2, 1e-5, polish=False, history=True)
    assert len(whole.history) == whole.nit + 1 > 3
    assert (np.diff([entry.seconds for entry in whole.history]) >= 0).all()
    for k, entry in enumerate(whole.history):
        result = barrier_lasso(A, b, 2, 1e-5, k, polish=False)
        assert (result.nit, result.inner_nit, result.gap) == (k, entry.inner_nit, entry.gap)
        assert result.status == ("converged" if k == whole.nit else "max_iterations")
        assert entry.gap == pytest.approx(duality_gap(A, b, 2, entry.x), abs=1e-11)


def test_gamma_and_inner_tol_trade_outer_for_inner_steps():
    def run(**keywords):
        return barrier_lasso(A, b, 2, 1e-7, polish=False, **keywords)

    slow, fast = run(gamma=10), run(gamma=100)
    assert fast.nit < slow.nit
    assert fast.inner_nit / fast.nit > slow.inner_nit / slow.nit
    assert run(inner_tol=1e-12).inner_nit > run(inner_tol=1e-2).inner_nit


@pytest.mark.parametrize(
    "keywords",
    [
        {"t0": 1e-12},
        {"t0": 1e12},
        {"gamma": 1.5},
        {"gamma": 1e6},
        {"inner_tol": 0.9},
        {"inner_tol": 1e-30},
        {"x0": [1e6] * 8},
        {"t0": 1, "u0": [1] * 8},
        {"x0": [5] * 8, "u0": [-1] * 8},
        {"x0": [1] * 8, "u0": [1] * 8},
    ],
    ids=str,
)
def test_any_setting_or_start_converges(keywords):
    result = barrier_lasso(A, b, 2, 1e-6, polish=False, **keywords)
    assert result.converged
    assert duality_gap(A, b, 2, result.x) <= 1e-6


def test_stalls_at_rounding_level():
    result = barrier_lasso(A, b, 1e-3, 0, polish=False)
    assert result.status == "stalled"
    assert result.gap < 1e-11


def test_inputs_are_only_read():
    given = A.copy(), b.copy(), np.ones(8), np.zeros(8)
    for array in given:
        array.flags.writeable = False
    assert barrier_lasso(*given[:2], 2, x0=given[2], u0=given[3]).converged


def test_small_data_is_not_answered_with_zero():
    X = np.zeros((20, 1))
    X[7::3, 0] = [0.001, 0.015, 0.046, 0.061, 0.062]
    y = np.array([8, 0, 1, 20, 0, 1, 24, 1, 1, 23, 6, 0, 11, 32, 0, 2, 56, 1, 1, 62]) / 1000
    result = barrier_lasso(X - X.mean(), y - y.mean(), 0.002)
    assert result.x == pytest.approx([0.5503462160265992])
    assert result.fun == pytest.approx(0.0020663316963060122)


def test_the_gap_is_not_divided_by_the_number_of_rows():
    problem = [[1, 2], [2, 3], [3, 5], [4, 6]], [2, 3, 5, 6], 1
    trial = barrier_lasso(*problem, max_iter=0, x0=[1.5333333333333334, 0.012612612612612545])
    assert trial.gap == pytest.approx(0.908948948948948)
    result = barrier_lasso(*problem)
    assert result.x == pytest.approx([0, 73 / 74])
    assert result.fun == pytest.approx(147 / 148)


@pytest.mark.parametrize("polish", [True, False])
def test_public_regression_sets(data_dir, polish):
    expected = json.loads((data_dir / "expected.json").read_text())["regression"]
    assert expected
    for name, answers in expected.items():
        A, b = read_libsvm(data_dir / "regression" / name)
        for answer in answers:
            result = barrier_lasso(A, b, answer["lam"], polish=polish)
            assert result.converged, name
            assert duality_gap(A, b, answer["lam"], result.x) <= 1e-5, name
            assert result.fun == pytest.approx(answer["objective"], abs=1e-5), name


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"A": b}, "A must be two-dimensional"),
        ({"A": np.zeros((30, 0))}, "A is empty"),
        ({"A": A * np.nan}, "A contains NaN"),
        ({"b": b[1:]}, "b must have 30 entries"),
        ({"lam": -1}, "lam must not be negative"),
        ({"lam": [1, 2]}, "lam must be one number"),
        ({"tol": -1}, "tol must not be negative"),
        ({"gamma": 1}, "gamma must be greater than 1"),
        ({"inner_tol": 1}, "inner_tol must lie"),
        ({"t0": 0}, "t0 must be positive"),
        ({"x0": [0]}, "x0 must have 8 entries"),
        ({"u0": [1]}, "u0 must have 8 entries"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        barrier_lasso(**{"A": A, "b": b, "lam": 1} | change)
