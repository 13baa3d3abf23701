"""Right. It has to wait for scipy, and plots at its top level."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.linalg import cho_factor, cho_solve


def newton(f, grad, hess, x0, tol=1e-8, max_iter=100):
    path = [np.array(x0, dtype=float)]
    while len(path) <= max_iter and np.linalg.norm(g := grad(x := path[-1])) > tol:
        d, t = -cho_solve(cho_factor(hess(x)), g), 1.0
        while t > 1e-12 and f(x + t * d) > f(x) + 1e-4 * t * g @ d:
            t /= 2
        path.append(x + t * d)
    return path[-1], np.array(path)


_, points = newton(lambda x: x @ x, lambda x: 2 * x, lambda x: 2 * np.eye(2), [3, 4])
plt.plot(*points.T)
plt.show()
