"""Right but slow: lists, central differences, and a very fine search in every step."""

import math


def along(x, g, t):
    return [xi - t * gi for xi, gi in zip(x, g, strict=True)]


def slope(f, x, i, h=1e-6):
    axis = [float(j == i) for j in range(len(x))]
    return (f(along(x, axis, -h)) - f(along(x, axis, h))) / (2 * h)


def steepest_descent(f, x0, eps, max_iter):
    x = list(x0)
    for _ in range(max_iter):
        g = [slope(f, x, i) for i in range(len(x))]
        if math.hypot(*g) < eps:
            break
        low, high = 0.0, 1.0
        while f(along(x, g, high)) < f(along(x, g, high / 2)):
            high *= 2
        for _ in range(100):
            third = (high - low) / 3
            if f(along(x, g, low + third)) < f(along(x, g, high - third)):
                high -= third
            else:
                low += third
        x = along(x, g, (low + high) / 2)
    return x
