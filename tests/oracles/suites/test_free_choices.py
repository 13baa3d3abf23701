"""Right solvers that sit on the edge of a check."""

import enum
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

import reference
from oracles.suites import run_suite
from tests.specimens import right


def descent(direction, step):
    def solver(f, grad, *rest):
        *hess, x, tol, max_iter = rest
        x, memory = np.array(x, float), {}
        for k in range(max_iter + 1):
            if np.linalg.norm(g := grad(x)) <= tol:
                return {"x": x, "status": "converged"}
            if k < max_iter:
                d = direction(g, *(h(x) for h in hess))
                x = x + step(f, x, d, g @ d, memory) * d
        return {"x": x, "status": "max_iterations"}

    return solver


def backtracking(first, c, keep=False):
    def step(f, x, d, slope, memory):
        t = memory.get("t", first) if keep else first
        while not f(x + t * d) < f(x) + c * t * slope and t > 1e-20:
            t /= 2
        memory["t"] = t
        return t

    return step


@pytest.mark.parametrize("step", [backtracking(1, 0, keep=True), backtracking(0.01, 0, keep=True)])
def test_a_slow_or_resonant_step_that_descends_passes(step):
    assert run_suite("gradient-descent", descent(np.negative, step)).failed == ()


def test_a_step_too_short_ever_to_arrive_fails():
    crawling = descent(np.negative, lambda *_: 1e-7)
    assert run_suite("gradient-descent", crawling, only=["solves"]).failed


def test_armijos_constant_may_be_a_half():
    newton = descent(lambda g, H: -np.linalg.solve(H, g), backtracking(1, 0.5))
    assert run_suite("newton", newton).failed == ()


def test_a_ratio_of_0_618_passes_with_two_new_probes_a_round():
    def golden_section(f, a, b, tol):
        while b - a > tol:
            c, d = b - 0.618 * (b - a), a + 0.618 * (b - a)
            a, b = (a, d) if f(c) < f(d) else (c, b)
        return (a + b) / 2

    assert run_suite("golden-section", golden_section).failed == ()


def test_halving_by_quarter_points_is_dichotomy():
    def dichotomy(f, a, b, tol):
        while b - a > tol:
            left, middle, right = np.linspace(a, b, 5)[1:4]
            if f(left) < f(middle):
                b = middle
            elif f(right) < f(middle):
                a = middle
            else:
                a, b = left, right
        return (a + b) / 2

    assert run_suite("dichotomy", dichotomy).failed == ()


@pytest.mark.parametrize("share", [0.001, 0.02, 0.1])
def test_dichotomy_may_also_evaluate_the_middle(share):
    def dichotomy(f, a, b, tol):
        while b - a > tol:
            middle, offset = (a + b) / 2, share * (b - a)
            f(middle)
            a, b = (
                (a, middle + offset)
                if f(middle - offset) < f(middle + offset)
                else (middle - offset, b)
            )
        return (a + b) / 2

    for seed in range(5):
        assert run_suite("dichotomy", dichotomy, seed=seed).failed == ()


def test_a_polished_barrier_passes():
    assert run_suite("lasso", reference.barrier_lasso).failed == ()


def test_scipys_bounded_brent_passes():
    def brent(f, a, b, tol):
        return optimize.minimize_scalar(f, bounds=(a, b), options={"xatol": tol})

    assert run_suite("brent", brent).failed == ()


class Status(enum.Enum):
    CONVERGED = 1
    MAX_ITERATIONS = 2


@pytest.mark.parametrize(
    "dress",
    [
        lambda x, done: (x, "converged" if done else "max_iterations"),
        lambda x, done: (x, done),
        lambda x, done: {"x": x.tolist(), "status": "Success" if done else "iterations_exceeded"},
        lambda x, done: {"x": x[:, None], "status": Status(2 - done)},
        lambda x, done: optimize.OptimizeResult(x=x, status=1 - done, success=done),
    ],
)
def test_the_form_of_a_result_is_free(dress):
    plain = descent(lambda g, H: -np.linalg.solve(H, g), backtracking(1, 0.1))

    def newton(*arguments):
        answer = plain(*arguments)
        return dress(answer["x"], answer["status"] == "converged")

    assert run_suite("newton", newton).failed == ()


def test_a_warning_is_no_fault_even_where_warnings_are_errors():
    def bracket(f, step):
        np.log(-1.0)
        while f(2 * step) < f(step):
            step *= 2
        return 0, math.nextafter(2 * step, math.inf)

    with np.errstate(all="raise"):
        assert run_suite("bracket", bracket).failed == ()


def test_an_interior_point_method_may_stop_on_relative_norms_and_the_mean_product():
    (base,) = (s for s in right() if (s.task, s.name) == ("interior-point", "augmented"))
    test = "all(error <= tol for error in errors)"
    sizes = "1 + np.linalg.norm(b), 1 + np.linalg.norm(c), len(x) * (1 + abs(c @ x))"
    assert test in base.source
    source = base.source.replace(test, f"(errors <= tol * np.array([{sizes}])).all()")
    solver = replace(base, source=source).load("interior_point")
    assert run_suite("interior-point", solver, only=["solves", "degenerate", "scale"]).failed == ()
