import numpy as np
from scipy.linalg import cho_factor, cho_solve


def cauchy_point(gradient, hessian, delta):
    down = -gradient / np.linalg.norm(gradient)
    slope, curvature = gradient @ down, down @ hessian @ down
    lengths = [delta, *([-slope / curvature] if curvature > 0 else [])]
    return list(min(lengths) * down)


def dogleg(gradient, hessian, delta):
    low = np.array(cauchy_point(gradient, hessian, delta))
    high = cho_solve(cho_factor(hessian), -gradient)
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if np.linalg.norm(middle) < delta else (low, middle)
    return low
