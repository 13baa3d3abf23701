"""One class for both types, which keeps every product in a dictionary. Its Hessian is np.matrix."""

import numpy as np
from scipy import sparse


class Logistic:
    def __init__(self, matvec_Ax, matvec_ATx, matmat_ATsA, b, regcoef):
        self.times, self.back, self.sandwich = matvec_Ax, matvec_ATx, matmat_ATsA
        self.labels, self.lam, self.m = b, regcoef, b.size
        self.known = {}

    def margins(self, x):
        key = tuple(x)
        if key not in self.known:
            self.known[key] = self.labels * self.times(x)
        return self.known[key]

    def misfit(self, x):
        return np.exp(-np.logaddexp(0, self.margins(x)))

    def func(self, x):
        t = self.margins(x)
        loss = np.maximum(-t, 0) + np.log1p(np.exp(-abs(t)))
        return float(sum(loss) / self.m + 0.5 * self.lam * np.linalg.norm(x) ** 2)

    def grad(self, x):
        return self.lam * x - self.back(self.labels * self.misfit(x)) / self.m

    def hess(self, x):
        q = self.misfit(x)
        return self.sandwich(q - q**2) / self.m + self.lam * np.identity(x.size)

    def hess_vec(self, x, v):
        q = self.misfit(x)
        return self.lam * v + self.back((q - q**2) * self.times(v)) / self.m

    def reach(self, x, d, alpha):
        y = x + alpha * d
        self.known[tuple(y)] = self.margins(x) + alpha * self.margins(d)
        return y

    def func_directional(self, x, d, alpha):
        return self.func(self.reach(x, d, alpha))

    def grad_directional(self, x, d, alpha):
        y = self.reach(x, d, alpha)
        return self.lam * y.dot(d) - self.misfit(y).dot(self.margins(d)) / self.m


def create_log_reg_oracle(A, b, regcoef, oracle_type="usual"):
    A = sparse.csr_matrix(A)
    return Logistic(A.dot, A.T.dot, lambda s: A.T * sparse.diags(s) * A, b, regcoef)
