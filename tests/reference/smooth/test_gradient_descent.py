import numpy as np

from reference import gradient_descent, steepest_descent, steps
from tests.reference.problems import ROSENBROCK, path, quadratic, spd_system


def test_a_unit_direction_moves_by_the_step():
    f, grad, _ = quadratic(np.eye(2), [30, 40])
    result = gradient_descent(f, grad, [0, 0], step=steps.constant(1), unit_direction=True)
    assert (result.status, result.nit) == ("converged", 50)


def test_too_long_a_constant_step_diverges():
    f, grad, _ = quadratic(np.eye(2), [1, 1])
    assert gradient_descent(f, grad, [0, 0], step=steps.constant(2.1)).status == "diverged"


def test_steepest_descent_turns_by_right_angles():
    result = steepest_descent(*ROSENBROCK[:2], [-1.2, 1], max_iter=10, history=True)
    moves = np.diff(path(result), axis=0)
    moves /= np.linalg.norm(moves, axis=1, keepdims=True)
    assert abs((moves[1:] * moves[:-1]).sum(axis=1)).max() < 1e-6


def test_steepest_descent_keeps_to_the_kantorovich_bound():
    A, b = spd_system(8, 20)
    result = steepest_descent(*quadratic(A, b)[:2], np.zeros(8), 1e-4, history=True)
    excess = np.array([e @ A @ e for e in path(result) - np.linalg.solve(A, b)])
    assert max(excess[1:] / excess[:-1]) <= (19 / 21) ** 2
