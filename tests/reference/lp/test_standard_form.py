import numpy as np
import pytest
from scipy import sparse

from oracles.generators.lp import LP_KINDS, linear_program
from reference import interior_point

from .proofs import assert_standard_form_proved, stop_rule_holds


@pytest.mark.parametrize("kind", LP_KINDS)
@pytest.mark.parametrize("decades", [0, 8])
def test_planted_programs_in_any_units(kind, decades):
    for seed in range(16):
        lp = linear_program(seed, kind=kind, maximize=seed % 2 == 0)
        rng = np.random.default_rng(seed)
        rows, columns = (10 ** rng.uniform(-decades, decades, size) for size in lp.A.shape)
        data = lp.c * columns, rows[:, None] * lp.A * columns, rows * lp.b
        result = interior_point(*data, maximize=lp.maximize)
        assert result.status == lp.status.replace("optimal", "converged")
        assert_standard_form_proved(result, *data, lp.maximize)
        if result.converged:
            assert [result.fun, data[2] @ result.y] == pytest.approx([lp.value] * 2, abs=1e-8)


@pytest.mark.parametrize(
    ("c", "A", "b", "fun"),
    [
        pytest.param([1, 2], [[1, 1], [0, 0]], [1, 0], 1, id="zero row"),
        pytest.param([1, 2], [[1, 1], [0, 0]], [1, 1e-30], np.inf, id="impossible zero row"),
        pytest.param([1, 2, 0], [[1, 0, 0]], [3], 3, id="zero columns"),
        pytest.param([1, -2], [[1, 0]], [3], -np.inf, id="zero column that pays"),
        pytest.param([1, 1], [[1, 0], [0, 1], [1, 1]], [1, 2, 3], 3, id="tall"),
        pytest.param([1, 1], [[1, 0], [0, 1], [1, 1]], [1, 2, 4], np.inf, id="tall, inconsistent"),
        pytest.param([1, 0], np.empty((0, 2)), [], 0, id="no rows"),
        pytest.param([1, -1], np.empty((0, 2)), [], -np.inf, id="no rows, unbounded"),
        pytest.param([0, 0], [[0, 0]], [0], 0, id="all zero"),
        pytest.param([-1, -1], [[1, 1]], [0], 0, id="one feasible point"),
        pytest.param([-1, -1], [[1, -1], [-1, 1]], [1, 1], np.inf, id="both infeasible"),
        pytest.param([1, 0, -1], [[1, 1, -1]], [-1], -np.inf, id="scipy 11617"),
        pytest.param([1e100, 2e100], [[1e-100, 1e-100]], [1], 1e200, id="huge"),
    ],
)
def test_odd_shapes(c, A, b, fun):
    result = interior_point(c, A, b)
    assert result.fun == pytest.approx(fun, rel=1e-12)
    assert_standard_form_proved(result, c, A, b)


def test_an_empty_list_stands_for_no_rows():
    assert interior_point([1, 2], [], []).x.tolist() == [0, 0]


@pytest.mark.parametrize("kind", LP_KINDS)
@pytest.mark.parametrize("tol", [1e-3, 1e-9])
def test_converged_exactly_when_the_stop_rule_holds(kind, tol):
    lp = linear_program(1, kind=kind, maximize=True)
    for max_iter in range(13):
        r = interior_point(
            lp.c, lp.A, lp.b, maximize=True, tol=tol, max_iter=max_iter, history=True
        )
        assert len(r.history) == r.nit + 1 <= max_iter + 1
        assert r.converged == stop_rule_holds(lp.c, lp.A, lp.b, r, tol, maximize=True)
        if r.status == "max_iterations":
            assert r.nit == max_iter
            assert np.isfinite([*r.x, *r.y, *r.z, r.fun]).all()
        else:
            assert r.status == lp.status.replace("optimal", "converged")
        if r.converged:
            assert r.history[-1].fun == r.fun
    assert r.status != "max_iterations"


@pytest.mark.parametrize("seed", [1381, 1561])
@pytest.mark.parametrize("tol", [1e-1, 1e-4])
def test_running_far_along_a_ray_does_not_pass_for_feasibility(seed, tol):
    lp = linear_program(seed, kind="both_infeasible")
    for c in lp.c, 0 * lp.c:
        for max_iter in range(1, 8):
            result = interior_point(c, lp.A, lp.b, tol=tol, max_iter=max_iter)
            assert result.status in ("infeasible", "max_iterations")


def test_a_start_that_is_optimal_needs_no_step():
    assert interior_point([0], [[1]], [1], max_iter=0).converged


def test_an_unreachable_tol_stalls_at_a_good_point():
    rng = np.random.default_rng(0)
    c, A = rng.random(30), rng.normal(size=(12, 30))
    b = A @ rng.random(30)
    result = interior_point(c, A, b, tol=0, max_iter=10**9)
    assert result.status == "stalled"
    assert stop_rule_holds(c, A, b, result, 1e-12)


@pytest.mark.parametrize("seed", range(4))
def test_transport_between_gaussians_whose_tails_are_below_rounding(seed):
    t = np.linspace(0, 1, 12)
    centres = np.random.default_rng(seed).random((2, 1))
    masses = np.exp(-((t - centres) ** 2) / 0.005)
    masses /= masses.sum(axis=1, keepdims=True)
    A = np.vstack([np.kron(np.eye(12), np.ones(12)), np.kron(np.ones(12), np.eye(12))])
    result = interior_point(abs(t - t[:, None]).ravel(), A, masses.ravel())
    assert result.converged
    assert A @ result.x == pytest.approx(masses.ravel(), rel=2e-9, abs=2e-13)
    # On a line, the cost is the area between the two distribution functions.
    assert result.fun == pytest.approx(abs(np.cumsum(masses[0] - masses[1])).sum() / 11, rel=1e-8)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.csc_matrix, sparse.coo_array])
def test_inputs_are_left_unchanged(form):
    c, A, b = np.array([1.0, 2.0]), form([[3.0, 4.0]]), np.array([12.0])
    assert interior_point(c, A, b, maximize=True).fun == pytest.approx(6)
    assert [*c, *sparse.csr_array(A).toarray()[0], *b] == [1, 2, 3, 4, 12]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": [1, np.nan]}, "c contains NaN"),
        ({"c": []}, "c is empty"),
        ({"A": [[1, 1, 1]]}, "A must have 2 columns"),
        ({"A": [1, 1]}, "A must be two-dimensional"),
        ({"A": [[1, 1], [1]]}, "A must hold real numbers"),
        ({"A": sparse.csr_array([[1, np.nan]])}, "A contains NaN"),
        ({"b": [1, 2]}, "b must have 1 entries"),
        ({"b": [np.inf]}, "b contains infinity"),
        ({"tol": -1}, "tol must not be negative"),
        ({"max_iter": 1.5}, "max_iter must be a whole number"),
    ],
)
def test_a_bad_argument_is_named(change, message):
    with pytest.raises(ValueError, match=f"^{message}"):
        interior_point(**{"c": [1, 2], "A": [[1, 1]], "b": [1]} | change)
