"""What each solver's documentation promises, and the certificate that recomputes it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from oracles.generators.lasso import lasso
from oracles.generators.lp import linear_program
from oracles.generators.spd import spd


@dataclass(frozen=True)
class Promise:
    solver: str
    promise: str
    problems: str
    generate: Callable[[np.random.Generator], dict]
    source: str
    """Sets `verdict` from the generated names, or to None if the solver claims nothing."""
    count: int = 100


def _system(rng, decades=10):
    p = spd(rng, n=int(rng.integers(2, 7)), condition=10.0 ** rng.integers(decades + 1))
    return {"A": p.A, "b": rng.integers(1, 6, len(p.b)).astype(float)}


def _kink(rng):
    a = float(rng.choice([0, 10, 1000]))
    return {"a": a, "b": a + 1, "c": a + int(rng.integers(1, 1000)) / 1000}


def _program(rng):
    lp = linear_program(rng)
    # `unbounded` from these solvers proves only that the dual is infeasible. The pitfalls show it.
    statuses = [lp.status, *["unbounded"] * (lp.kind == "both_infeasible")]
    return {"c": lp.c, "A": lp.A, "b": lp.b, "true": statuses}


def _regression(rng):
    p = lasso(rng)
    return {"A": p.A, "b": p.b, "lam": p.lam}


_QUADRATIC = "f, grad = (lambda x: x @ A @ x / 2 - b @ x), (lambda x: A @ x - b)"
_SYSTEMS = "Quadratics, condition up to 1e10"
_KINKS = "Kinks near 0, 10 and 1000"
_PROGRAMS = "Every kind of LP, in small whole numbers"
_LASSOS = "Tall, wide and correlated"
_RIGHT_STATUS = """if claim not in ("optimal", "infeasible", "unbounded"):
    verdict = None
elif [claim] == true == ["optimal"]:
    verdict = oracles.check_lp(c, A, b, x, y, tol={tol})
else:
    wrong = oracles.Measure(f"{{claim}}, for a program that is {{true[0]}}", claim not in true, 0)
    verdict = oracles.Verdict("the status is right", (wrong,))"""
# Solvers scale their tolerances by the data in their own ways, all of which this size bounds.
_SIZE = "(1 + np.linalg.norm(np.r_[b, c, c @ x, A.T @ y]))"


def _gradient(method, options, more=""):
    return Promise(
        f"`minimize` ({method})",
        "Success means that the gradient's norm is within gtol.",
        _SYSTEMS,
        _system,
        f"from scipy.optimize import minimize\n{_QUADRATIC}\n"
        f"r = minimize(f, 0 * b, jac=grad, {more}method={method!r}, options={options})\n"
        "verdict = oracles.check_minimum(f, grad, r.x, tol=1e-6) if r.success else None",
    )


def _scalar(method, where, option, limit, promise):
    return Promise(
        f"`minimize_scalar` ({method})",
        promise,
        _KINKS,
        _kink,
        "from scipy.optimize import minimize_scalar\nf = lambda t: abs(t - c)\n"
        f"r = minimize_scalar(f, {where}=(a, b), method={method!r}, options={{{option!r}: 1e-7}})\n"
        f"verdict = oracles.check_scalar_minimum(f, a, b, r.x, tol={limit}) if r.success else None",
    )


def _linprog(method, tol):
    return Promise(
        f"`linprog` ({method})",
        f"The status is right, and an optimum holds to its tolerance of {tol} (taken as relative).",
        _PROGRAMS,
        _program,
        f"from scipy.optimize import linprog\nr = linprog(c, A_eq=A, b_eq=b, method={method!r})\n"
        'claim = {0: "optimal", 2: "infeasible", 3: "unbounded"}.get(r.status)\n'
        + ("x, y = r.x, r.eqlin.marginals\n" if "highs" in method else "x, y = r.x, None\n")
        + _RIGHT_STATUS.format(tol=f"{tol} * {_SIZE}" if "highs" in method else None),
    )


def _conic(solver, tol, *options):
    settings = "".join(f", {option}={tol}" for option in options)
    return Promise(
        f"cvxpy with {solver}",
        f"The status is right, and an optimum holds to its relative tolerance of {tol}.",
        _PROGRAMS,
        _program,
        "import cvxpy as cp\nv = cp.Variable(len(c), nonneg=True)\nrows = A @ v == b\n"
        f"problem = cp.Problem(cp.Minimize(c @ v), [rows])\nproblem.solve({solver!r}{settings})\n"
        "claim, x = problem.status, v.value\n"
        'y = -rows.dual_value if claim == "optimal" else None\n'
        + _RIGHT_STATUS.format(tol=f"{tol} * {_SIZE}"),
    )


PROMISES = (
    _gradient("BFGS", {"gtol": 1e-6, "norm": 2}),
    _gradient("CG", {"gtol": 1e-6, "norm": 2}),
    _gradient("trust-exact", {"gtol": 1e-6}, "hess=lambda x: A, "),
    Promise(
        "`minimize` (Newton-CG)",
        "Success means that x is right to about xtol, relatively (taken as 100·xtol).",
        "Quadratics, condition up to 1e6",
        partial(_system, decades=6),
        f"from scipy.optimize import minimize\n{_QUADRATIC}\n"
        'r = minimize(f, 0 * b, jac=grad, hess=lambda x: A, method="Newton-CG", tol=1e-6)\n'
        "best = np.linalg.solve(A, b)\n"
        'error = oracles.Measure("error in x", abs(r.x - best).sum() / abs(best).sum(), 1e-4)\n'
        'verdict = oracles.Verdict("x is the minimiser", (error,)) if r.success else None',
    ),
    _scalar("bounded", "bounds", "xatol", "1e-7", "Success means that x is within xatol."),
    *(
        _scalar(
            method,
            *("bracket", "xtol", "2e-7 * c"),
            "Success means a relative error of about xtol (taken as 2·xtol).",
        )
        for method in ("brent", "golden")
    ),
    Promise(
        "`bracket`",
        "The middle one of three ordered points is the lowest, so they enclose the minimiser.",
        _KINKS,
        _kink,
        "from scipy.optimize import bracket\npoints = bracket(lambda t: abs(t - c), 0, 0.05)[:3]\n"
        'beyond = oracles.Measure("distance outside", max(min(points) - c, c - max(points)), 0)\n'
        'verdict = oracles.Verdict("the minimiser is enclosed", (beyond,))',
    ),
    Promise(
        "`cg`",
        "Success means that ‖b − Ax‖ is within rtol·‖b‖.",
        f"{_SYSTEMS}; rtol = 1e-10 is at times below rounding",
        _system,
        "from scipy.sparse.linalg import cg\nx, info = cg(A, b, rtol=1e-10)\n"
        "from fractions import Fraction\nexact, norm = np.vectorize(Fraction), np.linalg.norm\n"
        "true = norm((exact(b) - exact(A) @ exact(x)).astype(float))\n"
        "rounding = abs(norm(b - A @ x) - true)\n"
        'residual = oracles.Measure("residual in fractions", true, 1e-10 * norm(b), rounding)\n'
        'verdict = oracles.Verdict("x solves Ax = b", (residual,)) if info == 0 else None',
    ),
    _linprog("highs-ds", 1e-7),
    _linprog("highs-ipm", 1e-7),
    _conic("CLARABEL", 1e-8, "tol_feas", "tol_gap_abs", "tol_gap_rel"),
    _conic("SCS", 1e-5, "eps_abs", "eps_rel"),
    Promise(
        "scikit-learn's `Lasso`",
        "If it stops early, the duality gap is within tol·‖b‖² (in our units).",
        _LASSOS,
        _regression,
        "from sklearn.linear_model import Lasso\n"
        "fit = Lasso(lam / len(b), fit_intercept=False, tol=1e-8).fit(A, b)\n"
        "verdict = oracles.check_lasso(A, b, lam, fit.coef_, tol=1e-8 * b @ b)\n"
        "verdict = verdict if fit.n_iter_ < fit.max_iter else None",
    ),
    Promise(
        "scikit-learn's `LassoLars`",
        "It minimises the LASSO objective, unless it warns.",
        _LASSOS,
        _regression,
        "import warnings\nfrom sklearn.linear_model import LassoLars\n"
        'with warnings.catch_warnings(record=True, action="always") as warned:\n'
        "    fit = LassoLars(lam / len(b), fit_intercept=False).fit(A, b)\n"
        "verdict = None if warned else oracles.check_lasso(A, b, lam, fit.coef_)",
    ),
)
