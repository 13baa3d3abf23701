"""The template's classes: a smooth part and a penalty, joined into one oracle."""

import numpy as np


def lasso_duality_gap(x, Ax_b, ATAx_b, b, regcoef):
    mu = Ax_b * min(1, regcoef / np.abs(ATAx_b).max())
    return Ax_b @ Ax_b / 2 + regcoef * np.abs(x).sum() + mu @ mu / 2 + b @ mu


class LeastSquaresOracle:
    def __init__(self, matvec_Ax, matvec_ATx, b):
        self.matvec_Ax, self.matvec_ATx, self.b = matvec_Ax, matvec_ATx, b

    def func(self, x):
        return 0.5 * np.linalg.norm(self.matvec_Ax(x) - self.b) ** 2

    def grad(self, x):
        return self.matvec_ATx(self.matvec_Ax(x) - self.b)


class L1RegOracle:
    def __init__(self, regcoef=1):
        self.regcoef = regcoef

    def func(self, x):
        return self.regcoef * np.linalg.norm(x, 1)

    def prox(self, x, alpha):
        return np.sign(x) * np.maximum(abs(x) - alpha * self.regcoef, 0)


class LassoOracle:
    def __init__(self, f, h):
        self._f, self._h, self.grad, self.prox = f, h, f.grad, h.prox

    def func(self, x):
        return self._f.func(x) + self._h.func(x)

    def subgrad(self, x):
        return self.grad(x) + self._h.regcoef * np.sign(x)

    def duality_gap(self, x):
        r = self._f.matvec_Ax(x) - self._f.b
        return lasso_duality_gap(x, r, self.grad(x), self._f.b, self._h.regcoef)


def create_lasso_prox_oracle(A, b, regcoef):
    return LassoOracle(LeastSquaresOracle(A.dot, A.T.dot, b), L1RegOracle(regcoef))


def create_lasso_nonsmooth_oracle(A, b, regcoef):
    return create_lasso_prox_oracle(A, b, regcoef)
