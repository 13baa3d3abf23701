"""What every descent method promises with its default keywords."""

import numpy as np
import pytest

from reference import bfgs, gradient_descent, newton, nonlinear_cg, steepest_descent
from tests.reference.problems import ROSENBROCK, Counted, minimise, path, quadratic, spd_system

each_method = pytest.mark.parametrize(
    "method", [gradient_descent, steepest_descent, nonlinear_cg, bfgs, newton]
)
fast_methods = pytest.mark.parametrize("method", [nonlinear_cg, bfgs, newton])

A, b = spd_system(5, 10)
BOWL, ZERO, SOLUTION = quadratic(A, b), np.zeros(5), np.linalg.solve(A, b)
SPHERE = quadratic(np.eye(2), [1, 1])


@each_method
def test_the_result_describes_the_returned_point(method):
    f, grad, hess = functions = [Counted(function) for function in BOWL]
    result = minimise(method, functions, ZERO, 1e-10, history=True)
    assert (result.nfev, result.ngev, result.nhev) == tuple(len(g.calls) for g in (f, grad, hess))
    assert result.converged
    assert result.x == pytest.approx(SOLUTION, abs=1e-10)
    assert result.fun == f(result.x)
    assert np.array_equal(result.gradient, grad(result.x))
    assert len(result.history) == result.nit + 1
    assert np.array_equal(path(result)[[0, -1]], [ZERO, result.x])
    errors = [entry.error for entry in result.history]
    np.testing.assert_allclose(errors, [np.linalg.norm(grad(x)) for x in path(result)], 1e-15)
    assert min(errors[:-1]) > 1e-10 >= errors[-1]


@each_method
def test_max_iter_cuts_the_same_descending_path_short(method):
    whole = minimise(method, ROSENBROCK, [-1.2, 1], max_iter=6, history=True)
    assert (np.diff([entry.fun for entry in whole.history]) < 0).all()
    for k in range(6):
        result = minimise(method, ROSENBROCK, [-1.2, 1], max_iter=k)
        assert (result.status, result.nit, result.history) == ("max_iterations", k, ())
        assert np.array_equal(result.x, path(whole)[k])


@each_method
def test_converging_on_the_last_allowed_step_counts(method):
    needed = minimise(method, BOWL, ZERO).nit
    assert minimise(method, BOWL, ZERO, max_iter=needed).converged
    assert not minimise(method, BOWL, ZERO, max_iter=needed - 1).converged


@each_method
@pytest.mark.parametrize("max_iter", [0, 10])
def test_a_start_at_the_minimum_takes_no_step(method, max_iter):
    result = minimise(method, SPHERE, [1, 1], 0, max_iter)
    assert (result.status, result.nit, list(result.x)) == ("converged", 0, [1, 1])


@each_method
@pytest.mark.parametrize("dtype", [int, np.float32, float])
def test_the_start_is_left_alone(method, dtype):
    x0 = np.ones(5, dtype=dtype)
    assert minimise(method, BOWL, x0).x == pytest.approx(SOLUTION, abs=1e-6)
    assert (x0 == 1).all()


@each_method
def test_functions_may_overwrite_their_argument_and_reuse_a_buffer(method):
    buffer = np.empty(5)

    def grad(x):
        buffer[:] = A @ x - b
        x[:] = np.nan
        return buffer

    assert np.array_equal(
        minimise(method, (BOWL[0], grad, BOWL[2]), ZERO).x, minimise(method, BOWL, ZERO).x
    )


@each_method
@pytest.mark.parametrize("f_unit", [1e-8, 1e8])
@pytest.mark.parametrize("x_unit", [1e-8, 1, 1e8])
def test_units_do_not_matter(method, f_unit, x_unit):
    functions = quadratic(A * f_unit / x_unit**2, b * f_unit / x_unit)
    result = minimise(method, functions, ZERO, 1e-8 * f_unit / x_unit, max_iter=200)
    assert result.converged
    assert result.x / x_unit == pytest.approx(SOLUTION, abs=1e-8)


@each_method
@pytest.mark.parametrize("offset", [1e8, -1e16])
def test_an_offset_that_hides_every_change_in_f(method, offset):
    result = minimise(method, quadratic(A, b, offset), ZERO, 1e-9)
    assert result.converged
    assert result.x == pytest.approx(SOLUTION, abs=1e-9)


@each_method
def test_stalls_at_rounding_level(method):
    result = minimise(method, quadratic(*spd_system(20, 10)), np.zeros(20), tol=0)
    assert result.status == "stalled"
    assert np.linalg.norm(result.gradient) < 1e-13


@each_method
def test_backs_away_from_the_edge_of_the_domain(method):
    functions = lambda x: sum(x - np.log(x)), lambda x: 1 - 1 / x, lambda x: np.diag(x**-2)
    result = minimise(method, functions, [1e-8, 100])
    assert result.converged
    assert result.x == pytest.approx([1, 1], abs=2e-6)


@each_method
def test_survives_overflow(method):
    functions = lambda x: sum(np.cosh(x)), np.sinh, lambda x: np.diag(np.cosh(x))
    assert minimise(method, functions, [300, -20]).x == pytest.approx([0, 0], abs=1e-6)


@each_method
@pytest.mark.parametrize("curvatures", [[-1, -1], [1, -1]])
def test_tells_an_unbounded_function(method, curvatures):
    result = minimise(method, quadratic(np.diag(curvatures), [0, 0]), [1, 0.1])
    assert result.status == "unbounded"
    assert np.isfinite(result.x).all()


@each_method
def test_a_slope_without_end_is_never_convergence(method):
    result = minimise(method, quadratic(np.zeros((2, 2)), [1, 1]), [0, 0], max_iter=50)
    assert result.status in ("unbounded", "max_iterations")


@each_method
def test_a_gradient_of_the_wrong_sign_stalls_at_the_start(method):
    result = minimise(method, (SPHERE[0], lambda x: 1 - x, SPHERE[2]), [3, 2])
    assert result.status == "stalled"
    assert result.x == pytest.approx([3, 2])


@fast_methods
@pytest.mark.parametrize("n", [2, 30])
def test_rosenbrock(method, n):
    result = minimise(method, ROSENBROCK, np.tile([-1.2, 1], n // 2), 1e-8)
    assert result.converged
    assert np.linalg.norm(ROSENBROCK[1](result.x)) <= 1e-8
    # Beyond three variables there is a second local minimum, near (−1, 1, …, 1).
    assert abs(result.x) == pytest.approx(np.ones(n), abs=1e-2)


@pytest.mark.parametrize("method", [bfgs, newton])
def test_condition_number_1e10(method):
    functions = quadratic(*spd_system(20, 1e10))
    result = minimise(method, functions, np.zeros(20), 1e-5, max_iter=100)
    assert result.converged
    assert np.linalg.norm(functions[1](result.x)) <= 1e-5


@each_method
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x0": [[0, 0]]}, "x0 must be one-dimensional"),
        ({"x0": []}, "x0 is empty"),
        ({"x0": [0, np.nan]}, "x0 contains NaN"),
        ({"x0": [0, 1j]}, "x0 must hold real numbers"),
        ({"x0": [0, [1, 2]]}, "x0 must hold real numbers"),
        ({"tol": -1}, "tol must not be negative"),
        ({"tol": np.nan}, "tol contains NaN"),
        ({"max_iter": -1}, "max_iter must be at least 0"),
        ({"max_iter": 2.5}, "max_iter must be a whole number"),
        ({"f": lambda x: x}, "f must return one number"),
        ({"f": lambda x: np.nan}, "f must be finite at x0"),
        ({"grad": [0, 0]}, "grad must be a function"),
        ({"grad": lambda x: x[:, None]}, r"grad must return an array of shape \(2,\)"),
        ({"grad": lambda x: x / 0}, "grad must be finite at x0"),
        ({"step": 0.1}, "step must be a function"),
        ({"step": lambda line: -1}, "step must return a number that is not negative"),
        ({"stop": lambda state: True}, "stop must return a number to compare with tol"),
    ],
)
def test_bad_arguments_are_named(method, change, message):
    arguments = {"f": SPHERE[0], "grad": SPHERE[1], "x0": [0, 0]}
    if method is newton:
        arguments["hess"] = SPHERE[2]
    with pytest.raises(ValueError, match=message):
        method(**arguments | change)
