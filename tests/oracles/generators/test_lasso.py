import numpy as np
import pytest

from oracles.generators.lasso import LASSO_KINDS, lasso

from .extremes import sources


@pytest.mark.parametrize("kind", LASSO_KINDS)
def test_the_planted_minimiser_is_exact_and_unique(kind):
    for seed in sources(60):
        p = lasso(seed, kind=kind)
        products, support = p.A.T @ (p.b - p.A @ p.x), p.x != 0
        assert np.array_equal(products[support], p.lam * np.sign(p.x[support]))
        assert np.abs(products).max() <= p.lam
        tight = np.abs(products) == p.lam
        assert not tight.any() or np.linalg.matrix_rank(p.A[:, tight]) == tight.sum()
        assert support.any() == (kind != "zero")
        m, n = p.A.shape
        assert m < n if kind == "wide" else np.linalg.matrix_rank(p.A) == n < m


def test_correlated_columns_are_nearly_parallel():
    for seed in sources(30):
        A = lasso(seed, kind="correlated").A
        A = A / np.linalg.norm(A, axis=0)
        assert (A.T @ A).min() > 0.9


def test_the_zero_kind_reaches_lam_max_and_goes_beyond():
    problems = [lasso(seed, kind="zero") for seed in range(20)]
    assert {np.abs(p.A.T @ p.b).max() == p.lam for p in problems} == {False, True}
    assert all(p.value == p.b @ p.b / 2 for p in problems)


def test_large_problems_keep_small_entries():
    p = lasso(1, m=400, n=40)
    assert p.A.shape == (400, 40)
    assert np.abs(p.A).max() <= 15
    assert lasso(1, m=5, n=50).kind == "wide"


@pytest.mark.parametrize(
    "wrong", [{"kind": "thin"}, {"kind": "wide", "m": 5, "n": 2}, {"m": 3, "n": 3}]
)
def test_impossible_requests_are_refused(wrong):
    with pytest.raises(ValueError, match="kind"):
        lasso(0, **wrong)
