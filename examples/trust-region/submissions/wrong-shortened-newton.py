import numpy as np


def cauchy_point(g, B, radius):
    size, curvature = np.linalg.norm(g), g @ B @ g
    tau = 1 if curvature <= 0 else min(size**3 / (radius * curvature), 1)
    return -tau * radius / size * g


def dogleg(g, B, radius):
    newton = -np.linalg.solve(B, g)
    return min(1, radius / np.linalg.norm(newton)) * newton
