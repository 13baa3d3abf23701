"""Fits a bracketing triple, halving its larger side when a fit is no use; returns a bare x."""


def vertex(a, x, b, fa, fx, fb):
    top = (x - a) ** 2 * (fx - fb) - (x - b) ** 2 * (fx - fa)
    bottom = (x - a) * (fx - fb) - (x - b) * (fx - fa)
    if bottom >= 0:  # the parabola has no minimum
        return None
    return x - 0.5 * top / bottom


def parabolic(f, a, b, tol):
    x = (a + b) / 2
    fa, fx, fb = f(a), f(x), f(b)
    widths = [float("inf")] * 3
    while max(x - a, b - x) > tol:
        far = a if x - a > b - x else b
        u = vertex(a, x, b, fa, fx, fb)
        slow = b - a > widths[-3] / 2
        if u is None or not a < u < b or slow:
            u = (x + far) / 2
        elif abs(u - x) < tol / 2:
            u = x + tol / 2 if far > x else x - tol / 2
        widths.append(b - a)
        fu = f(u)
        if fu < fx:
            x, fx, u, fu = u, fu, x, fx
        if u < x:
            a, fa = u, fu
        else:
            b, fb = u, fu
    return x
