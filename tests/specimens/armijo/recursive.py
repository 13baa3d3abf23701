"""Calls itself with a direction that is a hundred times shorter."""


def armijo(f, grad, x, d, c1):
    if f(x + d) < f(x) + c1 * sum(grad(x) * d):
        return 1
    return armijo(f, grad, x, d / 100, c1) / 100
