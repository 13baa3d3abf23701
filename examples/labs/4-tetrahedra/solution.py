"""Lab 4: whether two tetrahedra meet, by a primal-dual interior-point method."""

import numpy as np

BIG = 1000


def step_length(v, dv, fraction):
    """Go a fraction of the way to the boundary of v > 0, and at most 1."""
    falling = dv < 0
    return min(1.0, fraction * np.min(-v[falling] / dv[falling], initial=np.inf))


def interior_point(matrix, rhs, cost, fraction, eps, limit):
    m, n = matrix.shape
    x, y, z = np.ones(n), np.ones(m), np.ones(n)
    delta, passes = 0.1, 0
    while True:
        primal, dual = rhs - matrix @ x, cost - matrix.T @ y
        if max(np.linalg.norm(primal), np.linalg.norm(dual + z), z @ x) < eps:
            return x, y, z, "optimal", passes
        if np.abs(x).max() > BIG:
            return x, y, z, "unbounded", passes
        if np.abs(y).max() > BIG:
            return x, y, z, "infeasible", passes
        if passes == limit:
            return x, y, z, "out of passes", passes
        r = delta * (z @ x) / n
        delta *= 0.2
        system = np.block([[np.zeros((m, m)), matrix], [matrix.T, np.diag(z / x)]])
        dy, dx = np.split(np.linalg.solve(system, np.concatenate([primal, dual + r / x])), [m])
        dz = (r - x * z - z * dx) / x
        along_x, along_z = step_length(x, dx, fraction), step_length(z, dz, fraction)
        x, y, z = x + along_x * dx, y + along_z * dy, z + along_z * dz
        passes += 1


def tetrahedra_meet(first, second):
    matrix = np.vstack([np.hstack([first, -second]), np.kron(np.eye(2), np.ones(4))])
    rhs = np.array([0.0, 0.0, 0.0, 1.0, 1.0])
    weights, _, _, verdict, _ = interior_point(matrix, rhs, np.arange(1.0, 9.0), 0.999, 1e-8, 1000)
    if verdict != "optimal":
        return False, None
    return True, first @ weights[:4]
