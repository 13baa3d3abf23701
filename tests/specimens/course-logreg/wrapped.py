"""Formulas in tanh. The optimized oracle wraps matvec_Ax in a cache of the last three products."""

from collections import deque

import numpy as np


class Usual:
    def __init__(self, matvec_Ax, matvec_ATx, matmat_ATsA, b, regcoef):
        self.Ax, self.ATx, self.ATsA, self.b, self.c = (
            matvec_Ax,
            matvec_ATx,
            matmat_ATsA,
            b,
            regcoef,
        )

    def func(self, x):
        return np.mean(np.logaddexp(0, -self.Ax(x) * self.b)) + self.c * np.sum(x * x) / 2

    def first(self, x):
        return (np.tanh(self.Ax(x) / 2) - self.b) / (2 * len(self.b))

    def second(self, x):
        return (1 - np.tanh(self.Ax(x) / 2) ** 2) / (4 * len(self.b))

    def grad(self, x):
        return self.ATx(self.first(x)) + self.c * x

    def hess(self, x):
        H = self.ATsA(self.second(x))
        H[np.diag_indices(len(x))] += self.c
        return H

    def hess_vec(self, x, v):
        return self.ATx(self.Ax(v) * self.second(x)) + v * self.c

    def func_directional(self, x, d, alpha):
        return np.squeeze(self.func(x + alpha * d))

    def grad_directional(self, x, d, alpha):
        return np.squeeze(self.grad(x + alpha * d).dot(d))


class Optimized(Usual):
    def __init__(self, matvec_Ax, *rest):
        super().__init__(self.cached, *rest)
        self.multiply, self.recent = matvec_Ax, deque(maxlen=3)

    def cached(self, x, product=None):
        found = next((pair for pair in self.recent if (pair[0] == x).all()), None)
        if found is None:
            found = np.array(x), self.multiply(x) if product is None else product
        self.recent = deque([*(pair for pair in self.recent if pair is not found), found], 3)
        return found[1]

    def func_directional(self, x, d, alpha):
        self.cached(x + alpha * d, self.cached(x) + alpha * self.cached(d))
        return self.func(x + alpha * d)

    def grad_directional(self, x, d, alpha):
        y, Ad = x + alpha * d, self.cached(d)
        self.cached(y, self.cached(x) + alpha * Ad)
        return self.first(y) @ Ad + self.c * y @ d


def create_log_reg_oracle(A, b, regcoef, oracle_type="usual"):
    dense = A.toarray() if hasattr(A, "toarray") else A
    products = A.dot, A.T.dot, lambda s: np.einsum("ki,k,kj->ij", dense, s, dense)
    return (Usual if oracle_type == "usual" else Optimized)(*products, b, regcoef)
