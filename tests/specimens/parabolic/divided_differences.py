"""Halves until a triple brackets, then alternates Newton-form fits and halving; returns a dict."""


def parabolic(f, a, b, tol):
    x1, x2, x3 = a, (a + b) / 2, b
    f1, f2, f3 = f(x1), f(x2), f(x3)
    while min(f1, f3) < f2 and x3 - x1 > tol:
        if f1 < f3:
            x3, f3 = x2, f2
        else:
            x1, f1 = x2, f2
        x2 = (x1 + x3) / 2
        f2 = f(x2)

    fit = True
    while x3 - x1 > 2 * tol:
        slope = (f2 - f1) / (x2 - x1)
        bend = ((f3 - f1) / (x3 - x1) - slope) / (x3 - x2)
        u = (x1 + x2) / 2 if x2 - x1 > x3 - x2 else (x2 + x3) / 2
        if fit and bend > 0:
            lowest = (x1 + x2 - slope / bend) / 2
            if x1 < lowest < x3 and abs(lowest - x2) > tol / 4:
                u = lowest
        fit = not fit
        (p, fp), (q, fq) = sorted([(x2, f2), (u, f(u))])
        if fp <= fq:
            x2, f2, x3, f3 = p, fp, q, fq
        else:
            x1, f1, x2, f2 = p, fp, q, fq
    return {"x": (x1 + x3) / 2}
