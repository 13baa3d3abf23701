"""Programs large enough for the normal equations, and small ones made to take that road."""

import numpy as np
import pytest
from scipy import sparse

from oracles import check_linprog
from oracles.generators.lp import LP_KINDS, linear_program
from reference import interior_point, linprog
from reference.lp import homogeneous, iterates
from reference.lp.linear_algebra.factorisation import elimination_order
from reference.lp.linear_algebra.normal_equations import NormalEquations, dense_columns
from reference.lp.program import Program

from .proofs import assert_general_form_proved, assert_standard_form_proved


def transport(rng, k=46):
    """One row depends on the others, and whole costs make optima tie."""
    I, ones = sparse.eye_array(k), np.ones((1, k))
    supply = rng.integers(1, 9, k)
    A_eq = sparse.vstack([sparse.kron(I, ones), sparse.kron(ones, I)])
    return rng.integers(1, 20, k * k), {"A_eq": A_eq, "b_eq": np.append(supply, supply[::-1])}


def least_deviations(rng, m=700, n=5):
    """The weights are free, and their columns are dense."""
    X, I = rng.normal(size=(m, n)), sparse.eye_array(m)
    rows = {"A_eq": sparse.hstack([X, I, -I]), "b_eq": X.sum(axis=1) + rng.normal(size=m)}
    bounds = [(-np.inf, np.inf)] * n + [(0, np.inf)] * 2 * m
    return np.append(np.zeros(n), np.ones(2 * m)), rows | {"bounds": bounds}


def polytope(rng, m=600, n=8):
    rows = {"A_ub": rng.normal(size=(m, n)), "b_ub": np.ones(m)}
    return rng.normal(size=n), rows | {"bounds": (-np.inf, np.inf)}


@pytest.fixture
def quick_steps(monkeypatch):
    """Gains an entry for each factorisation of the normal equations."""
    steps, factor = [], NormalEquations.factor
    monkeypatch.setattr(NormalEquations, "factor", lambda *a: steps.append(1) or factor(*a))
    return steps


@pytest.mark.parametrize("model", [transport, least_deviations, polytope])
def test_a_large_program_is_proved_mostly_by_quick_steps(model, quick_steps):
    c, constraints = model(np.random.default_rng(0))
    result = linprog(c, **constraints)
    assert result.converged
    assert_general_form_proved(result, c, **constraints)
    assert check_linprog(c, **constraints, result=result)
    assert len(quick_steps) >= result.nit - 3


def test_a_large_program_without_an_optimum_is_proved_so():
    c, rows = transport(np.random.default_rng(0))
    rows["b_eq"][0] += 1
    result = linprog(c, **rows)
    assert result.status == "infeasible"
    assert_general_form_proved(result, c, **rows)

    c, rows = polytope(np.random.default_rng(0))
    rows["A_ub"] *= np.sign(rows["A_ub"] @ c)[:, None]
    result = linprog(c, **rows)
    assert result.status == "unbounded"
    assert_general_form_proved(result, c, **rows)


@pytest.mark.parametrize("kind", LP_KINDS)
def test_every_kind_of_program_is_proved_as_a_large_one(kind, monkeypatch, quick_steps):
    monkeypatch.setattr(iterates, "_LARGE", 1)
    lp = linear_program(0, kind=kind)
    assert_standard_form_proved(interior_point(lp.c, lp.A, lp.b), lp.c, lp.A, lp.b)
    assert quick_steps


@pytest.mark.parametrize("fault", ["singular", "inaccurate"])
def test_the_augmented_system_takes_over_when_the_normal_equations_fail(fault, monkeypatch):
    def factor(self, w):
        if fault == "singular":
            raise np.linalg.LinAlgError
        return lambda f, g: (np.full_like(f, np.nan), g)

    monkeypatch.setattr(iterates, "_LARGE", 1)
    monkeypatch.setattr(NormalEquations, "factor", factor)
    assert interior_point([1, 2], [[1, 1]], [3]).x == pytest.approx([3, 0])


def test_recentring_saves_steps(monkeypatch):
    c, constraints = least_deviations(np.random.default_rng(0))
    steps = linprog(c, **constraints).nit
    monkeypatch.setattr(iterates, "_RECENTRINGS", 0)
    assert steps < linprog(c, **constraints).nit


def test_a_residual_of_mere_rounding_does_not_move_x_along_the_optimal_face():
    """Every point of x₁ + x₂ = 2 is optimal, but for the last bit of c₂."""
    A = sparse.csr_array([[1.0, 1.0]])
    lp = Program(np.array([1, 1 + 2.0**-52]), A, np.array([2.0]), np.ones(2, bool))
    large, _, _ = next(iterates._large_path(lp))
    p = homogeneous.Point(np.ones(2), np.ones(1), np.full(2, 1e-20), np.array(1.0), np.array(1e-20))
    assert homogeneous.step(large, p)[1].x == pytest.approx([1, 1])
    assert abs(homogeneous.step(large._replace(rounding=None), p)[1].x).max() > 100


def test_the_normal_equations_solve_the_newton_system_with_free_and_dense_columns():
    rng = np.random.default_rng(0)
    A = sparse.hstack([rng.normal(size=(60, 2)), sparse.eye_array(60), sparse.eye_array(60, k=1)])
    signed = ~np.isin(np.arange(122), [0, 5])
    lp = Program(np.zeros(122), A.tocsr(), np.zeros(60), signed)
    assert np.flatnonzero(dense_columns(lp.A)).tolist() == [0, 1]
    w, f, g = signed * 10 ** rng.uniform(-3, 3, 122), rng.normal(size=122), rng.normal(size=60)
    u, v = NormalEquations(lp).factor(w)(f, g)
    assert A.T @ v - w * u == pytest.approx(f, abs=1e-7)
    assert A @ u == pytest.approx(g, abs=1e-7)


@pytest.mark.parametrize(("shape", "kept"), [((20, 50), 0), ((200, 10), 10)])
def test_the_columns_of_a_dense_matrix_are_kept_only_if_they_are_few(shape, kept):
    A = sparse.hstack([np.ones(shape), sparse.eye_array(shape[0])], format="csr")
    assert dense_columns(A).sum() == kept


@pytest.mark.parametrize("size", [10, 200])
def test_the_hub_of_a_star_is_not_eliminated_before_its_spokes(size):
    star = np.eye(size)
    star[0] = star[:, 0] = 1
    order = elimination_order(sparse.csc_array(star))
    assert sorted(order) == list(range(size))
    assert 0 in order[-2:]


def test_of_dense_rows_the_densest_come_last():
    matrix = np.ones((150, 150))
    matrix[130:, 130:] = np.eye(20)
    order = elimination_order(sparse.csc_array(matrix))
    assert order.tolist() == [*range(130, 150), *range(130)]
