import numpy as np
import pytest

from reference import bfgs, gradient_descent, nonlinear_cg, steepest_descent, steps
from tests.reference.problems import ROSENBROCK, SEARCHES, path, quadratic, spd_system

A, b = spd_system(4, 5)


def steps_taken(rule, f, grad, x0, max_iter):
    xs = path(gradient_descent(f, grad, x0, 0, max_iter, step=rule, history=True))
    return np.linalg.norm(np.diff(xs, axis=0), axis=1) / [np.linalg.norm(grad(x)) for x in xs[:-1]]


@pytest.mark.parametrize("method", [gradient_descent, nonlinear_cg, bfgs])
@pytest.mark.parametrize(
    "rule",
    [
        steps.constant(0.1),
        steps.shrinking(),
        steps.armijo(),
        steps.strong_wolfe(),
        steps.ray_minimum(),
        steps.exact_quadratic(A),
        *(steps.search(search) for search in SEARCHES),
    ],
)
def test_any_rule_serves_any_method(method, rule):
    result = method(*quadratic(A, b)[:2], np.zeros(4), 1e-8, step=rule)
    assert result.converged
    assert np.linalg.norm(A @ result.x - b) <= 1e-8


def test_shrinking_keeps_its_step_within_a_run_only():
    rule, problem = steps.shrinking(1.0), (*ROSENBROCK[:2], [-1.2, 1], 40)
    kept = steps_taken(rule, *problem)
    assert (kept[1:] <= kept[:-1] * (1 + 1e-9)).all()
    assert np.array_equal(steps_taken(rule, *problem), kept)
    afresh = steps_taken(steps.shrinking(1.0, keep=False), *problem)
    assert (afresh[1:] > 1.5 * afresh[:-1]).any()


@pytest.mark.parametrize(("c", "expected"), [(0.01, 1.9), (0.4, 0.95), (0.7, 0.475)])
def test_armijo_takes_the_first_step_that_falls_enough(c, expected):
    # On ½x², Armijo's condition is t ≤ 2(1 − c).
    taken = steps_taken(steps.armijo(1.9, c=c), *quadratic([[1]], [0])[:2], [1], 1)
    assert taken == pytest.approx([expected])


@pytest.mark.parametrize(("c1", "c2"), [(1e-4, 0.9), (1e-4, 0.1), (0.4, 0.5)])
def test_wolfe_steps_meet_both_conditions(c1, c2):
    f, grad, _ = ROSENBROCK
    for x in np.random.default_rng(0).normal(scale=3, size=(30, 3)):
        (t,) = steps_taken(steps.strong_wolfe(c1, c2), f, grad, x, 1)
        g = grad(x)
        assert f(x - t * g) <= f(x) - c1 * t * (g @ g)
        assert abs(grad(x - t * g) @ g) <= c2 * (g @ g)


@pytest.mark.parametrize("guess", [1e-3, 0.1, 1, 1.5, 10, 1000])
def test_wolfe_finds_a_narrow_window_from_either_side(guess):
    def phi(a):
        return (1.001 + np.cos(np.pi * (a + 0.01))) ** 3

    def slope(a):
        return -3 * np.pi * (1.001 + np.cos(np.pi * (a + 0.01))) ** 2 * np.sin(np.pi * (a + 0.01))

    def rule(line):
        line.guess = guess
        return steps.strong_wolfe(1e-8, 1e-7)(line)

    (a,) = gradient_descent(phi, slope, [0], 0, 1, step=rule, unit_direction=True).x
    assert phi(a) <= phi(0) + 1e-8 * a * slope(0)
    assert abs(slope(a)) <= 1e-7 * abs(slope(0))
    assert a % 2 == pytest.approx(0.99, abs=0.004)  # The width that c2 allows.


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("unit", [1e-8, 1, 1e8])
def test_a_search_finds_the_exact_step_and_reports_its_rounds(search, unit):
    rounds = []

    def recording(*args, **keywords):
        found = search(*args, **keywords)
        rounds.append(found.nit)
        return found

    f, grad, _ = quadratic(unit * A, unit * b)
    result = steepest_descent(f, grad, np.zeros(4), 0, 1, step=steps.search(recording))
    assert result.x == pytest.approx(b * (b @ b) / (b @ A @ b), rel=1e-2)
    assert result.inner_nit == sum(rounds) > 0


def test_the_exact_step_sees_an_indefinite_matrix():
    saddle = np.diag([1, -2])
    f, grad, _ = quadratic(saddle, [1, 1])
    result = steepest_descent(f, grad, [0, 0], step=steps.exact_quadratic(saddle))
    assert result.status == "unbounded"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: steps.constant(0), "step must be positive"),
        (lambda: steps.shrinking(1, 1), "factor must lie strictly between 0 and 1"),
        (lambda: steps.armijo(c=0), "c must lie"),
        (lambda: steps.strong_wolfe(0.5, 0.1), "c1 must be less than c2"),
        (lambda: steps.search("brent"), "method must be a function"),
        (lambda: steps.exact_quadratic([[1, 2], [0, 1]]), "A must be symmetric"),
        (lambda: steps.exact_quadratic(np.eye(3)), "A has 3 rows, but x0 has 2"),
    ],
)
def test_bad_arguments_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        gradient_descent(*ROSENBROCK[:2], [0, 0], step=make())


@pytest.mark.parametrize("maker", [steps.armijo, steps.strong_wolfe, steps.search, steps.constant])
def test_forgotten_parentheses_are_pointed_out(maker):
    with pytest.raises(ValueError, match="with the parentheses"):
        gradient_descent(*ROSENBROCK[:2], [0, 0], step=maker)
