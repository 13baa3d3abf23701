"""Brent's own arrangement, with an absolute tolerance; returns the best point, bare."""

import numpy as np

GOLD = (3 - np.sqrt(5)) / 2


def parabola(x, w, v, fx, fw, fv):
    r = (x - w) * (fx - fv)
    q = (x - v) * (fx - fw)
    p = (x - v) * q - (x - w) * r
    q = 2 * (q - r)
    return (-p, q) if q > 0 else (p, -q)


def brent(f, a, b, tol):
    x = w = v = a + GOLD * (b - a)
    fx = fw = fv = f(x)
    d = e = 0.0
    least = tol / 2
    while max(x - a, b - x) > tol:
        middle = (a + b) / 2
        p, q = parabola(x, w, v, fx, fw, fv)
        if abs(e) > least and abs(p) < abs(q * e / 2) and q * (a - x) < p < q * (b - x):
            e, d = d, p / q
            if min(x + d - a, b - x - d) < tol:
                d = least if x < middle else -least
        else:
            e = b - x if x < middle else a - x
            d = GOLD * e
        u = x + (d if abs(d) >= least else np.copysign(least, d))
        fu = f(u)
        if fu <= fx:
            a, b = (a, x) if u < x else (x, b)
            v, fv, w, fw, x, fx = w, fw, x, fx, u, fu
        else:
            a, b = (u, b) if u < x else (a, u)
            if fu <= fw or w == x:
                v, fv, w, fw = w, fw, u, fu
            elif fu <= fv or v in (x, w):
                v, fv = u, fu
    return x
