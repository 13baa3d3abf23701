"""Adds a multiple of each unit vector."""

import numpy as np


def forward_gradient(f, x, h):
    here = f(x)
    return np.array([(f(x + h * e) - here) / h for e in np.eye(len(x))])
