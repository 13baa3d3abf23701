"""AᵀA formed once, a guard in the gap's divisor, and the shortest subgradient."""

import numpy as np


class Lasso:
    def __init__(self, A, b, lam):
        self.G, self.c, self.bb, self.lam = A.T @ A, A.T @ b, b @ b, lam

    def squares(self, x):
        return x @ self.G @ x - 2 * self.c @ x + self.bb

    def func(self, x):
        return self.squares(x) / 2 + self.lam * sum(abs(x))

    def grad(self, x):
        return self.G @ x - self.c

    def prox(self, x, alpha):
        return x - np.clip(x, -alpha * self.lam, alpha * self.lam)

    def subgrad(self, x):
        g = self.grad(x)
        return np.where(x == 0, self.prox(g, 1), g + np.copysign(self.lam, x))

    def duality_gap(self, x):
        share = min(1, self.lam / (max(abs(self.grad(x))) + 1e-12))
        return self.func(x) + share**2 * self.squares(x) / 2 + share * (self.c @ x - self.bb)


create_lasso_prox_oracle = create_lasso_nonsmooth_oracle = Lasso
