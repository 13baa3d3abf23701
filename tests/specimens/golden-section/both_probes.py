"""Evaluates both probes every round, the right one first; returns a dict."""

PHI = (1 + 5**0.5) / 2


def golden_section(f, a, b, tol):
    rounds = 0
    while abs(b - a) >= tol:
        reach = (b - a) / PHI
        if f(a + reach) >= f(b - reach):
            b = a + reach
        else:
            a = b - reach
        rounds += 1
    return {"x": (a + b) / 2, "nit": rounds}
