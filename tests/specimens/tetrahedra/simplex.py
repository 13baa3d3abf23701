"""Lab 4's feasibility problem in centred, scaled coordinates, by phase I of the simplex method."""

import numpy as np

EPS = 1e-9


def feasible_point(A, b):
    """Some x ≥ 0 with Ax = b ≥ 0, or None. Bland's rule prevents cycling."""
    m, n = A.shape
    tableau = np.column_stack([A, b])
    basis = list(range(n, n + m))
    while True:
        artificial = tableau[[i for i in range(m) if basis[i] >= n]].sum(axis=0)
        entering = next((j for j in range(n) if artificial[j] > m * EPS), None)
        if entering is None:
            break
        column = tableau[:, entering].copy()
        rows = [i for i in range(m) if column[i] > EPS]
        row = min(rows, key=lambda i: (round(tableau[i, -1] / column[i], 12), basis[i]))
        pivot = tableau[row] / column[row]
        tableau -= np.outer(column, pivot)
        tableau[row], basis[row] = pivot, entering
    if artificial[-1] > EPS:
        return None
    x = np.zeros(n + m)
    x[basis] = tableau[:, -1]
    return x[:n]


def intersect_tetrahedra(P, Q):
    P, Q = np.array(P, dtype=float), np.array(Q, dtype=float)
    points = np.vstack([P, Q])
    points -= points.mean(axis=0)
    points /= np.abs(points).max() or 1.0
    A = np.zeros((5, 8))
    A[:3, :4], A[:3, 4:] = points[:4].T, -points[4:].T
    A[3, :4] = A[4, 4:] = 1
    x = feasible_point(A, np.array([0.0, 0.0, 0.0, 1.0, 1.0]))
    if x is None:
        return None
    return x[:4] @ P
