"""One loop, which keeps a step that is too short and one that is too long."""

import numpy as np


def wolfe(f, grad, x, d, c1, c2):
    value, descent = f(x), grad(x) @ d
    short, long, t = 0.0, np.inf, 1.0
    for _ in range(200):
        new = x + t * d
        slope = grad(new) @ d
        if not f(new) <= value + c1 * t * descent or slope > -c2 * descent:
            long = t
        elif slope < c2 * descent:
            short = t
        else:
            break
        t = 2 * t if long == np.inf else (short + long) / 2
    return t
