"""Linear systems, inverse Hessians, derivatives and tetrahedra."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

import oracles
from oracles.generators import Draw
from oracles.generators.smooth import smooth
from oracles.generators.spd import mild_spd_matrix
from oracles.generators.tetrahedra import tetrahedra
from reference.result import Array

from .trial import Judged, offsets, units


@dataclass(frozen=True)
class System:
    """Ax = b, with a wrong x beside the right one."""

    A: Array
    x: Array
    wrong: Array


def system(draw: Draw) -> System:
    n = draw.integer(1, 5)
    x = draw.integers(1, 4, n) * (1 - 2 * draw.integers(0, 1, n))
    return System(mild_spd_matrix(draw, n), x, x + np.eye(n)[draw.integer(0, n - 1)])


def _block(draw: Draw, case: System) -> System:
    other, size = system(draw), units(draw)
    x, wrong = (np.r_[own, size * other.x] for own in (case.x, case.wrong))
    return System(block_diag(case.A, other.A), x, wrong)


def _rows(draw: Draw, case: System) -> System:
    """By up to 256, which keeps the smallest block clear of the rounding of the largest."""
    return replace(case, A=2.0 ** draw.integers(-8, 8, len(case.x), 1) * case.A)


def _variables(draw: Draw, case: System) -> System:
    unit = units(draw, len(case.x))
    return System(case.A * unit, case.x / unit, case.wrong / unit)


def _permute(draw: Draw, case: System) -> System:
    i, j = map(draw.permutation, case.A.shape)
    return System(case.A[i][:, j], case.x[j], case.wrong[j])


SYSTEM_CHANGES = {
    "block": _block,
    "row units": _rows,
    "variable units": _variables,
    "permute": _permute,
}


def by_linear_system(case: System) -> Judged:
    for right, x in ((True, case.x), (True, case.x * (1 + 1e-9)), (False, case.wrong)):
        yield right, oracles.check_linear_system(case.A, case.A @ case.x, x)


@dataclass(frozen=True)
class Sum:
    """Σ weight·f over independent blocks, in the variables ((x + step)/unit)[order].

    A wrong derivative has an entry of the first block off by a tenth.
    """

    parts: tuple
    weights: Array
    unit: Array
    step: Array
    order: Array


def one_function(draw: Draw) -> Sum:
    p = smooth(draw)
    n = len(p.x)
    return Sum((p,), np.ones(1), np.ones(n), np.zeros(n), np.arange(n))


def _another(draw: Draw, case: Sum) -> Sum:
    parts = *case.parts, smooth(draw, kind="quadratic")
    n = sum(len(p.x) for p in parts)
    step = np.pad(case.step, (0, n - len(case.step)))
    return Sum(parts, np.r_[case.weights, units(draw)], np.ones(n), step, np.arange(n))


SUM_CHANGES = {
    "shift": lambda draw, case: replace(case, step=offsets(draw, len(case.step))),
    "block": _another,
    "variable units": lambda draw, case: replace(case, unit=units(draw, len(case.unit))),
    "objective units": lambda draw, case: replace(case, weights=units(draw) * case.weights),
    "permute": lambda draw, case: replace(case, order=draw.permutation(len(case.unit))),
}


def by_derivatives(case: Sum) -> Judged:
    """The gradient, the Hessian and the inverse Hessian, away from the minimiser."""
    order, unit = case.order, case.unit[case.order]
    ends = np.cumsum([len(p.x) for p in case.parts])[:-1]

    def each(name: str, v: Array) -> list[Array]:
        pieces = np.split(case.unit * v[np.argsort(order)] - case.step, ends)
        terms = zip(case.parts, case.weights, pieces, strict=True)
        return [weight * getattr(p, name)(x) for p, weight, x in terms]

    def grad(v: Array) -> Array:
        return unit * np.concatenate(each("grad", v))[order]

    def hess(v: Array) -> Array:
        return block_diag(*each("hess", v))[order][:, order] * unit * unit[:, None]

    v = ((np.concatenate([p.x0 for p in case.parts]) + case.step) / case.unit)[order]
    j = np.abs(case.parts[0].grad(case.parts[0].x0)).argmax()
    inverse = np.linalg.inv(hess(v) / unit / unit[:, None]) / unit / unit[:, None]
    for right, error in ((True, 1e-9), (False, 0.1)):
        off = 1 + error * (order == j)
        both = np.sqrt(off * off[:, None])
        yield right, oracles.check_gradient(lambda v: sum(each("f", v)), _times(off, grad), v)
        yield right, oracles.check_hessian(grad, _times(both, hess), v)
        yield right, oracles.check_inverse_hessian(hess(v), both * inverse)


def _times(factor: Array, function):
    return lambda v: factor * function(v)


@dataclass(frozen=True)
class Pair:
    """Two tetrahedra with a common point, or with a plane between them, and a point outside."""

    P: Array
    Q: Array
    point: Array | None
    normal: Array | None
    offset: float | None
    outside: Array


def pair(draw: Draw) -> Pair:
    t = tetrahedra(draw, kind=draw.choice(("overlapping", "nested", "apart", "edges_apart")))
    return Pair(t.P, t.Q, t.point, t.normal, t.offset, t.P.max(axis=0) + 0.25)


def _moved(case: Pair, unit: float, step: Array) -> Pair:
    P, Q, point, outside = (
        None if part is None else unit * (part + step)
        for part in (case.P, case.Q, case.point, case.outside)
    )
    offset = None if case.normal is None else unit * (case.offset + case.normal @ step)
    return Pair(P, Q, point, case.normal, offset, outside)


PAIR_CHANGES = {
    "shift": lambda draw, case: _moved(case, 1.0, offsets(draw, 3)),
    "variable units": lambda draw, case: _moved(case, units(draw), np.zeros(3)),
    "permute": lambda draw, case: replace(
        case, P=case.P[draw.permutation(4)], Q=case.Q[draw.permutation(4)]
    ),
}


def by_tetrahedra(case: Pair) -> Judged:
    P, Q = case.P, case.Q
    yield True, oracles.check_intersection(P, Q, case.point)
    yield False, oracles.check_intersection(P, Q, case.outside)
    if case.normal is None:
        yield False, oracles.check_intersection(P, Q, None)
    else:
        yield True, oracles.check_separating_plane(P, Q, case.normal, case.offset)
        yield False, oracles.check_separating_plane(P, Q, -case.normal, -case.offset)
