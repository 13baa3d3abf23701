"""LASSO problems, and the changes that keep an answer's truth."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

import oracles
from oracles.generators import Draw
from oracles.generators.lasso import lasso
from reference.result import Array

from .trial import Judged, units


@dataclass(frozen=True)
class Case:
    """Each answer is a row of X, and the first is the minimiser."""

    A: Array
    b: Array
    lam: float
    X: Array
    right: tuple[bool, ...]


def around(draw: Draw, A: Array, b: Array, lam: float, x: Array) -> Case:
    """The minimiser, then nine digits of it, then one weight moved by a quarter of the largest."""
    j = draw.integer(0, len(x) - 1)
    wrong = x + np.eye(len(x))[j] * (np.abs(x).max() or 1.0) / 4
    return Case(A, b, lam, np.array([x, x * (1 + 1e-9), wrong]), (True, True, False))


def planted(draw: Draw) -> Case:
    p = lasso(draw)
    return around(draw, p.A, p.b, p.lam, p.x)


def large_weight(draw: Draw, case: Case) -> Case:
    """A weight grows, and b with it, which leaves the residual and so the signs as they were."""
    step = np.zeros(case.X.shape[1])
    j = np.abs(case.X[0] * (case.X[0] == case.X[-1])).argmax()
    step[j] = case.X[0, j] * (case.X[0, j] == case.X[-1, j]) * 2.0 ** draw.integer(0, 16)
    return replace(case, b=case.b + case.A @ step, X=case.X + step)


def block(draw: Draw, case: Case) -> Case:
    other, size = lasso(draw), units(draw)
    A = block_diag(case.A, other.A * case.lam / other.lam / size)
    x = np.tile(other.x * size**2 * other.lam / case.lam, (len(case.X), 1))
    return replace(case, A=A, b=np.r_[case.b, size * other.b], X=np.hstack([case.X, x]))


def unexplained_row(draw: Draw, case: Case) -> Case:
    return replace(case, A=np.vstack([case.A, 0 * case.A[0]]), b=np.r_[case.b, units(draw)])


def variables(draw: Draw, case: Case) -> Case:
    unit = units(draw)
    return replace(case, A=unit * case.A, lam=unit * case.lam, X=case.X / unit)


def objective(draw: Draw, case: Case) -> Case:
    unit = units(draw)
    return replace(case, A=unit * case.A, b=unit * case.b, lam=unit * unit * case.lam)


def permute(draw: Draw, case: Case) -> Case:
    i, j = map(draw.permutation, case.A.shape)
    return replace(case, A=case.A[i][:, j], b=case.b[i], X=case.X[:, j])


CHANGES = {
    "shift": large_weight,
    "block": block,
    "loose row": unexplained_row,
    "variable units": variables,
    "objective units": objective,
    "permute": permute,
}


def by_lasso(case: Case) -> Judged:
    for x, right in zip(case.X, case.right, strict=True):
        yield right, oracles.check_lasso(case.A, case.b, case.lam, x)


def by_sklearn(case: Case) -> Judged:
    """Each row stands twice, with either sign, so that the best intercept is zero."""
    from sklearn.linear_model import Lasso

    X, level = np.vstack([case.A, -case.A]), np.abs(case.b).max()
    y, model = np.r_[case.b, -case.b], Lasso(case.lam / len(case.b))
    for model.coef_, right in zip(case.X, case.right, strict=True):
        for model.intercept_ in (0.0, level):
            yield right and not model.intercept_, oracles.check_sklearn(model, X, y)
