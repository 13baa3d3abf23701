"""Uses only the two corners on the main diagonal, with the values along the axes."""

import numpy as np


def central_hessian(f, x, h):
    def bend(d):
        return f(x + d) - 2 * f(x) + f(x - d)

    E = h * np.eye(len(x))
    return [[(bend(s + t) - bend(s) - bend(t)) / (2 * h * h) for t in E] for s in E]
