"""A forward difference of forward gradients."""

import numpy as np


def slopes(g, x, h):
    return np.array([(g(x + s) - g(x)) / h for s in h * np.eye(len(x))])


def forward_hessian(f, x, h):
    return slopes(lambda y: slopes(f, y, h), x, h)
