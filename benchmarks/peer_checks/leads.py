"""Small inputs that have troubled users. Each program sets `seen` and prints its evidence."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Lead:
    title: str
    meaning: str
    """What it means if the pitfall shows."""
    source: str


def _linprog(title, meaning, arguments, method, seen):
    return Lead(
        title,
        meaning,
        f"from scipy.optimize import linprog\n{arguments}\nr = linprog(**lp, method={method!r})\n"
        f'seen = {seen}\nprint(f"status {{r.status}}, objective {{r.fun}}")',
    )


_BAD_OPTIMUM = "not (r.success and oracles.check_linprog(**lp, x=r.x))"
_UNBOUNDED = "lp = dict(c=[1, 0, -1], A_eq=[[1, 1, -1]], b_eq=[-1])"
_TRANSPORT = """A = np.vstack([np.tile(np.eye(3), 3), np.repeat(np.eye(3), 3, axis=1)])
b = [7000, 12400, 7100, 13700, 5800, 7000]
lp = dict(c=[20, 14, 17, 15, 12, 12, 12, 10, 11], A_eq=A, b_eq=b)"""
_ROWS = """A = [[22714, 1008, 13380, -2713.5, -1116], [-4986, -1092, -31220, 17386.5, 684],
     [-4986, 0, 0, -2713.5, 0], [22714, 0, 0, 17386.5, 0]]
lp = dict(c=[-1] * 5, A_ub=A, b_ub=[0] * 4, bounds=(0, 1))"""
_HULL = """points = [[0.656013, 0.799693, 1.54842, 1.12977, 1.05679],
          [-0.365063, 0.50039, -0.321544, -0.271752, 0.506714],
          [-0.983576, -1.32221, -1.81128, -1.74754, -0.583986],
          [1.11294, 0.327986, 0.949596, 1.24775, -0.627243],
          [0.579682, 0.694136, 0.634807, 0.641763, 0.647723]]
A = np.vstack([np.hstack([points, np.eye(5)[:, [0, 1, 3, 4]]]), np.ones(9)])
b = [0.917113, 0.270876, -0.395955, -0.196867, 0.404834, 1]
lp = dict(c=[0] * 9, A_eq=A, b_eq=b)"""
_LEGACY = "scipy marks this method as deprecated; its default is HiGHS."

LEADS = (
    Lead(
        "`cg` reports success above its tolerance",
        "It tests the residual that it updates, which drifts from b − Ax. The tolerance here is "
        "below what rounding allows, so the honest answer would be that it stalled. The residual "
        "is computed in fractions.",
        """from fractions import Fraction
from scipy.linalg import hilbert
from scipy.sparse.linalg import cg
A, b = hilbert(8), np.eye(8)[7]
x, info = cg(A, b, rtol=1e-10)
exact = np.vectorize(Fraction)
residual = np.linalg.norm((exact(A) @ exact(x) - exact(b)).astype(float))
seen = info == 0 and residual > 1e-10
print(f"info {info}, residual {residual:.1e} for a tolerance of 1e-10")""",
    ),
    Lead(
        "Newton-CG reports success at a maximum",
        "Its stop rule is the size of the step, so no promise is broken: success does not mean a "
        "minimum. `check_minimum` with `hess=` tells the two apart.",
        """from scipy.optimize import minimize
f, grad = (lambda x: np.cos(x).sum()), (lambda x: -np.sin(x))
hess = lambda x: np.diag(-np.cos(x))
r = minimize(f, [0.0, 0.0], jac=grad, hess=hess, method="Newton-CG")
verdict = oracles.check_minimum(f, grad, r.x, hess=hess, tol=1e-6)
seen = r.success and verdict.failed
print(f"success {r.success}, {verdict!r}")""",
    ),
    Lead(
        "L-BFGS-B reports success under a wrong gradient",
        "The fault is the caller's, and the solver may stop when f no longer falls. "
        "`check_gradient` finds the mistake.",
        """from scipy.optimize import minimize
f = lambda x: 10 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2
def grad(x):  # the first 20 should be 40
    return np.array([-20 * x[0], 20]) * (x[1] - x[0] ** 2) - [2 * (1 - x[0]), 0]
r = minimize(f, [-1, 1], jac=grad, method="L-BFGS-B")
seen = r.success and oracles.check_minimum(f, grad, r.x).failed
print(f"success {r.success} at {r.x.round(4)};", "gradient check",
      oracles.check_gradient(f, grad, [-1, 2]).outcome)""",
    ),
    Lead(
        "BFGS's `hess_inv` is far from the inverse Hessian",
        "scipy offers it as an approximation, so no promise is broken. Theory gives A⁻¹ only after "
        "n exact steps, and scipy's steps are inexact.",
        """from scipy.optimize import minimize
A, b = 2 * np.eye(4) - np.eye(4, k=1) - np.eye(4, k=-1), np.arange(1.0, 5)
r = minimize(lambda x: x @ A @ x / 2 - b @ x, 0 * b, jac=lambda x: A @ x - b, method="BFGS")
verdict = oracles.check_inverse_hessian(A, r.hess_inv)
seen = verdict.failed
print(verdict["error in H"])""",
    ),
    Lead(
        "`line_search` finds no step although one exists",
        "It returns None, as documented for a search that does not converge. t = 0.99 meets both "
        "conditions.",
        """from scipy.optimize import line_search
u = lambda t: np.pi * (t + 0.01)
f = lambda x: (1.001 + np.cos(u(x[0]))) ** 3
grad = lambda x: -3 * np.pi * (1.001 + np.cos(u(x))) ** 2 * np.sin(u(x))
step = line_search(f, grad, np.zeros(1), np.ones(1), c1=1e-8, c2=1e-7)[0]
seen = step is None
print("step", step and round(step, 6))""",
    ),
    Lead(
        "`minimize_scalar` reports success from an invalid bracket",
        "The three points that it starts from have equal values, and enclose no minimum.",
        """from scipy.optimize import minimize_scalar
r = minimize_scalar(lambda t: t * t if -1 < t < 1 else 100, bracket=(-1, 1))
seen = r.success and abs(r.x) > 1e-4
print(f"success {r.success} at {r.x:.4g}")""",
    ),
    Lead(
        "Golden section leaves an interval far from the origin",
        "The minimiser is 100.",
        """from scipy.optimize import minimize_scalar
f = lambda t: t * t - 200 * t + 10000
r = minimize_scalar(f, bracket=(99, 100.5, 101), method="golden")
seen = oracles.check_scalar_minimum(f, 99, 101, r.x).failed
print(f"x = {r.x:.6g}")""",
    ),
    *(
        _linprog(f"`linprog`, {method}, {fault}", _LEGACY * (method != "highs"), lp, method, seen)
        for fault, lp, legacy, seen in (
            ("calls an unbounded LP infeasible", _UNBOUNDED, "interior-point", "r.status == 2"),
            ("fails on a redundant row", _TRANSPORT, "interior-point", _BAD_OPTIMUM),
            ("returns an optimum that breaks a row", _ROWS, "simplex", _BAD_OPTIMUM),
        )
        for method in ("highs", legacy)
    ),
    _linprog(
        "`linprog`, highs, misjudges a point just outside a hull",
        "The status differs from the one found in fractions.",
        _HULL,
        "highs",
        '(r.status == 2) != (oracles.exact.solve_lp(lp["c"], A, b).status == "infeasible")',
    ),
    Lead(
        "cvxpy calls an infeasible LP unbounded",
        "The primal and the dual are both infeasible. The solver proves it of the dual, and cvxpy "
        "words that as `unbounded`.",
        """import cvxpy as cp
c, A, b = np.array([-3, 0, -1, -1]), np.array([[1, 6, 2, -2], [0, 3, 2, -2]]), [-9, -6]
x = cp.Variable(4, nonneg=True)
problem = cp.Problem(cp.Minimize(c @ x), [A @ x == b])
problem.solve("SCS")
exact = oracles.exact.solve_lp(c, A, b).status
seen = problem.status != exact
print(f"{problem.status}; in fractions, {exact}")""",
    ),
    Lead(
        "cvxpy's multiplier has the opposite sign to scipy's",
        "Each has its own convention. Our checks take scipy's, the derivative of the optimum.",
        """import cvxpy as cp
from scipy.optimize import linprog
x = cp.Variable(2, nonneg=True)
row = cp.sum(x) == 1
cp.Problem(cp.Minimize(x[0] + 2 * x[1]), [row]).solve("CLARABEL")
marginal = linprog([1, 2], A_eq=[[1, 1]], b_eq=[1]).eqlin.marginals[0]
seen = row.dual_value * marginal < 0
print(f"cvxpy {row.dual_value:.3g}, scipy {marginal:.3g}")""",
    ),
    Lead(
        "scikit-learn's `dual_gap_` is not in its objective's units",
        "Its objective is ours divided by the number of samples, and so should its gap be.",
        """from sklearn.linear_model import Lasso
A, b = np.array([[1.0, 2], [2, 3], [3, 5], [4, 6]]), np.array([2.0, 3, 5, 6])
fit = Lasso(1 / 4, fit_intercept=False, max_iter=1).fit(A, b)
gap = oracles.check_lasso(A, b, 1, fit.coef_, tol=1)["duality gap"].value / 4
seen = not np.isclose(fit.dual_gap_, gap)
print(f"reported {fit.dual_gap_:.6g}, recomputed {gap:.6g}")""",
    ),
    Lead(
        "scikit-learn's `Lasso` stops at zero on small data",
        "An absolute tolerance on the gap is met before any work is done.",
        """from sklearn.linear_model import Lasso
A = np.zeros((20, 1))
A[7::3, 0] = 0.001, 0.015, 0.046, 0.061, 0.062
b = np.array([8, 0, 1, 20, 0, 1, 24, 1, 1, 23, 6, 0, 11, 32, 0, 2, 56, 1, 1, 62]) / 1000
w = Lasso(0.002 / 20).fit(A, b).coef_
seen = oracles.check_lasso(A - A.mean(), b - b.mean(), 0.002, w).failed
print(f"coefficient {w[0]:.6g}")""",
    ),
)
