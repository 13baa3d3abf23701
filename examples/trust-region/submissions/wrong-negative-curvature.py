import numpy as np


def cauchy_point(g, B, radius):
    size, curvature = np.linalg.norm(g), g @ B @ g
    tau = min(size**3 / (radius * curvature), 1)
    return -tau * radius / size * g


def dogleg(g, B, radius):
    newton = -np.linalg.solve(B, g)
    if np.linalg.norm(newton) <= radius:
        return newton
    corner = -(g @ g) / (g @ B @ g) * g
    if np.linalg.norm(corner) >= radius:
        return radius / np.linalg.norm(corner) * corner
    # The positive root t of ‖corner + t·leg‖² = radius².
    leg = newton - corner
    a, b, c = leg @ leg, corner @ leg, corner @ corner - radius**2
    return corner + (-b + np.sqrt(b * b - a * c)) / a * leg
