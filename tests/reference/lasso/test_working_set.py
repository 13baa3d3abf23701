import numpy as np
import pytest

from reference import barrier_lasso
from reference.lasso.problem import Problem

from .test_barrier import KINDS, data, duality_gap

N, FIRST_SIZE = 200, 32


@pytest.fixture
def widths(monkeypatch):
    """The number of columns of each problem on which Newton steps were taken, in order."""
    seen, solve = {}, Problem.solve

    def spy(problem, *arguments):
        seen[problem.A.shape[1]] = None
        return solve(problem, *arguments)

    monkeypatch.setattr(Problem, "solve", spy)
    return seen


def planted(weights):
    A = np.random.default_rng(0).normal(size=(10 * N, N))
    b = A[:, -weights:].sum(axis=1)
    return A, b, 0.05 * abs(A.T @ b).max()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [(80, 64), (300, 260), (20, 1100)], ids=str)
def test_closes_the_gap_of_the_whole_problem(kind, shape):
    A, b = data(kind, *shape)
    for share in 1e-6, 1e-3, 0.3:
        lam = share * abs(A.T @ b).max()
        result = barrier_lasso(A, b, lam, 1e-6)
        assert result.converged
        assert duality_gap(A, b, lam, result.x) <= 1e-6


@pytest.mark.parametrize(("weights", "sets"), [(5, 1), (FIRST_SIZE + 1, 2), (N, 3)])
def test_the_set_doubles_until_it_holds_the_support(weights, sets, widths):
    A, b, lam = planted(weights)
    result = barrier_lasso(A, b, lam, 1e-6)
    assert list(widths) == [FIRST_SIZE, 2 * FIRST_SIZE, N][:sets]
    assert duality_gap(A, b, lam, result.x) <= 1e-6


@pytest.mark.parametrize(
    "options", [{"polish": False}, {"x0": np.ones(N)}, {"u0": np.ones(N)}], ids=",".join
)
def test_a_given_start_or_the_plain_barrier_uses_every_column(options, widths):
    assert barrier_lasso(*planted(5), 1e-6, **options).converged
    assert list(widths) == [N]


def test_a_set_counts_as_one_step_and_reports_the_whole_gap():
    A, b, lam = planted(N)
    result = barrier_lasso(A, b, lam, 1e-6, max_iter=2, history=True)
    assert (result.status, result.nit, len(result.history)) == ("max_iterations", 2, 3)
    for entry in result.history:
        assert entry.gap == pytest.approx(duality_gap(A, b, lam, entry.x))


def test_an_unreachable_tol_ends_with_the_best_point():
    A, b = data("plain", 20, 600)
    result = barrier_lasso(A, b, 0.1, 0)
    assert result.status in ("stalled", "converged")
    assert duality_gap(A, b, 0.1, result.x) <= 1e-9
