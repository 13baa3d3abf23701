"""The inverse update multiplied out, with Brent's method; returns a namedtuple."""

from collections import namedtuple

import numpy as np

Answer = namedtuple("Answer", "x status")


def enclose(phi, t):
    """Three points with the middle one lowest, or None if no step lowers phi."""
    start = phi(0.0)
    for _ in range(40):
        if phi(t) < start:
            a = 0.0
            while phi(3 * t) < phi(t):
                a, t = t, 3 * t
            return a, t, 3 * t
        t /= 3
    return None


def brent(phi, a, x, b):
    w, v = a, b
    fx, fw, fv = phi(x), phi(w), phi(v)
    last = older = b - a
    for _ in range(100):
        least = 1e-7 * x
        room = b - x if b - x > x - a else a - x
        if abs(room) <= 3 * least:
            break
        r, q = (x - w) * (fx - fv), (x - v) * (fx - fw)
        move = ((x - w) * r - (x - v) * q) / (2 * (q - r)) if q != r else np.inf
        if abs(move) < abs(older) / 2 and a + least < x + move < b - least:
            older, last = last, move
        else:
            older, last = room, 0.381966 * room
        u = x + (last if abs(last) > least else np.copysign(least, room))
        fu = phi(u)
        if fu < fx:
            a, b = (a, x) if u < x else (x, b)
            x, w, v, fx, fw, fv = u, x, w, fu, fx, fw
        else:
            a, b = (u, b) if u < x else (a, u)
            if fu <= fw:
                w, v, fw, fv = u, w, fu, fw
            elif fu <= fv:
                v, fv = u, fu
    return x


def along(f, x, p):
    return lambda t: f(x + t * p)


def updated(H, s, y):
    sy = s @ y
    if sy <= 1e-12 * np.linalg.norm(s) * np.linalg.norm(y):
        return np.eye(len(s))
    Hy = H @ y
    return H + ((1 + y @ Hy / sy) * np.outer(s, s) - np.outer(s, Hy) - np.outer(Hy, s)) / sy


def bfgs_general(f, grad, x0, tol, max_iter):
    x = np.asarray(x0, dtype=float)
    g, H = grad(x), np.eye(len(x))
    remaining = max_iter
    while not np.linalg.norm(g) <= tol:
        if remaining == 0:
            return Answer(x, "max_iterations")
        remaining -= 1
        p = -(H @ g)
        phi = along(f, x, p)
        triple = enclose(phi, 1.0)
        if triple is None:
            return Answer(x, "stalled")
        s = brent(phi, *triple) * p
        x = x + s
        g, g_old = grad(x), g
        H = updated(H, s, g - g_old)
    return Answer(x, "converged")
