"""Searches in one variable."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

import oracles
import reference
from oracles.generators.draw import Draw
from oracles.generators.unimodal import KINDS, SMOOTH_KINDS, UnimodalProblem, unimodal
from oracles.peers import cross_check_scalar_minimum

from ...reference_solvers import SEARCHES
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
    at_most,
    converged,
)


def _instance(method: str, draw: Draw) -> Instance:
    problem = unimodal(draw, kind=draw.choice(KINDS), at_end=draw.integer(0, 4) == 4)
    scale, shift = 2.0 ** draw.integer(-40, 40), draw.choice((0, 100, -10_000))
    problem = replace(
        problem,
        a=problem.a + shift,
        b=problem.b + shift,
        centre=problem.centre + shift,
        scale=scale,
        offset=scale * (10.0 ** draw.integer(0, 10) - 1),
    )
    return {"method": method, **asdict(problem), "tol": 10.0 ** -draw.integer(3, 9)}


def _judge(method: str, tol: float, **shape: Any) -> Evidence:
    p = UnimodalProblem(**shape)
    result = getattr(reference, method)(p.f, p.a, p.b, tol)
    yield converged(result)
    # Dichotomy's probes are 4% of the interval apart, which costs it a factor of √(1/0.04).
    reach, error = tol + 5 * p.resolution, abs(result.x - p.x)
    yield at_most(
        "x is within tol of the planted minimiser, plus five times the distance at which rounded "
        "values of f stop differing.",
        *("error in x", error, reach),
    )
    yield Check(
        "x is as near to the minimiser that the certificate finds from f alone.",
        oracles.check_scalar_minimum(p.f, p.a, p.b, result.x, tol=reach),
    )
    yield from cross_check_scalar_minimum(
        p.f, p.a, p.b, result.x, expression=replace(p, scale=1, offset=0).expression, tol=reach
    )
    if p.kind in SMOOTH_KINDS:
        best = getattr(reference, method)(p.f, p.a, p.b, 1e-9)
        yield Dot(method, 1 + p.offset / p.scale, abs(best.x - p.x))


FAMILY = Family(
    "one-variable",
    "Searches in one variable",
    ("bracket", "dichotomy", "golden-section", "fibonacci", "parabolic", "brent"),
    (
        Experiment(
            "unimodal",
            "Unimodal functions in awkward units",
            "Smooth, flat, kinked and cusped functions, scaled by 2⁻⁴⁰ to 2⁴⁰, raised by up to "
            "1e10 times their scale, and moved up to 10000 from the origin. Some minimisers are at "
            "an end. tol is from 1e-3 to 1e-9.",
            _judge,
            tuple(Group(method, partial(_instance, method), 20) for method in SEARCHES),
        ),
    ),
    Plot(
        "κ = 1 + height of f / scale of f",
        "|x − x*| on smooth f, tol = 1e-9",
        {"√(εκ)": lambda k: np.sqrt(EPS * k)},
    ),
)
