"""Lab 3: BFGS on ½xᵀAx − bᵀx, from H = I and with exact steps."""

import numpy as np


def bfgs(A, b, x0, tol=1e-6):
    """Returns the point, H and the number of steps, once ‖∇f‖ < tol."""
    x, I = np.array(x0, dtype=float), np.eye(len(b))
    H, steps = I, 0
    while np.linalg.norm(g := A @ x - b) >= tol:
        d = -H @ g
        s = -(g @ d) / (d @ A @ d) * d
        r = A @ s
        V = I - np.outer(s, r) / (s @ r)
        H = V @ H @ V.T + np.outer(s, s) / (s @ r)
        x, steps = x + s, steps + 1
    return x, H, steps
