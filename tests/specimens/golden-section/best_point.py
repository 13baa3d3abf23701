"""Keeps the best point and probes the larger side of it; returns that point in a namedtuple."""

from collections import namedtuple

Minimum = namedtuple("Minimum", "x fun")
SHORT = 0.381966


def golden_section(f, a, b, tol):
    x = a + SHORT * (b - a)
    fx = f(x)
    while max(x - a, b - x) > tol:
        far = b if b - x > x - a else a
        u = x + SHORT * (far - x)
        fu = f(u)
        if fu < fx:
            x, fx, u = u, fu, x
        if u < x:
            a = u
        else:
            b = u
    return Minimum(x, fx)
