"""Lab 4: whether two tetrahedra meet, by a primal-dual interior-point method."""

import numpy as np

BOUND = 1000


def reach(v, dv, beta):
    falling = dv < 0
    return min(1, beta * (-v[falling] / dv[falling]).min(initial=np.inf))


def interior_point(A, b, c, beta=0.999, tol=1e-8, max_passes=1000):
    """Maximises cᵀx with Ax = b, x ≥ 0. Returns x, y, z, the status and the number of passes."""
    m, n = A.shape
    x, y, z, delta = np.ones(n), np.ones(m), np.ones(n), 0.1
    for passes in range(max_passes + 1):
        primal, dual = b - A @ x, c - A.T @ y + z
        if max(np.linalg.norm(primal), np.linalg.norm(dual), z @ x) < tol:
            return x, y, z, "optimal", passes
        if abs(x).max() > BOUND:
            return x, y, z, "unbounded", passes
        if abs(y).max() > BOUND:
            return x, y, z, "infeasible", passes
        if passes == max_passes:
            break
        r, delta = delta * (z @ x) / n, 0.2 * delta
        system = np.block([[np.zeros((m, m)), A], [A.T, np.diag(z / x)]])
        dy, dx = np.split(np.linalg.solve(system, np.append(primal, c - A.T @ y + r / x)), [m])
        dz = (r - x * z - z * dx) / x
        x = x + reach(x, dx, beta) * dx
        y, z = y + reach(z, dz, beta) * dy, z + reach(z, dz, beta) * dz
    return x, y, z, "out of passes", max_passes


def tetrahedra_meet(P, Q):
    """The vertices are columns. Returns whether they meet, and a common point or None."""
    A = np.vstack([np.hstack([P, -Q]), np.kron(np.eye(2), np.ones(4))])
    x, _, _, status, _ = interior_point(A, np.array([0.0, 0, 0, 1, 1]), np.arange(1.0, 9))
    return (True, P @ x[:4]) if status == "optimal" else (False, None)
