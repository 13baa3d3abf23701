"""Starts at the midpoint and fits the three lowest samples, kept in a list; returns a dict."""


def vertex(samples):
    if len(samples) < 3:
        return None
    (fx, x), (fw, w), (fv, v) = samples
    slope = (fw - fx) / (w - x)
    bend = ((fv - fx) / (v - x) - slope) / (v - w)
    return (x + w - slope / bend) / 2 if bend > 0 else None


def brent(f, a, b, tol):
    x = (a + b) / 2
    best = [(f(x), x)]
    last = before_last = b - a
    while x - a > tol or b - x > tol:
        far = a if x - a > b - x else b
        u = vertex(best)
        if u is not None and a < u < b and max(abs(u - x), tol / 4) < before_last / 2:
            before_last, last = last, abs(u - x)
            if min(u - a, b - u, abs(u - x)) < tol / 3:
                u = x + tol / 3 if far > x else x - tol / 3
        else:
            u = x + 0.381966 * (far - x)
            before_last, last = abs(far - x), abs(u - x)
        best = sorted([*best, (f(u), u)], key=lambda sample: sample[0])[:3]
        if best[0][1] == u:
            x, u = u, x
        a, b = (u, b) if u < x else (a, u)
    return {"x": x, "fun": best[0][0]}
