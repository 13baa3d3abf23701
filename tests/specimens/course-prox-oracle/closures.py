"""Closures and loops over the entries, with +1 as the sign of 0."""

from types import SimpleNamespace

import numpy as np


def create_lasso_nonsmooth_oracle(A, b, regcoef):
    def func(x):
        return sum((A @ x - b) ** 2) / 2 + sum(regcoef * abs(entry) for entry in x)

    def duality_gap(x):
        mu = A @ x - b
        if (largest := np.linalg.norm(A.T @ mu, np.inf)) > regcoef:
            mu *= regcoef / largest
        return func(x) - (b @ b - (b + mu) @ (b + mu)) / 2

    def subgrad(x):
        return (A @ x - b) @ A + [regcoef if entry >= 0 else -regcoef for entry in x]

    return SimpleNamespace(func=func, duality_gap=duality_gap, subgrad=subgrad)


def create_lasso_prox_oracle(A, b, regcoef):
    def shrunk(entry, by):
        return entry - by if entry > by else entry + by if entry < -by else 0.0

    oracle = create_lasso_nonsmooth_oracle(A, b, regcoef)
    oracle.grad = lambda x: (A @ x - b) @ A
    oracle.prox = lambda x, alpha: np.array([shrunk(entry, alpha * regcoef) for entry in x])
    return oracle
