import cvxpy as cp
import numpy as np
import pytest

from oracles import check_lasso
from oracles.certificates.lasso import duality_gap
from oracles.exact import lasso_gap
from oracles.generators.lasso import LASSO_KINDS, lasso


@pytest.mark.parametrize("kind", LASSO_KINDS)
@pytest.mark.parametrize(("a", "b"), [(1, 1), (1e-30, 1e20), (1e25, 1e-40)])
def test_planted_answers_in_any_units(kind, a, b):
    for seed in range(8):
        p = lasso(seed, kind=kind)
        problem = a * p.A, b * p.b, a * b * p.lam
        assert check_lasso(*problem, (p.x + 1e-9) * b / a)
        assert check_lasso(*problem, p.x * b / a, exact=True)
        assert check_lasso(*problem, (p.x + 0.02) * b / a).failed
        assert check_lasso(*problem, (p.x + 0.02) * b / a, exact=True).failed
        assert check_lasso(*problem, 0 * p.x).passed == (kind == "zero")


@pytest.mark.parametrize("lam", [0, 1e-7, 1e-3, 1])
def test_answers_from_cvxpy_pass_however_small_lam_is(lam):
    for seed in range(10):
        p = lasso(seed)
        x = cp.Variable(len(p.x))
        objective = cp.sum_squares(p.A @ x - p.b) / 2 + lam * cp.norm1(x)
        cp.Problem(cp.Minimize(objective)).solve(solver=cp.CLARABEL)
        assert check_lasso(p.A, p.b, lam, x.value)
        assert check_lasso(p.A, p.b, lam, x.value + 0.1 * np.sign(p.A[0])).failed


def test_the_gap_is_the_labs_formula():
    rng = np.random.default_rng(0)
    A, b, x = rng.normal(size=(7, 3)), rng.normal(size=7), rng.normal(size=3)
    for lam in (0.1, 100):
        r = A @ x - b
        mu = min(1, lam / np.abs(A.T @ r).max()) * r
        gap = r @ r / 2 + lam * np.abs(x).sum() + mu @ mu / 2 + b @ mu
        assert duality_gap(A, b, lam, x) == pytest.approx(gap)
        assert check_lasso(A, b, lam, x, tol=1.001 * gap)
        assert check_lasso(A, b, lam, x, tol=0.999 * gap).failed
    assert np.isnan(duality_gap(A, b, 1, x * np.inf))


def test_the_gap_is_not_divided_by_the_number_of_rows():
    problem = [[1, 2], [2, 3], [3, 5], [4, 6]], [2, 3, 5, 6], 1
    assert duality_gap(*problem, [23 / 15, 7 / 555]) == pytest.approx(0.908948948948948)
    assert check_lasso(*problem, [0, 73 / 74], tol=1e-10)


def test_zero_is_wrong_on_small_data_although_its_gap_is_small():
    a = np.zeros(20)
    a[7::3] = [1, 15, 46, 61, 62]
    b = np.array([8, 0, 1, 20, 0, 1, 24, 1, 1, 23, 6, 0, 11, 32, 0, 2, 56, 1, 1, 62])
    problem = (a - a.mean())[:, None] / 1000, (b - b.mean()) / 1000, 0.002
    assert check_lasso(*problem, [0.5503462160265992])
    assert check_lasso(*problem, [0]).failed


def test_a_huge_unexplained_part_of_b_hides_nothing():
    assert check_lasso([[1], [0]], [3, 1e6], 1, [2])
    assert check_lasso([[1], [0]], [3, 1e6], 1, [0]).failed


def test_degenerate_data():
    assert all(check_lasso([[1, 1]], [3], 1, x) for x in ([2, 0], [0.5, 1.5]))
    assert check_lasso([[1, 1]], [3], 1, [3, -1]).failed
    assert check_lasso([[1, 0]], [3], 1, [2, 1]).failed
    assert check_lasso([[1, 0]], [3], 0, [3, 1])
    for lam in (0, 1):
        assert check_lasso(np.eye(2), [0, 0], lam, [1e-10, 0])
        assert check_lasso(np.eye(2), [0, 0], lam, [0.1, 0]).failed
    with pytest.raises(ValueError, match="lam"):
        check_lasso([[1]], [1], -1, [1])


def test_exact_arithmetic_decides_below_rounding():
    p = lasso(3, kind="tall")
    assert check_lasso(p.A, p.b, p.lam, p.x, tol=0).outcome == "inconclusive"
    assert check_lasso(p.A, p.b, p.lam, p.x, tol=0, exact=True)
    assert check_lasso(p.A, p.b, p.lam, p.x * (1 + 1e-15), tol=0, exact=True).failed


def test_a_limit_beyond_the_largest_float_raises_nothing():
    assert check_lasso([[1e-100]], [0], 1e100, [0])
    assert not check_lasso([[1]], [1e170], 1, [1e170]).failed


def test_a_gap_just_below_tol_passes_on_large_data_and_one_just_above_does_not():
    p = lasso(0, kind="tall", m=400, n=60)
    x = p.x * (1 - 1e-11)
    gap = float(lasso_gap(p.A, p.b, p.lam, x))
    assert check_lasso(p.A, p.b, p.lam, x, tol=1.01 * gap)
    assert check_lasso(p.A, p.b, p.lam, x, tol=0.999 * gap).outcome == "inconclusive"
