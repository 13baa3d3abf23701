"""Tries the powers of 0.9 in turn, and compares the fall in f with the one that is asked for."""

import itertools

import numpy as np


def armijo(f, grad, x, d, c1):
    for power in itertools.count():
        move = 0.9**power * d
        if f(x) - f(x + move) >= -c1 * np.dot(grad(x), move):
            return 0.9**power
    raise AssertionError
