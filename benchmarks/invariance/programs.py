"""Linear and quadratic programs in general form, and the changes that keep an answer's truth."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

import oracles
from oracles.generators import Draw
from oracles.generators.lp import linear_program
from reference.result import Array

from .trial import Judged, far, offsets, units


@dataclass(frozen=True)
class Case:
    """The first k rows are inequalities. Each answer is a row of X."""

    P: Array
    c: Array
    A: Array
    b: Array
    k: int
    bounds: Array
    X: Array
    right: tuple[bool, ...]
    y: Array
    """Optimal multipliers."""
    status: str = "optimal"
    """If it is infeasible, y is a Farkas vector. If it is unbounded, X holds a ray."""

    @property
    def arguments(self) -> tuple[Array, ...]:
        k = self.k
        return self.c, self.A[:k], self.b[:k], self.A[k:], self.b[k:], self.bounds


def idle_bounds(draw: Draw, case: Case) -> Case:
    reach = far(draw) * (1 + np.abs(case.X).max())
    return replace(case, bounds=np.where(np.isinf(case.bounds), [-reach, reach], case.bounds))


def loose_row(draw: Draw, case: Case) -> Case:
    row = draw.integers(-3, 3, len(case.c))
    limit = far(draw) * (1 + (np.abs(case.X) @ np.abs(row)).max())
    A, b, y = np.vstack([row, case.A]), np.r_[limit, case.b], np.r_[0, case.y]
    return replace(case, A=A, b=b, k=case.k + 1, y=y)


def block(draw: Draw, case: Case) -> Case:
    other, size, price = linear_program(draw, kind="optimal"), units(draw), units(draw)
    n, optimal = len(other.c), case.status == "optimal"
    return replace(
        case,
        P=block_diag(case.P, np.zeros((n, n))),
        c=np.r_[case.c, price * other.c],
        A=block_diag(case.A, other.A),
        b=np.r_[case.b, size * other.b],
        bounds=np.vstack([case.bounds, np.tile([0, np.inf], (n, 1))]),
        X=np.hstack([case.X, np.tile(optimal * size * other.x, (len(case.X), 1))]),
        y=np.r_[case.y, optimal * price * other.y],
    )


def rows(draw: Draw, case: Case) -> Case:
    unit = units(draw, len(case.b))
    return replace(case, A=unit[:, None] * case.A, b=unit * case.b, y=case.y / unit)


def variables(draw: Draw, case: Case) -> Case:
    unit = units(draw, len(case.c))
    P, bounds = case.P * unit * unit[:, None], case.bounds / unit[:, None]
    return replace(case, P=P, c=case.c * unit, A=case.A * unit, bounds=bounds, X=case.X / unit)


def objective(draw: Draw, case: Case) -> Case:
    unit = units(draw)
    return replace(case, P=unit * case.P, c=unit * case.c, y=unit * case.y)


def shift(draw: Draw, case: Case) -> Case:
    """Of the variables that have a bound: a free one has no other origin than zero."""
    step = offsets(draw, len(case.c)) * np.isfinite(case.bounds).any(axis=1)
    c, b, bounds = case.c - case.P @ step, case.b + case.A @ step, case.bounds + step[:, None]
    return replace(case, c=c, b=b, bounds=bounds, X=case.X + step)


def permute(draw: Draw, case: Case) -> Case:
    j = draw.permutation(len(case.c))
    i = np.r_[draw.permutation(case.k), case.k + draw.permutation(len(case.b) - case.k)]
    P, A, X = case.P[j][:, j], case.A[i][:, j], case.X[:, j]
    return replace(
        case, P=P, c=case.c[j], A=A, b=case.b[i], bounds=case.bounds[j], X=X, y=case.y[i]
    )


# A shift comes first, while the data are whole numbers that it leaves exact.
CHANGES = {
    "shift": shift,
    "block": block,
    "idle bound": idle_bounds,
    "loose row": loose_row,
    "row units": rows,
    "variable units": variables,
    "objective units": objective,
    "permute": permute,
}
STANDARD_CHANGES = {name: change for name, change in CHANGES.items() if name != "shift"}


def by_general_form(case: Case) -> Judged:
    """Each answer alone, and with the optimal multipliers."""
    for x, right in zip(case.X, case.right, strict=True):
        for y in ({}, {"y_ub": case.y[: case.k], "y_eq": case.y[case.k :]}):
            if case.P.any():
                yield right, oracles.check_qp(case.P, *case.arguments, x=x, **y)
            else:
                yield right, oracles.check_linprog(*case.arguments, x=x, **y)


def _with_slacks(case: Case, x: Array) -> tuple[Array, ...]:
    """c, A, b, x and y, for x ≥ 0. Each upper bound becomes a row, and each row gets its slack."""
    capped = np.flatnonzero(np.isfinite(case.bounds[:, 1]))
    z = np.minimum(case.c - case.y @ case.A, 0)[capped]
    A = np.vstack([np.eye(len(case.c))[capped], case.A])
    b, y, k = np.r_[case.bounds[capped, 1], case.b], np.r_[z, case.y], len(capped) + case.k
    point = np.r_[x, np.maximum(b - A @ x, 0)[:k]]
    return np.r_[case.c, np.zeros(k)], np.hstack([A, np.eye(len(b), k)]), b, point, y


def by_standard_form(case: Case) -> Judged:
    for x, right in zip(case.X, case.right, strict=True):
        *claim, y = _with_slacks(case, x)
        yield right, oracles.check_lp(*claim)
        yield right, oracles.check_lp(*claim, y)


def by_strong_duality(case: Case) -> Judged:
    for x, right in zip(case.X, case.right, strict=True):
        *problem, point, _ = _with_slacks(case, x)
        yield right, oracles.check_strong_duality(*problem, point)


def by_cvxpy(case: Case) -> Judged:
    import cvxpy as cp

    v, (c, A_ub, b_ub, A_eq, b_eq, bounds) = cp.Variable(len(case.c)), case.arguments
    constraints = [v >= bounds[:, 0], v <= bounds[:, 1]]
    constraints += [A_ub @ v <= b_ub] if len(b_ub) else []
    constraints += [A_eq @ v == b_eq] if len(b_eq) else []
    problem = cp.Problem(
        cp.Maximize(-cp.quad_form(v, cp.psd_wrap(case.P)) / 2 - c @ v), constraints
    )
    for v.value, right in zip(case.X, case.right, strict=True):
        yield right, oracles.check_cvxpy(problem)


def by_status(case: Case) -> Judged:
    """Each of scipy's claims that there is no optimum, and the proof that was planted."""
    for code, status in ((2, "infeasible"), (3, "unbounded")):
        yield case.status == status, oracles.check_linprog(*case.arguments, result={"status": code})
    for right, sign in ((True, 1), (False, -1)):
        if case.status == "infeasible" and case.y.any():
            y_ub, y_eq = np.split(sign * case.y, [case.k])
            yield right, oracles.check_linprog_farkas(*case.arguments, y_ub=y_ub, y_eq=y_eq)
        elif case.status == "unbounded":
            yield right, oracles.check_linprog_ray(*case.arguments, ray=sign * case.X[0])
