import numpy as np
import pytest
from scipy.optimize import linprog

from oracles.generators.lp import LP_KINDS, linear_program

from .extremes import sources


def room(A, b):
    """The largest t ≤ 1 for which Ax = b has a solution x ≥ t."""
    n = A.shape[1]
    bounds = [(0, None)] * n + [(None, 1)]
    return -linprog(-np.eye(n + 1)[n], A_eq=np.c_[A, A.sum(axis=1)], b_eq=b, bounds=bounds).fun


def dual_room(A, c):
    """The largest t ≤ 1 for which Aᵀy + t ≤ c has a solution."""
    m, n = A.shape
    bounds = [(None, None)] * m + [(None, 1)]
    return -linprog(-np.eye(m + 1)[m], np.c_[A.T, np.ones(n)], c, bounds=bounds).fun


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("kind", LP_KINDS)
def test_the_planted_proof_holds_exactly(kind, maximize):
    sign = -1 if maximize else 1
    for seed in sources(40):
        lp = linear_program(seed, kind=kind, maximize=maximize)
        assert np.linalg.matrix_rank(lp.A) == len(lp.A) - (kind == "dependent_rows")
        assert (lp.value is not None) == (lp.status == "optimal")
        if lp.status == "infeasible":
            assert (lp.A.T @ lp.farkas).max() <= 0 < lp.b @ lp.farkas
        else:
            assert np.array_equal(lp.A @ lp.x, lp.b)
            assert lp.x.min() >= 0
        if lp.status == "optimal":
            assert (sign * (lp.c - lp.A.T @ lp.y)).min() >= 0
            assert lp.c @ lp.x == lp.value
        if kind in ("unbounded", "both_infeasible"):
            assert not (lp.A @ lp.ray).any()
            assert sign * lp.c @ lp.ray < 0 <= lp.ray.min()


@pytest.mark.parametrize(
    ("kind", "primal", "dual"),
    [
        ("optimal", 1, 1),
        ("degenerate", 1, 1),
        ("infeasible", -1, 1),
        ("unbounded", 1, -1),
        ("no_interior", 0, 1),
    ],
)
def test_interiors_are_as_promised(kind, primal, dual):
    for seed in sources(12):
        lp = linear_program(seed, kind=kind)
        assert np.sign(round(room(lp.A, lp.b), 9)) == primal
        assert np.sign(round(dual_room(lp.A, lp.c), 9)) == dual


def test_only_the_degenerate_kind_has_a_variable_and_its_reduced_cost_both_zero():
    for seed in sources(30):
        for kind in ("optimal", "degenerate"):
            lp = linear_program(seed, kind=kind)
            assert ((lp.x + lp.c - lp.A.T @ lp.y).min() == 0) == (kind == "degenerate")


def test_infeasibility_rarely_shows_in_a_single_row():
    programs = [linear_program(seed, kind="infeasible", m=4, n=9) for seed in range(100)]
    assert sum((lp.A * lp.b[:, None] <= 0).all(axis=1)[lp.b != 0].any() for lp in programs) < 20


def test_sizes_and_seeds_are_honoured():
    first, second = (linear_program(3, m=20, n=45) for _ in range(2))
    assert first.A.shape == (20, 45)
    assert np.array_equal(first.A, second.A)
    assert {linear_program(seed).kind for seed in range(60)} == set(LP_KINDS)


@pytest.mark.parametrize("wrong", [{"kind": "easy"}, {"m": 3, "n": 4}, {"m": 0}])
def test_impossible_requests_are_refused(wrong):
    with pytest.raises(ValueError, match="kind"):
        linear_program(0, **wrong)
