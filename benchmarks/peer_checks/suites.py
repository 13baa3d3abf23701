"""Each solver fitted to the task that is nearest to its own contract."""

from collections.abc import Callable
from dataclasses import dataclass

from oracles.suites import Aspect
from oracles.suites.model import Property


@dataclass(frozen=True)
class Entry:
    solver: str
    task: str
    source: str
    applies: Callable[[Property], bool] = lambda prop: True
    left_out: str = ""


def _answers(*names):
    return lambda prop: prop.aspect in (Aspect.ANSWER, Aspect.INVARIANCE) or prop.name in names


def _minimize(function, method, options="", hess=False):
    return f"""from scipy.optimize import minimize

def {function}(f, grad, {"hess, " * hess}x0, tol, max_iter):
    options = {{"gtol": tol, "maxiter": max_iter{options}}}
    r = minimize(f, x0, jac=grad, {"hess=hess, " * hess}method={method!r}, options=options)
    return {{"x": r.x, "status": "converged" if r.success else "max_iterations"}}"""


def _tetrahedra(imports, solve):
    return f"""import numpy as np
{imports}

def intersect_tetrahedra(P, Q):
    A = np.vstack([np.vstack([P, -Q]).T, np.repeat(np.eye(2), 4, axis=1)])
    b = np.array([0, 0, 0, 1, 1])
    {solve}
    return None if x is None else x[:4] @ P"""


_BOUNDED = """from scipy.optimize import minimize_scalar

def brent(f, a, b, tol):
    return minimize_scalar(f, bounds=(a, b), options={"xatol": tol}).x"""

_BRACKET = """import scipy.optimize

def bracket(f, step):
    points = scipy.optimize.bracket(lambda t: f(t) if t >= 0 else f(0) - t, 0, step)[:3]
    return max(min(points), 0), max(points)"""

_CG = """from scipy.sparse.linalg import cg

def conjugate_gradients(A, b, x0, tol, max_iter):
    x, info = cg(A, b, x0, rtol=0, atol=tol, maxiter=max_iter)
    return {"x": x, "status": "max_iterations" if info else "converged"}"""

_HIGHS = """from scipy.optimize import linprog

def interior_point(c, A, b, tol, max_iter):
    r = linprog(-c, A_eq=A, b_eq=b, method="highs-ipm")
    status = ("converged", "max_iterations", "infeasible", "unbounded", "stalled")[r.status]
    return {"x": r.x, "y": -r.eqlin.marginals if r.success else None, "status": status}"""

_CLARABEL = """import cvxpy as cp

def interior_point(c, A, b, tol, max_iter):
    x = cp.Variable(len(c), nonneg=True)
    rows = A @ x == b
    problem = cp.Problem(cp.Maximize(c @ x), [rows])
    problem.solve("CLARABEL", tol_gap_abs=tol, tol_gap_rel=tol, tol_feas=tol, max_iter=max_iter)
    return {"x": x.value, "y": rows.dual_value, "status": problem.status}"""

_LASSO = """from sklearn.linear_model import Lasso

def barrier_lasso(A, b, lam, tol, max_iter):
    model = Lasso(lam / len(b), fit_intercept=False, tol=tol / (b @ b or 1), max_iter=10**6)
    return model.fit(A, b).coef_"""

_LBFGS = """from scipy.optimize import minimize

def lbfgs(f, grad, x0, tol, max_iter, memory):
    options = {"gtol": tol / len(x0), "ftol": 0, "maxiter": max_iter, "maxcor": memory}
    r = minimize(f, x0, jac=grad, method="L-BFGS-B", options=options)
    return r.x if max_iter else x0"""

_WOLFE = """from scipy.optimize import line_search

def wolfe(f, grad, x, d, c1, c2):
    return line_search(f, grad, x, d, c1=c1, c2=c2, maxiter=50)[0]"""

_NO_STEPS = "Step limits and the method: "
ENTRIES = (
    Entry("`minimize_scalar` (bounded)", "brent", _BOUNDED),
    Entry("`bracket`, with a wall at t = 0", "bracket", _BRACKET),
    Entry("`minimize` (BFGS)", "bfgs-general", _minimize("bfgs_general", "BFGS", ', "norm": 2')),
    Entry(
        "`minimize` (L-BFGS-B)",
        "lbfgs",
        _LBFGS,
        lambda prop: prop.name in ("solves", "first-step", "update", "memory", "scaling", "rate"),
        "Statuses and step limits: it tests the largest component of the gradient",
    ),
    Entry("`line_search`", "wolfe", _WOLFE),
    Entry("`minimize` (CG)", "nonlinear-cg", _minimize("nonlinear_cg", "CG", ', "norm": 2')),
    Entry(
        "`minimize` (trust-exact)",
        "newton",
        _minimize("newton", "trust-exact", hess=True),
        _answers("status"),
        _NO_STEPS + "it uses a trust region",
    ),
    Entry("`cg`", "conjugate-gradients", _CG),
    Entry(
        "`linprog` (highs-ipm)",
        "interior-point",
        _HIGHS,
        _answers("infeasible", "unbounded"),
        _NO_STEPS + "it presolves, and ends at a vertex",
    ),
    Entry(
        "cvxpy with CLARABEL",
        "interior-point",
        _CLARABEL,
        _answers("infeasible", "unbounded"),
        _NO_STEPS + "its iterates are those of a larger problem",
    ),
    Entry(
        "`linprog` (highs)",
        "tetrahedra",
        _tetrahedra("from scipy.optimize import linprog", "x = linprog([0] * 8, A_eq=A, b_eq=b).x"),
    ),
    Entry(
        "scikit-learn's `Lasso`",
        "lasso",
        _LASSO,
        _answers(),
        _NO_STEPS + "it is coordinate descent",
    ),
)
