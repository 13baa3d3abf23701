"""Wrong and slow: it searches along −∇f but steps along −H∇f, by tiny steps and without a limit."""

import numpy as np


def bfgs(f, grad, x0, eps):
    x, H = np.array(x0, dtype=float), np.eye(len(x0))
    while np.linalg.norm(g := grad(x)) > eps:
        t = min(np.linspace(1e-6, 1e-4, 20), key=lambda t, x=x, g=g: f(x - t * g))
        s = -t * H @ g
        y = grad(x + s) - g
        V = np.eye(len(x)) - np.outer(s, y) / (s @ y)
        x, H = x + s, V @ H @ V.T + np.outer(s, s) / (s @ y)
    return x
