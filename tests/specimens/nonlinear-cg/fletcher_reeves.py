"""Fletcher-Reeves, restarted every n steps, with golden section; returns a dict."""

import numpy as np


def line_minimum(phi):
    """The minimiser of phi over t > 0, or 0 if no step lowers it."""
    start, t = phi(0.0), 1.0
    while not phi(t) < start:
        t /= 2
        if t < 1e-20:
            return 0.0
    while phi(2 * t) < phi(t):
        t *= 2
    a, b = 0.0, 2 * t
    ratio = (np.sqrt(5) - 1) / 2
    u, v = b - ratio * (b - a), a + ratio * (b - a)
    fu, fv = phi(u), phi(v)
    for _ in range(40):
        if fu < fv:
            b, v, fv = v, u, fu
            u = b - ratio * (b - a)
            fu = phi(u)
        else:
            a, u, fu = u, v, fv
            v = a + ratio * (b - a)
            fv = phi(v)
    best = (a + b) / 2
    return best if phi(best) < start else t


def nonlinear_cg(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    g = grad(x)
    d = -g
    for k in range(max_iter):
        if np.linalg.norm(g) <= tol:
            break
        if g @ d >= 0:
            d = -g
        step = line_minimum(lambda t, x=x, d=d: f(x + t * d))
        if step == 0:
            return {"x": x, "status": "stalled"}
        x = x + step * d
        g_new = grad(x)
        beta = (g_new @ g_new) / (g @ g)
        if (k + 1) % len(x) == 0:
            beta = 0.0
        d = -g_new + beta * d
        g = g_new
    status = "converged" if np.linalg.norm(g) <= tol else "max_iterations"
    return {"x": x, "status": status}
