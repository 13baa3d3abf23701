"""BFGS and linear conjugate gradients against scipy's."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import optimize, sparse
from scipy.sparse.linalg import cg

import oracles
import reference

from .measuring import Side, compare
from .model import Note, Row

TOL, CONDITION = 1e-5, 100


def dense_spd(n: int) -> np.ndarray:
    Q = np.linalg.qr(np.random.default_rng(0).normal(size=(n, n)))[0]
    return (Q * np.geomspace(1, CONDITION, n)) @ Q.T


def laplacian(side: int) -> sparse.csr_array:
    difference = sparse.diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(side, side))
    return sparse.kronsum(difference, difference, "csr")


def bfgs(n: int) -> tuple[Side, Side]:
    A, b, x0 = dense_spd(n), np.ones(n), np.zeros(n)

    def f(x: np.ndarray) -> float:
        return x @ A @ x / 2 - b @ x

    def grad(x: np.ndarray) -> np.ndarray:
        return A @ x - b

    def check(x: np.ndarray) -> list[oracles.Verdict]:
        return [oracles.check_minimum(f, grad, x, tol=TOL)]

    options = {"gtol": TOL, "norm": 2}
    return (
        Side(lambda: reference.bfgs(f, grad, x0, TOL).x, check),
        Side(lambda: optimize.minimize(f, x0, jac=grad, method="BFGS", options=options).x, check),
    )


def linear_cg(dense: bool, n: int) -> tuple[Side, Side]:
    A, b = dense_spd(n) if dense else laplacian(round(n**0.5)), np.ones(n)

    def check(x: np.ndarray) -> list[oracles.Verdict]:
        return [oracles.check_linear_system(A, b, x, tol=TOL)]

    return (
        Side(lambda: reference.conjugate_gradients(A, b, tol=TOL).x, check),
        Side(lambda: cg(A, b, rtol=0, atol=TOL)[0], check),
    )


def bfgs_rows() -> Iterator[Row]:
    yield compare("`bfgs`, n = 500", "scipy's BFGS", partial(bfgs, 500), 10)
    yield Note(
        f"Both take Wolfe steps on a quadratic of condition number {CONDITION}, "
        f"until ‖∇f‖₂ ≤ {TOL}."
    )
    yield Note(
        "**f is cheap here**, so the time is that of updating H. With a costly f it would be that "
        "of the evaluations, and the ratio would shrink."
    )


def cg_rows() -> Iterator[Row]:
    for dense, n, target in (True, 1000, 1), (False, 10_000, 1), (True, 30, None):
        work = f"Linear CG, {'dense' if dense else 'sparse'}, n = {n:,}"
        yield compare(work, "scipy's `cg`", partial(linear_cg, dense, n), target)
    yield Note(
        f"The dense matrices have condition number {CONDITION}, and the sparse one is the "
        f"Laplacian of a square grid. Both sides stop at ‖Ax − b‖₂ ≤ {TOL}."
    )
    yield Note(
        "**Our dense product reads one triangle of A**, and scipy's reads both. Our time includes "
        "checking the input and the true residual."
    )
