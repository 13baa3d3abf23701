"""Evaluates both probes a round and parts the last pair by a small offset; returns a dict."""


def fibonacci(f, a, b, tol):
    small, large = 1, 2
    while (b - a) / large >= tol:
        small, large = large, small + large
    while large > 2:
        reach = small / large * (b - a)
        if f(b - reach) > f(a + reach):
            a = b - reach
        else:
            b = a + reach
        small, large = large - small, small
    middle = (a + b) / 2
    offset = (b - a) / 20
    if f(middle) > f(middle + offset):
        a = middle
    else:
        b = middle + offset
    return {"x": (a + b) / 2}
