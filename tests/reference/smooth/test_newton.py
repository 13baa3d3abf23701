import numpy as np
import pytest
from scipy import sparse

from reference import newton, steps
from tests.reference.problems import path, quadratic, spd_system

HILLS = lambda x: sum(np.cos(x)), lambda x: -np.sin(x), lambda x: np.diag(-np.cos(x))
HYPERBOLA = (
    lambda x: sum(np.hypot(1, x)),
    lambda x: x / np.hypot(1, x),
    lambda x: np.diag(np.hypot(1, x) ** -3),
)


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, sparse.csr_array])
def test_solves_a_quadratic_in_one_step(form):
    A, b = spd_system(6, 1e4)
    result = newton(*quadratic(A, b)[:2], lambda x: form(A), np.zeros(6))
    assert (result.status, result.nit) == ("converged", 1)


def test_takes_full_steps_near_the_minimum():
    # Here the full step maps x to −x³.
    result = newton(*HYPERBOLA, [0.5], history=True)
    assert path(result).ravel() == pytest.approx([0.5, -(0.5**3), 0.5**9, -(0.5**27)])


def test_backtracks_where_full_steps_run_away():
    assert not newton(*HYPERBOLA, [2], step=steps.constant(1)).converged
    assert newton(*HYPERBOLA, [2]).x == pytest.approx([0], abs=1e-6)


@pytest.mark.parametrize("x0", [[0, 0], [0, np.pi], [0, 1], [1e-9, -1e-9], [0.1, 0.2]])
def test_leaves_maxima_and_saddles(x0):
    result = newton(*HILLS, x0)
    assert result.converged
    assert result.fun == pytest.approx(-2, abs=1e-11)


def test_leaves_a_maximum_without_derivatives():
    assert newton(HILLS[0], None, None, [0, 0]).fun == pytest.approx(-2, abs=1e-11)


def test_a_maximum_is_not_convergence_even_with_no_step_allowed():
    result = newton(*HILLS, [0, 0], max_iter=0)
    assert (result.status, result.nit) == ("max_iterations", 0)


def test_a_stiff_variable_does_not_hide_a_saddle():
    result = newton(
        lambda x: 1e14 * x[0] ** 2 + np.cos(x[1]),
        lambda x: [2e14 * x[0], -np.sin(x[1])],
        lambda x: np.diag([2e14, -np.cos(x[1])]),
        [1, 0],
    )
    assert result.fun == pytest.approx(-1)


def test_a_singular_hessian():
    result = newton(*quadratic([[1, 1], [1, 1]], [2, 2]), [5, 0])
    assert result.converged
    assert result.x.sum() == pytest.approx(2)


@pytest.mark.parametrize(
    ("H", "message"),
    [(np.eye(3), "hess must return an array of shape"), ([[1, 1], [0, 1]], "hess .* symmetric")],
)
def test_refuses_a_wrong_hessian(H, message):
    with pytest.raises(ValueError, match=message):
        newton(*HILLS[:2], lambda x: H, [1, 1])
