"""The two cases in which the LASSO is a linear system: a known support, and λ = 0."""

from collections.abc import Iterator

import numpy as np

from ..result import Array
from .problem import Candidate, Problem, cholesky, solve_with

_GUESSES = 3


def on_support(problem: Problem, point: Candidate) -> Iterator[Candidate]:
    """Guess the minimiser's signs, and solve Aᵀ(Ax − b) = −λ·sign(x) on their support.

    An entry is guessed to be non-zero if it would be so when minimising over it alone. Each
    solution gives the next guess. Only its gap says whether a guess was right.
    """
    for _ in range(_GUESSES):
        alone = problem.squares * point.x - point.correlation
        support = np.flatnonzero(abs(alone) > problem.lam)
        if not 0 < support.size <= len(problem.b):
            return
        if problem.wide:
            columns = problem.A[:, support]
            factor = cholesky(columns.T @ columns, 0.0)
        else:
            factor = cholesky(problem.gram[support][:, support], 0.0)
        if factor is None:
            return
        # As a correction to the present point, so that a repeated guess refines it.
        x = np.zeros_like(point.x)
        x[support] = point.x[support]
        correlation = point.correlation + problem.gram_times(x - point.x)
        excess = correlation[support] + problem.lam * np.sign(alone[support])
        x[support] -= solve_with(factor, excess)
        point = problem.assess(x)
        yield point


def least_squares(problem: Problem, x: Array) -> Iterator[Candidate]:
    """The start, then its Newton step for λ = 0, then two rounds of refinement.

    The usual dual point is μ = 0 here, whose gap ½‖r‖² never closes. The part of r that is
    orthogonal to A's columns is dual feasible too, and its gap is exactly f(x) − f*.
    """
    A, b = problem.A, problem.b
    lengths = np.linalg.norm(A, axis=0)
    lengths[lengths == 0] = 1
    U, sigma, Vt = np.linalg.svd(A / lengths, full_matrices=False)
    rank = np.count_nonzero(sigma > np.finfo(float).eps * max(A.shape) * sigma[0])
    for _ in range(4):
        r = A @ x - b
        explained = U[:, :rank].T @ r
        yield Candidate(x, float(r @ r / 2), float(explained @ explained / 2), A.T @ r)
        x = x - Vt[:rank].T @ (explained / sigma[:rank]) / lengths
