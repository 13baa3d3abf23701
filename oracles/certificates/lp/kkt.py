"""The optimality conditions, with z = c − Aᵀy.

Each row and column is held to its own size, so that none can hide behind another's units.
"""

from dataclasses import dataclass

import numpy as np

from ..._arrays import TINY, Array, norm
from ...verdict import Measure, Verdict
from .._measures import NO_SCALE, rounding, worst
from .program import Program
from .sizes import inherited_sizes, own_sizes, variable_sizes

# Solvers stop at 1e-7 to 1e-9 of the data's norm; a single row needs the digits to spare.
RTOL = 1e-6
# Of a slack and its multiplier, one must be below this share of its size. The gap already bounds
# their product; this finds a wrong choice among variables that cost little next to the rest.
_VANISHING = 1e-2
OPTIMAL = "x is optimal"


@dataclass(slots=True)
class Sizes:
    constraints: Array
    variables: Array
    guessed: bool = False


def primal_sizes(lp: Program, x: Array) -> Sizes:
    A, b = abs(lp.A), np.abs(lp.b)
    ends = np.abs([lp.lower, lp.upper])
    known = np.where(ends > 0, ends, np.inf).min(axis=0)
    known = np.where(lp.upper > lp.lower, np.minimum(known, lp.upper - lp.lower), known)
    own = own_sizes(A @ np.abs(x), b)
    return Sizes(*inherited_sizes(A, b, own, known, np.abs(lp.c), x))


def dual_sizes(lp: Program, y: Array) -> Sizes:
    A, c = abs(lp.A).T, np.abs(lp.c)
    own, unknown = own_sizes(A @ np.abs(y), c), np.full(len(y), np.inf)
    return Sizes(*inherited_sizes(A, c, own, unknown, np.abs(lp.b), y))


def feasibility(lp: Program, x: Array, tol: float | None, sizes: Sizes) -> list[Measure]:
    broken = lp.violation(lp.A @ x - lp.b)
    noise = rounding(len(x)) * (abs(lp.A) @ np.abs(x) + np.abs(lp.b))
    outside = np.maximum(np.maximum(lp.lower - x, x - lp.upper), 0)
    if tol is not None:
        noise[: lp.k] *= (lp.A @ x - lp.b + noise)[: lp.k] > 0
        return [
            Measure("primal residual", norm(broken), tol, norm(noise)),
            Measure("bounds", float(outside.max()), tol),
        ]
    return [
        worst("primal residual", broken, RTOL * sizes.constraints, noise),
        worst("bounds", outside, RTOL * sizes.variables + rounding(1) * np.abs(x), 0 * x),
    ]


def allowed_gap(lp: Program, x: Array, y: Array, sizes: Sizes) -> float:
    """A share of the objective's terms, or, if they all vanish, of the least that one could be."""
    z = lp.c - y @ lp.A
    bound = np.nan_to_num(lp.bound_facing(z), posinf=0, neginf=0)
    primal, dual = np.abs(lp.c) @ np.abs(x), np.abs(lp.b) @ np.abs(y) + np.abs(z) @ np.abs(bound)
    possible = (np.abs(lp.c) * sizes.variables)[lp.c != 0]
    return RTOL * float(min(primal, dual) + (possible.min() if possible.size else 1.0))


def optimality(lp: Program, x: Array, y: Array, tol: float | None) -> Verdict:
    if lp.standard and tol is None and (verdict := _at_a_glance(lp, x, y)):
        return verdict
    primal, dual = primal_sizes(lp, x), dual_sizes(lp, y)
    A, k = abs(lp.A), lp.k
    residual, z = lp.A @ x - lp.b, lp.c - y @ lp.A
    z_noise = rounding(len(y)) * (np.abs(y) @ A + np.abs(lp.c))

    # A reduced cost needs a bound to lean on. One that is zero but for errors does without,
    # since a bound of 1e30 would turn those errors into a gap.
    bound, origin = lp.bound_facing(z), lp.origin()
    unsupported = np.isinf(bound)
    negligible = np.abs(z) <= (RTOL * dual.constraints if tol is None else z_noise)
    bound = np.where(unsupported | negligible & (abs(x - bound) > abs(x - origin)), origin, bound)
    wrong_sign = np.concatenate([np.abs(z) * unsupported, np.maximum(y[:k], 0)])
    sign_noise = np.concatenate([z_noise * (unsupported | (np.abs(z) <= z_noise)), np.zeros(k)])

    gap = abs(float(z @ (x - bound) + y @ residual))
    gap_noise = float(z_noise @ np.abs(x - bound))
    gap_noise += rounding(len(x)) * float(np.abs(y) @ (A @ np.abs(x) + np.abs(lp.b)))
    measures = feasibility(lp, x, tol, primal)
    if tol is not None:
        measures.append(Measure("dual residual", norm(wrong_sign), tol, norm(sign_noise)))
        return Verdict(OPTIMAL, (*measures, Measure("duality gap", gap, tol, gap_noise)))

    multiplier_sizes = np.concatenate([dual.constraints, dual.variables[:k]])
    slacks = np.abs(np.concatenate([(x - bound) * ~unsupported, residual[:k]]))
    slacks /= np.concatenate([primal.variables, primal.constraints[:k]]) + TINY
    multipliers = np.abs(np.concatenate([z, y[:k]])) / (multiplier_sizes + TINY)
    measures += [
        worst("dual residual", wrong_sign, RTOL * multiplier_sizes, sign_noise),
        Measure("duality gap", gap, allowed_gap(lp, x, y, primal), gap_noise),
        Measure("complementarity", float(np.minimum(slacks, multipliers).max()), _VANISHING),
    ]
    return Verdict(OPTIMAL, tuple(measures), (NO_SCALE,) * primal.guessed)


def _at_a_glance(lp: Program, x: Array, y: Array) -> Verdict | None:
    """The same conditions in standard form, against the rows' own sizes alone.

    Those are never above the inherited ones, so a pass here is a pass, at a fraction of the cost.
    """
    A, b, c, size_x, size_y = abs(lp.A), abs(lp.b), abs(lp.c), abs(x), abs(y)
    row_terms, column_terms = A @ size_x, size_y @ A
    rows, columns = own_sizes(row_terms, b), own_sizes(column_terms, c)
    variables = variable_sizes(A, rows)
    if not variables[variables.argmax()] < np.inf:
        return None
    z, unit = lp.c - y @ lp.A, rounding(len(x) + len(y))
    primal, dual = float(c.dot(size_x)), float(b.dot(size_y))
    gap_noise = unit * (primal + dual + 2 * float(row_terms.dot(size_y)))
    both = np.minimum(size_x / (variables + TINY), z / (columns + TINY))
    measures = (
        worst("primal residual", abs(lp.A @ x - lp.b), RTOL * rows, unit * (row_terms + b)),
        worst("bounds", -x, RTOL * variables, lp.lower),
        worst("dual residual", -z, RTOL * columns, unit * (column_terms + c)),
        Measure(
            "duality gap",
            abs(float(lp.c.dot(x) - lp.b.dot(y))),
            RTOL * min(primal, dual),
            gap_noise,
        ),
        Measure("complementarity", float(both[both.argmax()]), _VANISHING),
    )
    return Verdict(OPTIMAL, measures)
