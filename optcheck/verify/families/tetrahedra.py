"""Pairs of tetrahedra."""

from functools import partial
from typing import Any

import numpy as np

import oracles
import reference
from oracles.exact import tetrahedra_meet
from oracles.generators.draw import Draw
from oracles.generators.tetrahedra import TETRAHEDRA_KINDS, tetrahedra
from oracles.peers import cross_check_intersection
from reference.result import Array

from ..model import (
    EPS,
    Check,
    Dot,
    Evidence,
    Experiment,
    Family,
    Group,
    Instance,
    Plot,
    converged,
    equal,
)
from . import labs

# Bits shared among flattening, distance from the origin and narrowness of the gap. With them a
# gap stays wider than the solver's resolution of 1e-12, and every coordinate stays exact.
_BITS = 22


def _pair(kind: str, draw: Draw) -> Instance:
    flattening = draw.integer(0, _BITS)
    distance = draw.integer(0, _BITS - flattening)
    gap = 2.0 ** -(8 + draw.integer(0, _BITS - flattening - distance))
    pair, unit = tetrahedra(draw, kind=kind, gap=gap), 2.0 ** draw.integer(-40, 40)
    # The shear takes the thin direction off the axes, where rescaling a row would undo it.
    squeeze = np.array([[1, 0, 1], [0, 1, 1], [0, 0, 2.0**-flattening]])
    P, Q = (unit * (V @ squeeze + (2**distance - 1)) for V in (pair.P, pair.Q))
    return {"kind": kind, "P": P, "Q": Q, "meet": pair.intersect}


def _judge(kind: str, P: Array, Q: Array, meet: bool) -> Evidence:
    result: Any = reference.intersect_tetrahedra(P, Q)
    yield converged(result)
    yield equal("They meet exactly when they were built to.", result.intersect, meet)
    yield equal("Exact arithmetic says the same.", result.intersect, tetrahedra_meet(P, Q))
    if result.intersect:
        verdict = oracles.check_intersection(P, Q, result.point)
        yield Check("The point lies in both.", verdict)
        vertices = np.vstack([P, Q])
        extents = np.linalg.svd(vertices - vertices.mean(axis=0), compute_uv=False)
        if kind != "flat":
            yield Dot(
                "touching" if kind.startswith("touching") else "overlapping",
                max(extents[0], abs(vertices).max()) / extents[-1],
                max(measure.value for measure in verdict.measures) / extents[0],
            )
    elif result.converged:
        yield Check(
            "The plane separates them strictly, in exact arithmetic.",
            oracles.check_separating_plane(P, Q, result.normal, result.offset),
        )
    yield from cross_check_intersection(P, Q, result.point)


def _batch(draw: Draw) -> Instance:
    size, rng = draw.integer(1, 60), draw.rng()
    return {"P": rng.normal(size=(size, 4, 3)), "Q": rng.normal(size=(size, 4, 3))}


def _judge_batch(P: Array, Q: Array) -> Evidence:
    result: Any = reference.intersect_tetrahedra(P, Q)
    for k, (p, q) in enumerate(zip(P, Q, strict=True)):
        yield Check(
            "Each pair has a common point or a separating plane.",
            oracles.check_intersection(p, q, result.point[k])
            if result.intersect[k]
            else oracles.check_separating_plane(p, q, result.normal[k], result.offset[k]),
        )


FAMILY = Family(
    "tetrahedra",
    "Tetrahedra",
    ("tetrahedra",),
    (
        Experiment(
            "pairs",
            "Every kind of contact, in awkward frames",
            "Pairs in units from 2⁻⁴⁰ to 2⁴⁰ that are flattened by up to 2²², moved up to 2²² from "
            "the origin, or only 2⁻³⁰ apart. The three share one budget, which keeps each gap "
            "wider than the solver's stated resolution.",
            _judge,
            tuple(Group(kind, partial(_pair, kind), 8) for kind in TETRAHEDRA_KINDS),
        ),
        Experiment(
            "batches",
            "Batches",
            "Up to 60 random pairs, solved in one call.",
            _judge_batch,
            (Group("normal coordinates", _batch, 5),),
        ),
        labs.LAB_4,
    ),
    Plot(
        "κ = size of the coordinates / thickness of the pair",
        "Error in the point / size of the pair",
        {"twice the resolution": lambda k: 2 * (1e-12 + 8 * EPS * k)},
    ),
)
