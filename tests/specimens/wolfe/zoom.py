"""Doubles the step until it brackets an acceptable one, and then zooms in by bisection."""


def zoom(phi, slope, low, high, c1, c2):
    for _ in range(100):
        t = (low + high) / 2
        if not phi(t) <= phi(0) + c1 * t * slope(0) or phi(t) >= phi(low):
            high = t
            continue
        if abs(slope(t)) <= -c2 * slope(0):
            break
        if slope(t) * (high - low) >= 0:
            high = low
        low = t
    return t


def wolfe(f, grad, x, d, c1, c2):
    def phi(t):
        return f(x + t * d)

    def slope(t):
        return grad(x + t * d) @ d

    before, t = 0.0, 1.0
    for _ in range(60):
        if not phi(t) <= phi(0) + c1 * t * slope(0) or (before and phi(t) >= phi(before)):
            return zoom(phi, slope, before, t, c1, c2)
        if abs(slope(t)) <= c2 * abs(slope(0)):
            break
        if slope(t) >= 0:
            return zoom(phi, slope, t, before, c1, c2)
        before, t = t, 2 * t
    return t
