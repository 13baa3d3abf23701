"""Brent's method on the unit-length direction, from the last step; returns a namedtuple."""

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


def steepest_descent(f, grad, x0, tol, max_iter):
    x = np.asarray(x0, dtype=float)
    length = 1.0
    for k in range(max_iter + 1):
        g = grad(x)
        size = np.linalg.norm(g)
        if size <= tol:
            return Answer(x, "converged")
        if k < max_iter:
            phi = along(f, x, -g / size)
            triple = enclose(phi, length)
            if triple is None:
                return Answer(x, "stalled")
            length = brent(phi, *triple)
            x = x - length * g / size
    return Answer(x, "max_iterations")
