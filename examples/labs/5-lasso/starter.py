"""Complete each function, keeping its name and its parameters."""

import numpy as np


def barrier_lasso(A, b, lam, gamma, tol, inner_tol, max_outer):
    """It is called by position, as barrier_lasso(A, b, lam, gamma, tol, inner_tol, max_iter);
    gamma = 10; inner_tol = 1e-09.

    It minimises 1/2·‖Ax − b‖² + lam·‖x‖₁.

    It returns r, in which x is r[0]; r[2] counts the steps; r[1] is True if it succeeds,
    False if its steps run out.

    - When it reports success, it has the answer.
    - It stops when the duality gap ≤ tol.
    - The count is the number of steps.
    - It takes max_outer steps if the stop rule is not met sooner.
    - It approaches the zeros of the minimiser from inside, as a barrier does.
    - It uses gamma.
    """
    raise NotImplementedError
