"""Results as the real libraries return them."""

import cvxpy as cp
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import OptimizeResult, linprog
from sklearn import linear_model

import reference
from oracles import check_cvxpy, check_linprog, check_sklearn

PROGRAMS = {
    0: ([-3, -2], [[1, 1], [1, 3]], [4, 6], [[1, -1]], [2]),
    2: ([1, 1], [[1, 1]], [-1]),
    3: ([-1, 0], [[1, -1]], [1]),
}
RNG = np.random.default_rng(0)
A, B = RNG.normal(size=(12, 4)), RNG.normal(size=12)


@pytest.mark.parametrize("status", PROGRAMS)
def test_a_true_status_passes_and_a_false_one_fails(status):
    problem = PROGRAMS[status]
    assert check_linprog(*problem, result=linprog(*problem))
    assert check_linprog(*problem, result=reference.linprog(*problem))
    for other in {0, 2, 3} - {status}:
        assert check_linprog(*problem, result=OptimizeResult(status=other, x=[0, 0])).failed
    either = {"status": 4, "message": "The problem is unbounded or infeasible. "}
    assert check_linprog(*problem, result=either).passed == (status != 0)


def test_a_bound_of_1e30_is_none_to_the_solver_that_says_unbounded():
    assert check_linprog([-1], bounds=(0, 1e30), result=linprog([-1], bounds=(0, 1e30)))
    assert check_linprog([-1], bounds=(0, 1e19), result={"status": 3}).failed


def test_each_part_of_a_result_is_a_claim():
    c, *rows = problem = PROGRAMS[0]
    result = linprog(*problem)
    assert check_linprog(np.negative(c), *rows, result=result, maximize=True)
    assert check_linprog(*problem, result={**result, "fun": 11})["error in fun"].failed
    flipped = check_linprog(*problem, result={**result, "eqlin": {"marginals": [5]}})
    assert flipped.failed
    assert "the fault is in the marginals" in str(flipped)
    stopped = check_linprog(*problem, result={**result, "status": 1, "message": "Iteration limit"})
    assert stopped.failed
    assert "Iteration limit" in str(stopped)
    assert check_linprog(*problem, x=None).failed


@pytest.mark.parametrize("answer", [{}, {"result": [3, 1]}, {"x": [3, 1], "result": {"status": 0}}])
def test_an_answer_is_either_x_or_a_result(answer):
    with pytest.raises(TypeError, match="result"):
        check_linprog(*PROGRAMS[0], **answer)


MODELS = {
    "maximum": lambda x: (cp.Maximize(B[:4] @ x + 3), [A @ x <= 1, x >= -2]),
    "portfolio": lambda x: (
        cp.Maximize(B[:4] @ x - cp.Parameter(nonneg=True, value=2) * cp.quad_form(x, A.T @ A)),
        [cp.sum(x) == 1, x >= 0],
    ),
    "lasso": lambda x: (cp.Minimize(cp.sum_squares(A @ x - B) + cp.norm1(x)), []),
    "hinge": lambda x: (cp.Minimize(cp.sum(cp.pos(B - A @ x)) + cp.sum(x**2)), []),
    "huber": lambda x: (cp.Minimize(cp.sum(cp.huber(A @ x - 3 * B))), [cp.norm_inf(x) <= 0.5]),
    "largest": lambda x: (cp.Minimize(cp.sum_largest(A @ x + B, 3)), [cp.cumsum(x) <= 0]),
    "axes": lambda x: (
        cp.Maximize(cp.sum(cp.min(cp.reshape(A @ x + B, (3, 4), order="C"), axis=1))),
        [cp.abs(x) <= 1],
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_a_cvxpy_problem_is_judged_at_its_present_values(name):
    x = cp.Variable(4)
    problem = cp.Problem(*MODELS[name](x))
    value = problem.solve(cp.CLARABEL)
    assert check_cvxpy(problem)
    assert problem.value == value == pytest.approx(problem.objective.value)
    x.value = x.value + np.array([0.01, -0.01, 0, 0])
    assert check_cvxpy(problem).failed


def test_cvxpy_variables_keep_their_names_shapes_and_bounds():
    ship, level = cp.Variable((2, 3), "ship", nonneg=True), cp.Variable(name="level", bounds=[1, 2])
    problem = cp.Problem(cp.Minimize(cp.sum(ship) + level), [cp.sum(ship, axis=1) >= [2, 5]])
    with pytest.raises(ValueError, match="has no value"):
        check_cvxpy(problem)
    problem.solve(cp.HIGHS)
    assert check_cvxpy(problem)
    ship.value = np.array([[2, 0, 0], [0, 4, 0]])
    assert "constraints[0][1] is 4, but must be at least 5" in str(check_cvxpy(problem))
    ship.save_value(np.array([[2, 0, 0], [0, 6, -1]]))
    assert "ship[1, 2] is -1, but must be at least 0" in str(check_cvxpy(problem))


def test_a_cvxpy_status_is_a_claim():
    x, least = cp.Variable(2), cp.Parameter(value=3)
    for problem in (
        cp.Problem(cp.Maximize(x[1] - x[0] ** 2)),
        cp.Problem(cp.Maximize(7 - cp.sum_squares(x - 2)), [cp.sum(x) >= least, x <= 1]),
    ):
        problem.solve(cp.CLARABEL)
        assert check_cvxpy(problem)
    least.value = 1
    assert "in fact the program has the optimum 5" in repr(check_cvxpy(problem))


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (lambda x: (cp.norm(x), []), "neither piecewise linear nor quadratic"),
        (lambda x: (x[0], [cp.sum_squares(x) <= 1]), r"constraints\[0\].* is not linear"),
        (lambda x: (x[0], [cp.SOC(x[0], x)]), "SOC constraint"),
        (lambda x: (cp.max(x**2), []), "inside another function"),
        (lambda x: (cp.sum_squares(x**2), []), "higher degree"),
        (lambda x: (-cp.sum_squares(x), []), "not convex"),
        (lambda x: (cp.Variable(name="k", integer=True), []), "k is declared integer"),
    ],
)
def test_any_other_cvxpy_problem_is_refused(model, cause):
    objective, constraints = model(cp.Variable(2))
    with pytest.raises(ValueError, match=cause):
        check_cvxpy(cp.Problem(cp.Minimize(objective), constraints))


@pytest.mark.parametrize(
    "model",
    [
        linear_model.Lasso(0.1),
        linear_model.Lasso(0.1, fit_intercept=False, tol=1e-8, max_iter=10**5),
        linear_model.Lasso(0.1, positive=True),
        linear_model.LassoCV(cv=2),
        linear_model.LassoLars(0.1),
    ],
)
def test_a_fitted_lasso_is_judged_with_its_intercept(model):
    X, y = A + 2, A @ [3, -2, 0, 1] + B + 40
    assert check_sklearn(model.fit(X, y), X, y)
    assert check_sklearn(model, X, y[::-1]).failed
    model.intercept_ += 0.2
    assert check_sklearn(model, X, y)["error in the intercept"].failed


def test_weights_sparse_data_and_several_targets():
    X, Y, weights = sparse.csc_array(A), np.column_stack([B, A[:, 0] - B]), np.arange(12.0)
    model = linear_model.Lasso(0.05, tol=1e-8).fit(X, Y, sample_weight=weights)
    assert check_sklearn(model, X, Y, sample_weight=weights)
    assert check_sklearn(model, X, Y).failed
    model.coef_[1, 2] += 1
    assert "coef_[1, 2] is" in str(check_sklearn(model, X, Y, sample_weight=weights))


def test_the_gap_is_in_the_units_of_scikit_learn():
    X, y = [[1, 2], [2, 3], [3, 5], [4, 6]], [2, 3, 5, 6]
    model = linear_model.Lasso(0.25, fit_intercept=False)
    model.coef_, model.intercept_ = np.array([23 / 15, 7 / 555]), 0.0
    assert check_sklearn(model, X, y, tol=1)["duality gap"].value == pytest.approx(0.227237237)


def test_what_is_no_fitted_lasso_is_refused():
    for model, X, cause in (
        (linear_model.Lasso(), A, "not fitted"),
        (linear_model.ElasticNet().fit(A, B), A, "not ElasticNet"),
        (linear_model.MultiTaskLasso().fit(A, A), A, "not MultiTaskLasso"),
        (linear_model.Lasso().fit(A, B), A[:, :3], "3 features"),
    ):
        with pytest.raises(ValueError, match=cause):
            check_sklearn(model, X, B)
