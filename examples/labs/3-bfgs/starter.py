"""Complete each function, keeping its name and its parameters."""

import numpy as np


def bfgs(A, b, x0, tol):
    """It is called by position, as bfgs(A, b, x0, tol).

    It returns r, in which x is r[0]; H is r[1]; r[2] counts the steps.

    - It stops when ‖Ax − b‖ ≤ tol.
    - The count is the number of steps.
    - Wherever it is stopped, it is at an iterate of the method with exact steps.
    - The matrix that it returns is that of the BFGS update.
    """
    raise NotImplementedError
