import numpy as np
import pytest

from reference import interior_point, primal_dual

P = np.array([(2, 6, 5), (9, 7, 6), (5, 4, 9), (2, 4, 4)])
Q = np.array([(9, 7, 3), (4, 3, 4), (6, 6, 10), (7, 2, 10)])


def lab_program(P, Q):
    A = np.vstack([np.hstack([P.T, -Q.T]), np.kron(np.eye(2), np.ones(4))])
    return np.arange(1, 9), A, np.array([0, 0, 0, 1, 1])


@pytest.mark.parametrize("solver", [primal_dual, interior_point])
def test_the_worked_example_of_lab_4(solver):
    c, A, b = lab_program(P, Q)
    result = solver(c, A, b, maximize=True)
    assert result.converged
    assert result.x == pytest.approx(np.array([0, 25, 122, 0, 0, 37, 83, 27]) / 147, abs=1e-7)
    assert result.y == pytest.approx([-3 / 7, 1 / 7, -2 / 21, 38 / 7, 13 / 3], abs=1e-7)
    assert result.z == pytest.approx(A.T @ result.y - c, abs=1e-8)
    assert result.fun == pytest.approx(205 / 21, abs=1e-8)
    assert result.x[:4] @ P == pytest.approx(np.array([835, 663, 1248]) / 147, abs=1e-7)


def test_the_first_step_as_worked_by_hand():
    # r = 0.1, and Δx₁ + Δx₂ = 0, Δy + Δx = (0.1, 1.1) give Δy = 0.6, Δx = (−0.5, 0.5).
    # Then Δz = (−0.4, −1.4), so the dual step stops at β/1.4.
    result = primal_dual([1, 2], [[1, 1]], [2], maximize=True, max_iter=1, history=True)
    assert (result.status, result.nit, len(result.history)) == ("max_iterations", 1, 2)
    assert result.x == pytest.approx([0.5, 1.5])
    assert result.y == pytest.approx([1 + 0.6 * 0.999 / 1.4])
    assert result.z == pytest.approx([1 - 0.4 * 0.999 / 1.4, 0.001])


@pytest.mark.parametrize("max_iter", range(12))
def test_converged_exactly_when_the_rule_of_the_lab_holds(max_iter):
    c, A, b = lab_program(P, Q)
    r = primal_dual(c, A, b, maximize=True, max_iter=max_iter)
    worst = max(np.linalg.norm(b - A @ r.x), np.linalg.norm(c - A.T @ r.y + r.z), r.z @ r.x)
    assert r.converged == (worst < 1e-8)


def test_a_minimum_has_the_shadow_price_as_its_multiplier():
    result = primal_dual([1, 2], [[1, 1]], [1])
    assert [result.fun, *result.y, *result.z] == pytest.approx([1, 1, 0, 1], abs=1e-7)


def test_large_iterates_are_taken_for_infeasible_or_unbounded():
    assert primal_dual(*lab_program(P, Q + 20), maximize=True).status == "infeasible"
    assert primal_dual([1, 1], [[1, -1]], [0], maximize=True).status == "unbounded"


def test_a_singular_system_stalls():
    assert primal_dual([1, 2], [[1, 1], [0, 0]], [1, 0]).status == "stalled"


@pytest.mark.parametrize("name", ["beta", "delta", "M"])
def test_a_bad_parameter_is_named(name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        primal_dual([1], [[1]], [1], **{name: 0})
