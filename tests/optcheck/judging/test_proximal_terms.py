"""Proximal methods that a careless reading would fail although they are right."""

import pytest

from optcheck.judging.candidates import Wish
from optcheck.judging.own_terms import examine
from tests import styles

SOFT = "soft = lambda z, t: z - np.clip(z, -t, t)\n"
OTHER_PROBLEMS = {
    "another problem": '''
def prox_grad(X, y, lam, step, max_iter):
    """For sparse logistic regression."""
    w = np.zeros(X.shape[1])
    for _ in range(max_iter):
        w = soft(w + step * X.T @ (y / (1 + np.exp(y * (X @ w)))), step * lam)
    return w
''',
    "an intercept": """
def ista(X, y, lam, max_iter):
    X = np.column_stack([np.ones(len(y)), X])
    w, t = np.zeros(X.shape[1]), norm(X, 2) ** -2
    for _ in range(max_iter):
        w = soft(w - t * X.T @ (X @ w - y), t * lam * (np.arange(len(w)) > 0))
    return w
""",
}
RIGHT = {
    "named only as an accelerated LASSO, with a French tolerance": """
def lasso_accelerated(A, b, lam, erreur):
    x = y = np.zeros(A.shape[1])
    t = norm(A, 2) ** -2
    for k in range(100_000):
        old, x = x, soft(y - t * A.T @ (A @ y - b), t * lam)
        if norm(x - y) <= erreur:
            break
        y = x + k / (k + 3) * (x - old)
    return x
""",
    "a step written in, and no limit": """
def ista(A, b, lam, eps):
    x, old = np.zeros(A.shape[1]), np.inf
    while norm(x - old) > eps:
        old, x = x, soft(x - 0.1 * A.T @ (A @ x - b), 0.1 * lam)
    return x
""",
    "a proximal map that is given the weight": """
def ista(grad, prox, x, lmbd, L, maxit):
    for _ in range(maxit):
        x = prox(x - grad(x) / L, lmbd / L)
    return x
""",
}


def judgement(tmp_path, source):
    [found] = examine(styles.written(tmp_path, {"source": SOFT + source}), Wish())
    return found.judgement


@pytest.mark.parametrize(("words", "source"), OTHER_PROBLEMS.items(), ids=OTHER_PROBLEMS)
def test_a_solver_of_another_problem_is_not_judged(tmp_path, words, source):
    found = judgement(tmp_path, source)
    assert found.suite is None
    assert words in found.problem.message


@pytest.mark.parametrize("source", RIGHT.values(), ids=RIGHT)
def test_a_right_solver_passes(tmp_path, source):
    assert judgement(tmp_path, source).suite.passed
