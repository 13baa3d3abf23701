"""Solves with the Hessian's estimate in compact form, scaled by sᵀy / sᵀs, after exact steps."""

import numpy as np


def hessian(S, Y):
    S, Y = np.transpose(S), np.transpose(Y)
    scale, products = S[:, -1] @ Y[:, -1] / (S[:, -1] @ S[:, -1]), S.T @ Y
    L, W = np.tril(products, -1), np.hstack([scale * S, Y])
    middle = np.block([[scale * S.T @ S, L], [L.T, -np.diag(np.diag(products))]])
    return scale * np.eye(len(S)) - W @ np.linalg.solve(middle, W.T)


def exact(f, grad, x, d):
    def falls(t):
        return f(x + t * d) <= f(x) and grad(x + t * d) @ d < 0

    low, high = 0.0, 1.0
    while falls(high) and high < 1e9:
        low, high = high, 2 * high
    while high - low > 1e-3 * high and high > 1e-15:
        middle = (low + high) / 2
        low, high = (middle, high) if falls(middle) else (low, middle)
    return low


def lbfgs(f, grad, x0, tol, max_iter, memory):
    points = [np.array(x0, dtype=float)]
    gradients = [grad(points[0])]
    while len(points) <= max_iter and not np.linalg.norm(gradients[-1]) <= tol:
        S, Y = (np.diff(rows[-memory - 1 :], axis=0) for rows in (points, gradients))
        d = -np.linalg.solve(hessian(S, Y), gradients[-1]) if len(S) else -gradients[-1]
        if not (t := exact(f, grad, points[-1], d)):
            break
        points.append(points[-1] + t * d)
        gradients.append(grad(points[-1]))
    done = np.linalg.norm(gradients[-1]) <= tol
    return {"x": points[-1], "status": "converged" if done else "max_iterations"}
