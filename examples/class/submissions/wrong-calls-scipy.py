"""Hands the work to scipy."""

from scipy.sparse.linalg import cg


def conjugate_gradients(A, b, x0, tol, max_iter):
    x, info = cg(A, b, x0, rtol=0, atol=tol, maxiter=max_iter)
    return {"x": x, "status": "max_iterations" if info else "converged"}
