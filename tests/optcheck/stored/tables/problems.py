"""A small problem of each kind with its answer, in digits that every printer keeps."""

import json

import numpy as np


def problems(M, S, N, x, vertex):
    """M's first row must be a multiple of a subgradient of ‖x‖₁, and x must begin positive."""
    M, S, N, x, vertex = map(np.array, (M, S, N, x, vertex))
    residual = np.eye(len(M), dtype=int)[0]
    return {
        "lasso": {"A": M, "b": M @ x + residual, "lam": M[0, 0], "x": x},
        "quadratic": {"A": S, "b": S @ x, "x": x},
        "lp": {"A": N, "b": N @ vertex, "c": N.sum(axis=0) + 3 * (vertex == 0), "x": vertex},
    }


FRACTIONAL = problems(
    M=[[2.5, 0.5, -2.5], [-1.5, 3.0, 0.5], [4.0, 1.5, 2.0], [0.5, -2.0, 6.5]],
    S=[[4.5, 1.0, 0.5], [1.0, 3.5, -1.5], [0.5, -1.5, 5.0]],
    N=[[3.5, 1.0, 2.5, 0.5], [1.5, 4.0, -0.5, 2.0]],
    x=[1.5, 0.0, -2.0],
    vertex=[0.0, 1.5, 2.0, 0.0],
)
WHOLE = problems(
    M=[[5, 1, -5], [-3, 6, 1], [8, 3, 4], [1, -4, 13]],
    S=[[9, 2, 1], [2, 7, -3], [1, -3, 10]],
    N=[[7, 2, 5, 1], [3, 8, -1, 4]],
    x=[3, 0, -4],
    vertex=[0, 3, 4, 0],
)


def arrays(problems):
    return {
        f"{kind} {name}": array
        for kind, values in problems.items()
        for name, array in values.items()
        if name != "lam"
    }


def dump(problems=FRACTIONAL):
    print(json.dumps({name: array.tolist() for name, array in arrays(problems).items()}))  # noqa: T201
