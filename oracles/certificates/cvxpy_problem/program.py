"""A cvxpy problem as a `Program`, with its rows and variables under their own names."""

from dataclasses import replace
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..._arrays import Array
from ..lp.program import Names, Program, quadratic_form
from .rewriting import Rewriter, Row, refusal, short

Affine = tuple[Any, Array]
"""M and v in Mx + v, with a row for each entry of an expression, column by column."""


def program_of(problem: Any) -> tuple[Program, Array]:
    """The program to be minimised, and the present values of its variables, or NaN."""
    if not problem.variables():
        raise refusal("this problem has no variables")
    rewriter = Rewriter()
    for k, constraint in enumerate(problem.constraints):
        rewriter.rows.append(_row(rewriter, k, constraint))
        if rewriter.squares:
            raise refusal(f"constraints[{k}], {short(constraint)}, is not linear")
    sense = -1 if isinstance(problem.objective, cp.Maximize) else 1
    objective = sense * rewriter.affine(problem.objective.expr)
    if not problem.is_dcp():
        raise refusal("this problem is not convex by cvxpy's rules")
    squares, columns = rewriter.squares, rewriter.columns
    rows = sorted(rewriter.rows, key=lambda row: row.equal)
    variables = [c.variable for c in columns] + [s.variable for s in squares]
    expressions = [objective, *(s.argument for s in squares), *(row.difference for row in rows)]
    (costs, constant), *maps = _coefficients(expressions, variables)

    n = sum(column.variable.size for column in columns)
    if any(M[:, n:].count_nonzero() for M, _ in maps):
        raise refusal("a square stands inside another function")
    maps = [(M[:, :n], v) for M, v in maps]
    P, q, offset = _objective(costs.toarray()[0], n, squares, maps[: len(squares)])
    values, lower, upper = (
        np.concatenate([_flat(getattr(c, part), c.variable.shape) for c in columns])
        for part in ("value", "lower", "upper")
    )
    names = [name for c in columns for name in _entries(c.name, c.variable.shape)]
    qp = _program(P, q, rows, maps[len(squares) :], np.array([lower, upper]), names)
    stated = replace(qp.names, sense=sense, constant=sense * (float(constant[0]) + offset))
    return replace(qp, names=stated), values


def _row(rewriter: Rewriter, k: int, constraint: Any) -> Row:
    kinds, name = cp.constraints, f"constraints[{k}]"
    equal = isinstance(constraint, kinds.Equality | kinds.Zero)
    if not (equal or isinstance(constraint, kinds.Inequality | kinds.NonNeg | kinds.NonPos)):
        raise refusal(f"{name} is a {type(constraint).__name__} constraint")
    sign = -1 if isinstance(constraint, kinds.NonNeg) else 1
    return Row(name, sign * rewriter.affine(constraint.expr), equal)


def _coefficients(expressions: list[Any], variables: list[Any]) -> list[Affine]:
    """cvxpy writes equations out as a matrix. Those for the variables show its order of columns."""
    every = [*variables, *expressions]
    equations = [cp.constraints.Zero(cp.vec(e, order="F")) for e in every if e.variables()]
    backend = cp.SCIPY_CANON_BACKEND if any(e.ndim > 2 for e in every) else None
    data = cp.Problem(cp.Minimize(0), equations).get_problem_data(cp.SCS, canon_backend=backend)[0]
    A, n = sparse.csr_array(data["A"]), sum(variable.size for variable in variables)
    if A.shape != (sum(equation.size for equation in equations), n):
        raise refusal("cvxpy cannot write one of its functions out as a matrix")
    # The order is a permutation with the sign that cvxpy gives to all of A.
    order, sign = A[:n].T, float(A[:n].sum()) / n
    A, b, start, maps = sparse.csr_array(A @ order), -sign * data["b"], n, []
    for e in expressions:
        if e.variables():
            maps.append((A[start : start + e.size], b[start : start + e.size]))
            start += e.size
        else:
            maps.append((sparse.csr_array((e.size, n)), _flat(e.value, e.shape)))
    return maps


def _objective(
    costs: Array, n: int, squares: list[Any], maps: list[Affine]
) -> tuple[Any, Array, float]:
    P, q, offset, start = sparse.csr_array((n, n)), costs[:n], 0.0, n
    for square, (M, v) in zip(squares, maps, strict=True):
        W = sparse.diags_array(costs[start + square.groups]) @ (square.W + square.W.T)
        P, q, offset = P + M.T @ W @ M, q + M.T @ (W @ v), offset + float(v @ W @ v) / 2
        start += square.variable.size
    return P, q, offset


def _program(
    P: Any, q: Array, rows: list[Row], maps: list[Affine], bounds: Array, variables: list[str]
) -> Program:
    """A constraint such as x ≥ 0 is taken as the bound that it is."""
    A = sparse.vstack([sparse.csr_array((0, len(q))), *(M for M, _ in maps)], format="csr")
    A.eliminate_zeros()
    b = -np.concatenate([[], *(v for _, v in maps)])
    equal = np.repeat([row.equal for row in rows], [len(v) for _, v in maps]).astype(bool)
    names = np.array([name for r in rows for name in _entries(r.name, r.difference.shape)], str)
    single = (np.diff(A.indptr) == 1) & ~equal
    j, a = A.indices[A.indptr[:-1][single]], A.data[A.indptr[:-1][single]]
    np.maximum.at(bounds[0], j[a < 0], (b[single] / a)[a < 0] + 0)
    np.minimum.at(bounds[1], j[a > 0], (b[single] / a)[a > 0] + 0)
    ub, eq = np.flatnonzero(~equal & ~single & (b != np.inf)), np.flatnonzero(equal)
    qp = quadratic_form(P, q, A[ub], b[ub], A[eq], b[eq], bounds.T, False)
    # cvxpy turns a ≥ b into b ≤ a, so a row with nothing but negative terms is turned back.
    kept = np.r_[ub, eq]
    signs = np.where((A[kept] > 0).sum(axis=1) == 0, -1.0, 1.0)
    labels = [f"the sum in {name}" for name in names[kept]]
    return replace(qp, names=Names(labels, variables, signs))


def _flat(value: Any, shape: tuple[int, ...]) -> Array:
    dense = value.toarray() if sparse.issparse(value) else value
    return np.broadcast_to(np.asarray(dense, float), shape).ravel("F")


def _entries(name: str, shape: tuple[int, ...]) -> list[str]:
    if not shape:
        return [name]
    return [f"{name}[{', '.join(map(str, index[::-1]))}]" for index in np.ndindex(shape[::-1])]
