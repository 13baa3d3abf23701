"""The template's two classes. The optimized one stores x, d and the last trial point."""

import numpy as np
import scipy.sparse
from scipy.special import expit


class LogRegL2Oracle:
    def __init__(self, matvec_Ax, matvec_ATx, matmat_ATsA, b, regcoef):
        self.matvec_Ax, self.matvec_ATx, self.matmat_ATsA = matvec_Ax, matvec_ATx, matmat_ATsA
        self.b, self.regcoef = b, regcoef

    def product(self, x):
        return self.matvec_Ax(x)

    def value(self, x, Ax):
        return np.logaddexp(0, -self.b * Ax).mean() + self.regcoef / 2 * (x @ x)

    def slopes(self, Ax):
        return -self.b * expit(-self.b * Ax) / len(self.b)

    def weights(self, x):
        p = expit(self.product(x))
        return p * (1 - p) / len(self.b)

    def func(self, x):
        return self.value(x, self.product(x))

    def grad(self, x):
        return self.matvec_ATx(self.slopes(self.product(x))) + self.regcoef * x

    def hess(self, x):
        return self.matmat_ATsA(self.weights(x)) + self.regcoef * np.eye(len(x))

    def hess_vec(self, x, v):
        return self.matvec_ATx(self.weights(x) * self.matvec_Ax(v)) + self.regcoef * v

    def func_directional(self, x, d, alpha):
        return self.func(x + alpha * d)

    def grad_directional(self, x, d, alpha):
        return self.grad(x + alpha * d) @ d


class LogRegL2OptimizedOracle(LogRegL2Oracle):
    x = d = trial = None

    def product(self, x):
        if np.array_equal(x, self.x):
            return self.Ax
        self.Ax = self.A_trial if np.array_equal(x, self.trial) else self.matvec_Ax(x)
        self.x = x.copy()
        return self.Ax

    def move(self, x, d, alpha):
        Ax = self.product(x)
        if not np.array_equal(d, self.d):
            self.d, self.Ad = d.copy(), self.matvec_Ax(d)
        self.trial, self.A_trial = x + alpha * d, Ax + alpha * self.Ad

    def func_directional(self, x, d, alpha):
        self.move(x, d, alpha)
        return self.value(self.trial, self.A_trial)

    def grad_directional(self, x, d, alpha):
        self.move(x, d, alpha)
        return self.slopes(self.A_trial) @ self.Ad + self.regcoef * (self.trial @ d)


def create_log_reg_oracle(A, b, regcoef, oracle_type="usual"):
    def matmat_ATsA(s):
        if scipy.sparse.issparse(A):
            return (A.T @ scipy.sparse.diags(s) @ A).toarray()
        return A.T @ (s[:, None] * A)

    oracle = {"usual": LogRegL2Oracle, "optimized": LogRegL2OptimizedOracle}[oracle_type]
    return oracle(lambda x: A @ x, lambda y: A.T @ y, matmat_ATsA, b, regcoef)
