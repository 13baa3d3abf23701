"""Tries all 56 bases of the barycentric equations and returns the point as a tuple."""

from itertools import combinations

import numpy as np


def intersect_tetrahedra(P, Q):
    P, Q = np.asarray(P, dtype=float), np.asarray(Q, dtype=float)
    size = np.ptp(np.vstack([P, Q]), axis=0).max()
    columns = [[*((p - P[0]) / size), 1, 0] for p in P] + [[*((P[0] - q) / size), 0, 1] for q in Q]
    A = np.array(columns).T
    b = np.array([0, 0, 0, 1, 1])
    for basis in map(list, combinations(range(8), 5)):
        weights = np.zeros(8)
        weights[basis] = np.maximum(np.linalg.lstsq(A[:, basis], b)[0], 0)
        if np.linalg.norm(A @ weights - b) <= 1e-10:
            return tuple(weights[4:] @ Q)
    return None
