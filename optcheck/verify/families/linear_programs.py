"""Linear programs in standard and in general form."""

from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

import oracles
import reference
from oracles.exact import solve_lp
from oracles.generators.draw import Draw
from oracles.generators.lp import LP_KINDS, linear_program
from oracles.peers import cross_check_linprog, cross_check_lp
from reference.result import Array

from ..model import Check, Dot, Evidence, Experiment, Family, Group, Instance, Plot, at_most, equal

_STATUS = "The status is the planted one."
_OPTIMUM = "At an optimum, x and the multipliers meet the KKT conditions."
_FARKAS = "An infeasible program comes with a Farkas vector."
_RAY = "An unbounded program comes with a feasible point and a ray."
_EXACT_ROWS = 6


def status_of(result: Any) -> str:
    return "optimal" if result.converged else str(result.status)


def proof(arguments: tuple[Any, ...], result: Any) -> Evidence:
    """Whatever `linprog` claims must come with its certificate, and no peer may contradict it."""
    if result.converged:
        y = result.multipliers
        yield Check(_OPTIMUM, oracles.check_linprog(*arguments, x=result.x, y_ub=y.ub, y_eq=y.eq))
    elif result.status == "infeasible":
        y = result.farkas
        yield Check(_FARKAS, oracles.check_linprog_farkas(*arguments, y_ub=y.ub, y_eq=y.eq))
    elif result.status == "unbounded":
        yield Check(_RAY, oracles.check_linprog_ray(*arguments, ray=result.ray, x=result.x))
    else:
        return
    yield from cross_check_linprog(*arguments, x=result.x, status=status_of(result))


def condition(A: Array) -> float:
    """Over the singular values that rounding can tell from zero, since rows may be dependent."""
    values = np.linalg.svd(A, compute_uv=False)
    return float(values[0] / values[values > 1e-15 * values[0]][-1]) if values.any() else 1.0


def _standard(kind: str, draw: Draw) -> Instance:
    m = draw.choice((None, None, 12, 30))
    lp = linear_program(
        draw,
        kind=kind,
        m=m,
        n=m and 2 * m + draw.integer(0, m),
        maximize=draw.choice((False, True)),
    )
    # Whole multiples of a row and powers of two change no digit, so the planted answer stands.
    mix, spread = np.eye(len(lp.b)), draw.integer(0, 10)
    mix[1:2, 0] = 2 ** draw.integer(0, 10) - 1
    mix *= 2 ** draw.integers(-spread, spread, len(mix), 1)
    units = 2 ** draw.integers(-spread, spread, len(lp.c))
    data = {"c": lp.c * units, "A": mix @ lp.A * units, "b": mix @ lp.b, "maximize": lp.maximize}
    return {"kind": kind, **data, "status": lp.status, "value": lp.value}


def _judge_standard(
    kind: str, c: Array, A: Array, b: Array, maximize: bool, status: str, value: float | None
) -> Evidence:
    result: Any = reference.interior_point(c, A, b, maximize=maximize)
    small = len(A) <= _EXACT_ROWS
    x, claim, sense = result.x, status_of(result), -1 if maximize else 1
    yield equal(_STATUS, claim, status)
    if small:
        exact = solve_lp(sense * c, A, b).status
        yield equal("The simplex method in fractions finds the same status.", claim, exact)
    if claim != status:
        return
    dual = reference.linprog(-sense * b, sense * A.T, sense * c, bounds=(None, None))
    if value is not None:
        yield Check(_OPTIMUM, oracles.check_lp(c, A, b, x, result.y, maximize=maximize))
        yield Check(
            "x attains the optimum of the dual, built and solved separately by HiGHS.",
            oracles.check_strong_duality(c, A, b, x, maximize=maximize),
        )
        yield Check(
            "The reference's own solution of the dual is a set of multipliers for x.",
            oracles.check_lp(c, A, b, x, dual.x, maximize=maximize),
        )
        if small:
            yield Check(
                "cᵀx is the optimum found in fractions.",
                oracles.check_lp(c, A, b, x, result.y, maximize=maximize, exact=True),
            )
        yield from _value(result.fun, value, c, x)
        yield Dot(kind, condition(A), abs(result.fun - value) / _size(c, x))
    elif status == "infeasible":
        yield Check(_FARKAS, oracles.check_farkas(A, b, result.farkas))
    else:
        yield Check(_RAY, oracles.check_ray(c, A, b, result.ray, x=x, maximize=maximize))
    mirrored = {"infeasible": "unbounded", "unbounded": "infeasible", "both_infeasible": status}
    yield equal(
        "The dual, solved separately, has the status that duality demands.",
        *(status_of(dual), mirrored.get(kind, "optimal")),
    )
    yield from cross_check_lp(c, A, b, x, status=claim, maximize=maximize)


def _size(c: Array, x: Array) -> float:
    """Of the objective's terms. Planted optima are whole numbers, so 1 serves if all vanish."""
    return max(1.0, float(abs(c) @ abs(x)))


def _value(fun: float, value: float, c: Array, x: Array) -> Evidence:
    yield at_most(
        "The objective is the planted optimum, to 1e-6 of its terms.",
        *("error in the objective", abs(fun - value), 1e-6 * _size(c, x)),
    )


def _general(kind: str, draw: Draw) -> Instance:
    """A planted program in the variables v = shift ± x, with its constraints said in other ways."""
    lp = linear_program(draw, kind=kind, m=draw.choice((None, None, 12)))
    m, n = lp.A.shape
    signs, shift = 1 - 2 * draw.integers(0, 1, n), draw.integers(-3, 3, n)
    A, c = lp.A * signs, lp.c * signs
    b = lp.b + A @ shift
    # A bound that the planted optimum meets, even with equality, leaves it optimal.
    room = np.full(n, np.inf)
    if lp.x is not None and lp.status == "optimal":
        room = np.where(draw.integers(0, 1, n), lp.x + draw.integers(0, 2, n), np.inf)
    bounds = np.sort(np.column_stack([shift, shift + signs * room]))
    free, paired = (draw.integers(0, 2, size) == 2 for size in (n, m))
    bounds[free] = -np.inf, np.inf
    return {
        "c": c,
        "A_ub": np.vstack([A[paired], -A[paired], -np.diag(signs)[free]]),
        "b_ub": np.concatenate([b[paired], -b[paired], -(signs * shift)[free]]),
        "A_eq": A[~paired],
        "b_eq": b[~paired],
        "bounds": bounds,
        "as_sparse": draw.choice((False, True)),
        "status": lp.status,
        "value": None if lp.value is None else float(lp.value + c @ shift),
    }


def _judge_general(as_sparse: bool, status: str, value: float | None, **lp: Array) -> Evidence:
    form: Any = sparse.csr_array if as_sparse else np.asarray
    arguments = lp["c"], form(lp["A_ub"]), lp["b_ub"], form(lp["A_eq"]), lp["b_eq"], lp["bounds"]
    result = reference.linprog(*arguments)
    yield equal(_STATUS, status_of(result), status)
    yield from proof(arguments, result)
    if value is not None:
        yield from _value(result.fun, value, lp["c"], result.x)


FAMILY = Family(
    "linear-programs",
    "Linear programs",
    ("interior-point",),
    (
        Experiment(
            "standard-form",
            "Every kind of program, badly scaled",
            "`interior_point` on up to 30 rows and 90 columns, minimised or maximised. Two rows "
            "are made parallel to within as little as 2⁻¹⁰, and rows and columns scaled by up to "
            f"2¹⁰ either way. Programs of at most {_EXACT_ROWS} rows are also solved in fractions.",
            _judge_standard,
            tuple(Group(kind, partial(_standard, kind), 8) for kind in LP_KINDS),
        ),
        Experiment(
            "general-form",
            "The general form",
            "`linprog` on the same kinds, dense or sparse, with free, fixed, boxed and reflected "
            "variables, and equations written as two inequalities.",
            _judge_general,
            tuple(Group(kind, partial(_general, kind), 6) for kind in LP_KINDS),
        ),
    ),
    Plot(
        "Condition number of A",
        "Relative error in the objective",
        {"tol": lambda k: 1e-9 + 0 * k},
    ),
)
