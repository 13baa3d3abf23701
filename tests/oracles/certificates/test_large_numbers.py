"""Large numbers elsewhere in a problem excuse nothing, and condemn nothing."""

import numpy as np
import pytest

from oracles import (
    check_farkas,
    check_lasso,
    check_linear_system,
    check_linprog,
    check_linprog_farkas,
    check_lp,
    check_minimum,
    check_ray,
    check_scalar_minimum,
)

IDLE = [None, 1e9, 1e12, 1e30]


@pytest.mark.parametrize("idle", IDLE)
def test_a_chain_of_rows_without_right_hand_sides(idle):
    chain = [0, 0, -4], [[-1, 4, 0], [0, -1, 2]], [0, 0]
    bounds = [(0, 1000), (0, idle), (0, idle)]
    for y in ({}, {"y_ub": [-0.5, -2]}, {"y_ub": [-0.5 + 1e-10, -2 + 1e-9]}):
        assert check_linprog(*chain, bounds=bounds, x=[1000, 250, 125], **y)
        for x in ([1000, 250, 250], [995, 248.75, 124.375], [0, 0, 0]):
            assert check_linprog(*chain, bounds=bounds, x=x, **y).failed
    assert check_linprog(*chain, bounds=bounds, x=[1000, 250, 125], **y, tol=1e-5)


@pytest.mark.parametrize("idle", IDLE)
def test_multipliers_of_our_own_do_not_fail_the_optimum(idle):
    bounds = [(0, 50), (0, idle), (0, idle)]
    assert check_linprog([-4, 0, -7], [[-1, 2, 4], [0, 0, 1]], [0, 0], bounds=bounds, x=[50, 0, 0])


def test_a_loose_row_is_charged_no_rounding_and_its_dust_no_gap():
    assert check_linprog([-3], [[-1]], [-2], bounds=(0, 1e15), x=[1e15])
    assert check_linprog([1], [[-1], [1]], [-2, 1e30], x=[2], y_ub=[-1, -1e-12])
    assert check_lp([1, 0, 0], [[1, -1, 0], [1, 0, 1]], [2, 1e30], [2, 0, 1e30], [1, -1e-12])


@pytest.mark.parametrize("unit", [1, 3])
def test_an_idle_bound_in_standard_form_gives_zero_no_size(unit):
    problem = [1, 0], [[unit, unit]], [unit * 1e9]
    assert check_lp(*problem, [1e-9, 1e9])
    assert check_lp(*problem, [5, 1e9 - 5]).failed


@pytest.mark.parametrize("y", [None, [1.25], [1.2500005]])
def test_a_small_margin_on_a_large_volume_counts(y):
    trade = {"c": [1.25, -1.250001], "A_eq": [[1, -1]], "b_eq": [0], "bounds": (0, 5e8)}
    assert check_linprog(**trade, x=[5e8, 5e8], y_eq=y)
    assert all(check_linprog(**trade, x=[v, v], y_eq=y).failed for v in (0, 4.9e8))
    standard = [1.25, -1.250001, 0], [[1, -1, 0], [1, 0, 1]], [0, 5e8]
    assert check_lp(*standard, [0, 0, 5e8], y and [*y, 0]).failed


def test_what_is_nearly_a_proof_passes_only_if_it_is_true():
    assert check_farkas([[1, -1], [-1, 1 + 1e-7]], [1, 0], [1, 1]).failed
    assert check_ray([-1, 0, 0], [[1, -1, 0], [1, -1 + 1e-7, 1]], [0, 1], [1, 1, 0]).failed
    rows = [[1, -1], [-1, 1]], [-1, 0]
    for idle in IDLE:
        assert check_linprog_farkas([0, 0], *rows, bounds=(0, idle), y_ub=[-1, -1 - 1e-8])


def test_one_large_weight_does_not_excuse_the_others():
    problem = np.diag([2.0, 1, 1]), [8e6, 6, -7], 3
    assert check_lasso(*problem, [3999999.25, 3, -4])
    assert check_lasso(*problem, [3999999.25, -3, 4])["subgradient"].failed
    A, x = np.array([[2.0, 1], [1, 2]]), np.array([4e6, 3])
    coupled = A, A @ x + 1, 3
    assert check_lasso(*coupled, x * [1 + 1e-6, 1])
    assert check_lasso(*coupled, x * [1, -1]).failed


def test_each_variable_has_its_own_scale():
    centre = np.array([250, 40])
    bowl = lambda x: ((x - centre) ** 2).sum() + 1000, lambda x: 2 * (x - centre)
    assert check_minimum(*bowl, [250.0005, 40])
    assert check_minimum(*bowl, [250.5, 40]).failed
    A, b = np.array([[1, 3e4], [1, 5e4], [1, 8e4], [1, 1.2e5]]), np.array([2.6, 3.0, 3.6, 4.4])
    fit = lambda x: ((A @ x - b) ** 2).sum(), lambda x: 2 * (A @ x - b) @ A
    assert check_minimum(*fit, np.linalg.lstsq(A, b)[0])
    assert all(check_minimum(*fit, [2, slope]).failed for slope in (0, -2e-4, 2.1e-5))
    weights = np.array([1, 1e10])
    stiff = lambda x: weights @ (x - [2, 0]) ** 2, lambda x: 2 * weights * (x - [2, 0])
    assert check_minimum(*stiff, [2, 1e-10])
    assert check_minimum(*stiff, [2, 2e-4]).failed


@pytest.mark.parametrize(("mixed", "minimum"), [(-2.1, False), (-1.9, True)])
def test_a_flat_point_that_falls_only_between_the_axes(mixed, minimum):
    def f(x):
        return (x**4).sum() + mixed * x.prod() ** 2

    verdict = check_minimum(f, lambda x: 4 * x**3 + 2 * mixed * x * x[::-1] ** 2, [0, 0])
    assert verdict.outcome == ("passed" if minimum else "failed")


def test_a_flat_point_that_falls_only_along_a_curve():
    def grad(x):
        return np.array([8 * x[0] ** 3 - 6 * x[0] * x[1], 2 * x[1] - 3 * x[0] ** 2])

    assert check_minimum(lambda x: (x[1] - x[0] ** 2) * (x[1] - 2 * x[0] ** 2), grad, [0, 0]).failed


@pytest.mark.parametrize("width", [1e2, 1e6, 1e30])
def test_a_wide_interval_excuses_nothing(width):
    problem = lambda x: x + 9 / x, 1e-6, width
    assert check_scalar_minimum(*problem, 3.00001)
    assert all(check_scalar_minimum(*problem, x).failed for x in (-50, 3.1, 90))
    assert check_scalar_minimum(abs, 0, width, -1e-7)["distance from the interval"].failed


def test_either_of_two_equal_wells_passes_and_the_hill_between_them_fails():
    wells = lambda x: (x * x - 1) ** 2, -3, 3
    assert all(check_scalar_minimum(*wells, x) for x in (1, -1, 1.00001, -1.00001))
    assert all(check_scalar_minimum(*wells, x).failed for x in (0, 0.5, -0.9))


def test_a_search_is_asked_for_no_more_than_f_resolves():
    assert check_scalar_minimum(lambda x: (x - 2) ** 4 + 50, -500, 500, 2.0003)


def test_a_small_block_of_a_linear_system_is_judged():
    assert check_linear_system(np.eye(2), [1e9, 1], [1e9 + 1, 1])
    assert check_linear_system(np.eye(2), [1e9, 1], [1e9, 2]).failed
