"""Calls one student's function in the form that the task asks for."""


def conjugate_gradients(A, b, x0, tol, max_iter):
    solved, x = submission.solve(x0, A, b, max_iter, tol)  # noqa: F821 (given by the grader)
    return {"x": x, "status": "converged" if solved else "max_iterations"}
