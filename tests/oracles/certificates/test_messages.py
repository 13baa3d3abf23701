"""A failure says where it is, and what would accept an answer that is close."""

from functools import partial

import numpy as np
import pytest

import oracles
from oracles import check_linprog

SHOP = [-3, -2], [[1, 1], [1, 3]], [4, 6]
BOWL = lambda x: (x - 1) @ (x - 1), lambda x: 2 * (x - 1)


@pytest.mark.parametrize(
    ("verdict", "words"),
    [
        (lambda: check_linprog(*SHOP, x=[1, 3]), "A_ub[1] @ x is 10, but must be at most 6"),
        (lambda: check_linprog(*SHOP, x=[5, -1]), "x[1] is -1, but must be at least 0"),
        (lambda: check_linprog(*SHOP, x=[3, 0]), "A_ub[0] @ x is 3, but its multiplier of size 3"),
        (lambda: check_linprog([2], [[1]], [4], x=[0], y_ub=[1]), "A_ub[0] @ x has the wrong sign"),
        (lambda: check_linprog([-1], x=[1]), "x[0] can rise without limit"),
        (lambda: oracles.check_lp([1], [[2]], [3], [1], tol=0.1), "A[0] @ x is 2, but must be 3"),
        (lambda: oracles.check_qp([[2]], [-4], x=[1]), "x[0] is 1, but 2 at an optimum"),
        (lambda: oracles.check_lasso(np.eye(2), [5, 9], 1, [4, 1]), "x[1] is 1, but with the"),
        (lambda: oracles.check_minimum(*BOWL, [1, 1.25]), "x[1] is 1.25, but the minimiser has"),
        (lambda: oracles.check_scalar_minimum(abs, -1, 3, 2), "f is 0 at 0, but 2 at x = 2"),
        (lambda: oracles.check_linear_system(np.eye(2), [1, 2], [1, 3]), "A[1] @ x is 3, but"),
    ],
)
def test_a_wrong_answer_is_located_and_not_called_close(verdict, words):
    found = verdict()
    assert found.failed
    assert words in str(found)
    assert found.passing_tol is None


@pytest.mark.parametrize(
    "check",
    [
        partial(oracles.check_lp, [2, 3, 0], [[1, 1, -1]], [10], [10.00008, -4e-5, 3e-6]),
        partial(check_linprog, *SHOP, x=[3.9999, 0], y_ub=[-3.0001, 0]),
        partial(oracles.check_qp, [[2]], [-4], x=[2.001]),
        partial(oracles.check_lasso, np.eye(2), [5, 9], 1, [4, 8.05]),
        partial(oracles.check_minimum, *BOWL, [1, 1.003]),
        partial(oracles.check_scalar_minimum, abs, -1, 3, 5e-4),
        partial(oracles.check_linear_system, np.eye(2), [1, 2], [1, 2.0003]),
    ],
)
def test_a_close_answer_is_told_the_tol_that_accepts_it(check):
    verdict = check()
    assert verdict.failed
    assert f"accept it with tol={verdict.passing_tol:g}" in repr(verdict)
    assert check(tol=verdict.passing_tol)
    assert check(tol=verdict.passing_tol / 3).failed
