"""Slides three points along with golden-ratio growth; returns the outer two as a namedtuple."""

from collections import namedtuple

Interval = namedtuple("Interval", "a b")


def bracket(f, step):
    a, m = 0.0, step
    fa, fm = f(a), f(m)
    if fm >= fa:
        return Interval(a, m)
    b = m + 1.618 * (m - a)
    fb = f(b)
    while fb < fm:
        a, m, fm = m, b, fb
        b = m + 1.618 * (m - a)
        fb = f(b)
    return Interval(a, b)
