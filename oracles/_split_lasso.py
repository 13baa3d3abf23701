"""A LASSO solved by scipy, for a second opinion and for a teacher's problem."""

import numpy as np

from ._arrays import Array


def lasso_by_splitting(A: Array, b: Array, weights: Array) -> Array:
    """The minimiser of ½‖Ax − b‖² + Σ weightᵢ·|xᵢ|."""
    from scipy.optimize import minimize

    n = A.shape[1]

    def split(parts: Array) -> tuple[float, Array]:
        """With x = u − v and u, v ≥ 0 the objective is smooth."""
        r = A @ (parts[:n] - parts[n:]) - b
        g = r @ A
        value = float(r @ r / 2 + weights @ (parts[:n] + parts[n:]))
        return value, np.r_[weights + g, weights - g]

    options = {"ftol": 0, "gtol": 1e-12, "maxcor": 30}
    bounds = [(0, None)] * (2 * n)
    parts = minimize(split, np.zeros(2 * n), jac=True, bounds=bounds, options=options).x
    return parts[:n] - parts[n:]
