"""Decides by separating axes, then averages the feasible corners of the eight face planes."""

from itertools import combinations, product

import numpy as np


def faces(T):
    """Outward unit normals N and offsets d, so that the solid is Nx ≤ d."""
    normals, offsets = [], []
    for i in range(4):
        a, b, c = np.delete(T, i, axis=0)
        normal = np.cross(b - a, c - a)
        normal = normal / np.linalg.norm(normal)
        if normal @ (T[i] - a) > 0:
            normal = -normal
        normals.append(normal)
        offsets.append(normal @ a)
    return np.array(normals), np.array(offsets)


def edges(T):
    return [q - p for p, q in combinations(T, 2)]


def intersect_tetrahedra(P, Q):
    P, Q = np.asarray(P, dtype=float), np.asarray(Q, dtype=float)
    slack = 1e-10 * np.ptp(np.vstack([P, Q]))
    N, d = (np.concatenate(pair) for pair in zip(faces(P), faces(Q), strict=True))
    crossed = [np.cross(e, f) for e, f in product(edges(P), edges(Q))]
    for axis in [*N, *crossed]:
        p, q = P @ axis, Q @ axis
        if max(p.min() - q.max(), q.min() - p.max()) > slack * np.linalg.norm(axis):
            return None
    triples = [list(t) for t in combinations(range(8), 3)]
    corners = [np.linalg.solve(N[t], d[t]) for t in triples if abs(np.linalg.det(N[t])) > 1e-12]
    excess = np.array([np.max(N @ corner - d) for corner in corners])
    return np.array(corners)[excess <= max(slack, excess.min())].mean(axis=0)
