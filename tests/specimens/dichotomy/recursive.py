"""Recurses on the better half, with probes tol/10 apart; returns a dict."""


def dichotomy(f, a, b, tol):
    if b - a < tol:
        return {"x": a + (b - a) / 2}
    x1 = (a + b - tol / 10) / 2
    x2 = (a + b + tol / 10) / 2
    if f(x1) > f(x2):
        return dichotomy(f, x1, b, tol)
    return dichotomy(f, a, x2, tol)
