"""Halves the step for as long as the condition does not hold."""


def armijo(f, grad, x, d, c1):
    value, slope = f(x), grad(x) @ d
    t = 1.0
    while not f(x + t * d) <= value + c1 * t * slope:
        t *= 0.5
    return t
