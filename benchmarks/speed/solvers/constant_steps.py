"""Right, as a blog would have it: a constant step, no f, and a stop when the step is short."""

import numpy as np


def gradient_descent(gradient, start, learning_rate=0.1, n_iter=1000, tolerance=1e-6):
    x = np.array(start, dtype=float)
    for _ in range(n_iter):
        step = learning_rate * gradient(x)
        if np.all(np.abs(step) <= tolerance):
            break
        x -= step
    return x
