"""Logistic regression on data of its own, in matrix form, returned as a mapping."""

import numpy as np

A = np.array([[1.0, 2, -1], [0.5, -1, 2], [-2, 1, 1], [1, 1, 3]])
b = np.array([1.0, -1, 1, -1])
LAM = 0.1


def derivatives(x):
    margins = b * (A @ x)
    p = 1 / (1 + np.exp(margins))
    return {
        "f": np.mean(np.log1p(np.exp(-margins))) + LAM / 2 * x @ x,
        "grad": -A.T @ (b * p) / len(b) + LAM * x,
        "hess": A.T @ np.diag(p * (1 - p)) @ A / len(b) + LAM * np.eye(3),
    }
