"""The homogeneous self-dual embedding, with one step length; returns a namedtuple."""

from collections import namedtuple

import numpy as np

Answer = namedtuple("Answer", "x y status")


def embedding(c, A, b):
    """The skew matrix that takes (y, x, τ) to (0, z, κ) at a solution."""
    m, n = A.shape
    M = np.zeros((m + n + 1, m + n + 1))
    M[:m, m:-1], M[:m, -1], M[m:-1, -1] = -A, b, -c
    return M - M.T


def interior_point(c, A, b, tol, max_iter):
    m, n = A.shape
    M = embedding(c, A, b)
    u = np.r_[np.zeros(m), np.ones(n + 1)]
    v = u.copy()
    for k in range(max_iter + 1):
        tau, kappa = u[-1], v[-1]
        x, y = u[m:-1] / tau, u[:m] / tau
        residual = v - M @ u
        worst = max(np.linalg.norm(residual[:-1]) / tau, abs(c @ x - b @ y))
        if worst <= tol:
            return Answer(x, y, "converged")
        if tau < 1e-9 * kappa:
            if not np.any(c):
                return Answer(x, y, "infeasible")
            # There is no optimum, so the problem is unbounded if it is feasible at all.
            status = interior_point(np.zeros(n), A, b, 1e-6, max_iter - k).status
            return Answer(x, y, "unbounded" if status == "converged" else status)
        if k == max_iter:
            break
        sigma = 0.1
        mu = u @ v / (n + 1)
        ratio = np.r_[np.zeros(m), v[m:] / u[m:]]
        pull = np.r_[np.zeros(m), sigma * mu / u[m:] - v[m:]]
        du = np.linalg.solve(M + np.diag(ratio), (1 - sigma) * residual + pull)
        dv = pull - ratio * du
        shrink = max(np.max(-du[m:] / u[m:]), np.max(-dv[m:] / v[m:]))
        alpha = 1.0 if shrink <= 0.95 else 0.95 / shrink
        u, v = u + alpha * du, v + alpha * dv
    return Answer(x, y, "max_iterations")
