"""Wrong answers that users have reported, each rebuilt as a small input of the same kind."""

import cvxpy as cp
import numpy as np
import pytest
from sklearn.linear_model import Lasso

from oracles import check_cvxpy, check_linprog, check_qp, check_sklearn

INFEASIBLE, UNBOUNDED = {"status": 2}, {"status": 3}


def optimal(*x):
    return {"status": 0, "x": x}


LINPROG = {
    "scipy 8664: success, though a row reads 0 = 5": (
        {"c": [2], "A_eq": [[0], [4]], "b_eq": [5, 2]},
        optimal(0.5),
        INFEASIBLE,
    ),
    "scipy 8234: presolve fixes every variable and skips the rows": (
        {"c": [-1, 2], "A_ub": [[3, -1]], "b_ub": [7], "bounds": [(3, 3), (1, 1)]},
        optimal(3, 1),
        INFEASIBLE,
    ),
    "scipy 6690: success outside bounds that are negative": (
        {"c": [1, -1], "A_eq": [[1, 2]], "b_eq": [-0.5], "bounds": [(-0.9, 0.3), (-0.7, -0.1)]},
        optimal(-0.9, 0.2),
        optimal(-0.3, -0.1),
    ),
    "scipy 5400: success with one small row broken among large ones": (
        {"c": [-1, -1], "A_ub": [[1, 0], [0, 1], [-1e-8, 1]], "b_ub": [3e5, 100, 0]},
        optimal(3e5, 0.008),
        optimal(3e5, 0.003),
    ),
    "scipy 11617: an unbounded program is called infeasible": (
        {"c": [2, 0, -3], "A_eq": [[1, 2, -1]], "b_eq": [-4]},
        INFEASIBLE,
        UNBOUNDED,
    ),
    "scipy 13200: a balanced transport problem is called infeasible": (
        {
            "c": [4, 6, 5, 3],
            "A_eq": [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]],
            "b_eq": [9000, 4000, 6000, 7000],
        },
        INFEASIBLE,
        optimal(6000, 3000, 0, 4000),
    ),
    "HiGHS 1704: a coefficient of 1e12 makes presolve say infeasible": (
        {"c": [0, 0], "A_ub": [[70.5, 1e12], [70.5, -1e12]], "b_ub": [1e12, 0], "bounds": (0, 1)},
        INFEASIBLE,
        optimal(0, 0),
    ),
}


@pytest.mark.parametrize("report", LINPROG)
def test_reports_on_linear_programs(report):
    problem, reported, right = LINPROG[report]
    assert check_linprog(**problem, result=reported).failed
    assert check_linprog(**problem, result=right)


def test_highs_531_a_free_variable_is_left_at_zero():
    assert check_qp([[4]], [3], x=[0]).failed
    assert check_qp([[4]], [3], x=[-0.75])


def test_highs_847_an_unbounded_quadratic_program_is_called_optimal():
    x = cp.Variable(2, nonneg=True, value=[0, 0])
    problem = cp.Problem(cp.Maximize(3 * x[1] - x[0] ** 2), [x[0] <= 25])
    assert check_cvxpy(problem).failed
    problem.solve(cp.CLARABEL)
    assert problem.status == "unbounded"
    assert check_cvxpy(problem)


def test_jaxopt_633_osqp_leaves_negative_entries_beside_large_ones():
    problem = np.eye(3), [-2e4, -1e4, 50], None, None, [[1, 1, 1]], [3e4], (0, None)
    assert check_qp(*problem, x=[20000.45, 10000.45, -0.9])["bounds"].failed
    assert check_qp(*problem, x=[2e4, 1e4, 0])


def test_celer_173_an_absolute_gap_accepts_zero_on_small_data():
    X, y = np.array([[0], [1], [2], [5]]) / 200, np.array([1, 0, 3, 4]) / 200
    model = Lasso(1e-5).fit(X, y)
    assert check_sklearn(model, X, y)
    model.coef_, model.intercept_ = np.zeros(1), y.mean()
    assert check_sklearn(model, X, y).failed
