"""Probes tol/2 either side of the midpoint and returns the last midpoint as a bare number."""


def dichotomy(f, a, b, tol):
    delta = tol / 2
    while (b - a) / 2 > tol:
        middle = (a + b) / 2
        left, right = middle - delta, middle + delta
        if f(left) <= f(right):
            b = right
        else:
            a = left
    return (a + b) / 2
