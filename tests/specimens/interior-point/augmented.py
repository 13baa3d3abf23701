"""Lab 4's start and block system, with fixed centring and a phase I on failure; returns a dict."""

import numpy as np


def step_length(v, dv):
    falling = dv < 0
    return min(1.0, 0.9 * np.min(-v[falling] / dv[falling], initial=np.inf))


def iterates(c, A, b):
    m, n = A.shape
    x, y, z = np.ones(n), np.ones(m), np.ones(n)
    while True:
        yield x, y, z
        r = 0.2 * (z @ x) / n
        K = np.block([[np.zeros((m, m)), A], [A.T, np.diag(z / x)]])
        rhs = np.concatenate([b - A @ x, c - A.T @ y + r / x])
        try:
            dy, dx = np.split(np.linalg.solve(K, rhs), [m])
        except np.linalg.LinAlgError:
            return
        dz = (r - x * z - z * dx) / x
        primal, dual = step_length(x, dx), step_length(z, dz)
        x = x + primal * dx
        y, z = y + dual * dy, z + dual * dz


def follow(c, A, b, tol, max_iter):
    for k, (x, y, z) in enumerate(iterates(c, A, b)):
        errors = [np.linalg.norm(b - A @ x), np.linalg.norm(c - A.T @ y + z), z @ x]
        if all(error <= tol for error in errors):
            return x, y, "converged"
        if k == max_iter:
            return x, y, "max_iterations"
        if not max(np.abs(x).max(), np.abs(y).max()) < 1e10 or z @ x < 1e-12 * tol:
            break
    return x, y, "stalled"


def diagnose(c, A, b):
    """Seek the least violation of Ax = b, then the best ray; both problems have an optimum."""
    m, n = A.shape
    slack = np.hstack([A, np.eye(m), -np.eye(m)])
    x = follow(np.r_[np.zeros(n), -np.ones(2 * m)], slack, b, 1e-8, 100)[0]
    if x[n:].sum() > 1e-6:
        return "infeasible"
    cone = np.block([[A, np.zeros((m, 1))], [np.ones((1, n + 1))]])
    ray = follow(np.r_[c, 0], cone, np.r_[np.zeros(m), 1], 1e-8, 100)[0]
    return "unbounded" if c @ ray[:n] > 1e-6 else "stalled"


def interior_point(c, A, b, tol, max_iter):
    x, y, status = follow(c, A, b, tol, max_iter)
    if status == "stalled":
        status = diagnose(c, A, b)
    return {"x": x, "y": y, "status": status}
