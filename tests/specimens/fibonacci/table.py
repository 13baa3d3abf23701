"""Reuses one probe a round, stops before the probes meet, and returns the midpoint, bare."""


def fibonacci(f, a, b, tol):
    F = [1, 1, 2, 3]
    while F[-1] < (b - a) / tol:
        F.append(F[-1] + F[-2])
    n = len(F) - 1
    c = a + F[n - 2] / F[n] * (b - a)
    d = a + F[n - 1] / F[n] * (b - a)
    fc, fd = f(c), f(d)
    for k in range(n - 1, 1, -1):
        if fc < fd:
            b, d, fd = d, c, fc
            if k > 2:
                c = a + F[k - 2] / F[k] * (b - a)
                fc = f(c)
        else:
            a, c, fc = c, d, fd
            if k > 2:
                d = a + F[k - 1] / F[k] * (b - a)
                fd = f(d)
    return (a + b) / 2
