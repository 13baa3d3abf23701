"""Reuses one probe a round and returns the midpoint of the last interval as a bare number."""

import numpy as np

RATIO = (np.sqrt(5) - 1) / 2


def golden_section(f, a, b, tol):
    c = b - RATIO * (b - a)
    d = a + RATIO * (b - a)
    fc, fd = f(c), f(d)
    while b - a > 2 * tol:
        if fc < fd:
            b, d, fd = d, c, fc
            c = b - RATIO * (b - a)
            fc = f(c)
        else:
            a, c, fc = c, d, fd
            d = a + RATIO * (b - a)
            fd = f(d)
    return (a + b) / 2
