"""The published counts and worked examples of labs 1 to 3."""

import numpy as np
import pytest

import reference
from reference import steps, stops
from tests.reference.problems import SEARCHES, path, quadratic

STARTS = {
    10: "67.15 53.84 82.48 -23.69 27.47 -89.30 -99.35 82.40 9.98 2.13",
    20: "64.43 -20.06 92.12 92.85 -56.48 -56.03 -83.90 46.50 96.63 88.08 "
    "16.04 37.09 -9.63 50.11 27.08 15.60 -25.52 88.25 -56.71 -88.03",
}
# (n, α, step): passes of gradient descent, Newton with a constant step, and Newton backtracking.
# None stands where an exact tie leaves the count to rounding.
PASSES = {
    (10, 1, 0.01): (719, 1375, 1375),
    (10, 10, 0.01): (700, 1375, 1375),
    (10, 100, 0.01): (None, 1375, 1375),
    (20, 1, 0.01): (718, 1373, 1373),
    (20, 10, 0.01): (698, 1373, 1373),
    (20, 100, 0.01): (None, 1373, 1373),
    (10, 1, 0.1): (66, 133, 133),
    (10, 1, 0.5): (2, 21, 21),
    (10, 1, 1.0): (None, 2, 2),
    (10, 1, 1.5): (175, 21, None),
    (10, 1, 1.6): (34, 29, 5),
    (10, 1, 1.7): (50, 40, 7),
    (10, 1, 1.8): (87, 63, 9),
    (10, 1, 1.9): (261, 133, 5),
}


def lab_1_runs(n, alpha, step, numerical=False):
    f, grad, hess = quadratic(np.diag(2 * alpha ** np.linspace(0, 1, n)), np.zeros(n))
    if numerical:
        grad = hess = None
    rest, stop = ([float(word) for word in STARTS[n].split()], 1e-4, 5000), stops.last_direction
    yield reference.gradient_descent(f, grad, *rest, step=steps.shrinking(step, 0.8), stop=stop)
    for rule in steps.constant(step), steps.armijo(step, 0.8, c=0.4):
        yield reference.newton(f, grad, hess, *rest, step=rule, stop=stop)


@pytest.mark.parametrize("setting", PASSES, ids=str)
def test_lab_1_counts(setting):
    for result, published in zip(lab_1_runs(*setting), PASSES[setting], strict=True):
        assert result.converged
        assert published in (result.nit, None)


def test_lab_1_counts_with_numerical_derivatives():
    assert [result.nit for result in lab_1_runs(10, 1, 0.5, numerical=True)] == [2, 21, 21]


@pytest.mark.parametrize(
    ("A", "b", "offset", "minimiser", "minimum"),
    [
        ([[70, 71], [71, 90]], [8, -62], 11, [5122 / 1259, -4908 / 1259], -158787 / 1259),
        ([[30, 0], [0, 6]], [7, -11], -8, [7 / 30, -11 / 6], -18.9),
    ],
)
def test_lab_2_examples(A, b, offset, minimiser, minimum):
    problem = *quadratic(A, b, offset)[:2], [0, 0], 1e-5
    halving = steps.shrinking(100)
    exact = reference.steepest_descent(*problem, step=steps.exact_quadratic(A), history=True)
    searched = [
        reference.steepest_descent(*problem, step=steps.search(search), history=True)
        for search in SEARCHES
    ]
    conjugate = reference.nonlinear_cg(*problem)
    plain = reference.gradient_descent(*problem, step=halving)
    unit = reference.gradient_descent(*problem, step=halving, unit_direction=True)
    for result in exact, *searched, conjugate, plain, unit:
        assert result.converged
        assert result.x == pytest.approx(minimiser, abs=2e-6)
        assert result.fun == pytest.approx(minimum, abs=1e-10)
    for result in searched:  # Later steps change f so little that its rounding steers the search.
        assert path(result)[:25] == pytest.approx(path(exact)[:25], abs=1e-3)
    assert conjugate.nit == reference.conjugate_gradients(A, b, tol=1e-5).nit == 2


LAB_3_A = np.array(
    [
        [19, 15, 20, 14, 21],
        [15, 19, 20, 14, 23],
        [20, 20, 32, 20, 28],
        [14, 14, 20, 14, 19],
        [21, 23, 28, 19, 30],
    ]
)
LAB_3_B = np.array([3, 3, 1, 2, 3])
LAB_3_X = np.array([7, 13, -10, 14, -12]) / 24


def lab_3_run(step):
    return reference.bfgs(*quadratic(LAB_3_A, LAB_3_B)[:2], [0] * 5, step=step, history=True)


def test_lab_3_with_exact_steps():
    result = lab_3_run(steps.exact_quadratic(LAB_3_A))
    assert (result.status, result.nit) == ("converged", 5)
    assert path(result)[1] == pytest.approx(32 / 2814 * LAB_3_B)
    assert np.linalg.norm(result.x - LAB_3_X) < 1e-13
    assert np.linalg.norm(result.hess_inv - np.linalg.inv(LAB_3_A)) < 1e-12


def test_lab_3_with_golden_section():
    result = lab_3_run(steps.search(reference.golden_section, 1e-6, step=0.05))
    assert result.converged
    assert 1e-13 < np.linalg.norm(result.x - LAB_3_X) < 3e-7
