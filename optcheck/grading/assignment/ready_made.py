"""The library solvers that every grading run watches for, and that a new assignment forbids."""

from oracles.suites import Task

# Whole solvers. Line searches and linear algebra are left alone, since methods are built on them.
_GENERAL = (
    "cvxpy",
    "highspy",
    "sklearn",
    "scipy.optimize.minimize",
    "scipy.optimize.linprog",
    "scipy.optimize.milp",
    "scipy.optimize.fmin_bfgs",
    "scipy.optimize.fmin_cg",
    "scipy.optimize.fmin_l_bfgs_b",
    "scipy.optimize.fmin_ncg",
)
_LINEAR = ("scipy.sparse.linalg.cg", "scipy.sparse.linalg.minres")
_SCALAR = tuple(
    f"scipy.optimize.{name}"
    for name in ("minimize_scalar", "golden", "brent", "fminbound", "bracket")
)
_DERIVATIVES = (
    *(f"scipy.optimize.{name}" for name in ("approx_fprime", "rosen_der", "rosen_hess")),
    *("scipy.differentiate", "numdifftools", "autograd", "jax", "torch"),
)


def ready_made(task: Task) -> list[str]:
    """The library calls that would do a task's work."""
    if task.fields[-1] in ("grad", "hess") or task.name.endswith("differences"):
        return list(_DERIVATIVES)
    scalar = "f" in task.parameters and "x0" not in task.parameters
    linear = task.name in ("conjugate-gradients", "course-cg", "course-hessian-free", "bfgs")
    if task.name in ("armijo", "wolfe"):
        return [*_GENERAL, *_SCALAR, "scipy.optimize.line_search"]
    return [*_GENERAL, *(_SCALAR if scalar else ()), *(_LINEAR if linear else ())]
