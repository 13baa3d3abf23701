"""Complete each function, keeping its name and its parameters."""

import numpy as np


def interior_point(A, b, c, beta, tol, max_passes):
    """It is called by position, as interior_point(A, b, c, beta, tol, max_iter); beta = 0.999.

    It maximises cᵀx with Ax = b, x ≥ 0; bᵀy = cᵀx.

    It returns r, in which x is r[0]; y is r[1]; r[4] counts the steps; r[3] is 'optimal' if
    it succeeds, 'out of passes' if its steps run out, 'infeasible' if the problem is
    infeasible, 'unbounded' if it is unbounded.

    - When it reports success, it has the answer.
    - What it says of an infeasible or unbounded problem is true.
    - It stops when the duality gap ≤ tol.
    - The count is the number of steps.
    - It takes max_passes steps if the stop rule is not met sooner.
    - Its iterates stay strictly inside x > 0.
    - It uses beta.
    """
    raise NotImplementedError


def tetrahedra_meet(P, Q):
    """It is called by position, as tetrahedra_meet(P, Q); vectors are columns.

    It returns r, in which x is r[1]; r[0] is True if they meet, False if they do not.
    """
    raise NotImplementedError
