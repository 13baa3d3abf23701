"""Brent's method: parabolic steps where they work, and golden-section steps where they do not."""

import math
from dataclasses import replace

from ...conventions.problems import Line
from ...generators.draw import Draw
from ...generators.unimodal import ROUGH_KINDS, SMOOTH_KINDS
from ..families import parabolas, scalar
from ..families.sections import GOLDEN
from ..model import Aspect, Pool, Property


def _smooth(draw: Draw) -> Line:
    return parabolas.central(draw, draw.choice(SMOOTH_KINDS[1:]))


def _rough(draw: Draw) -> Line:
    return replace(scalar.drawn(draw, ROUGH_KINDS), tol=1e-5)


TASK = scalar.task(
    "brent",
    (
        parabolas.FINDS_VERTEX,
        Property(
            "superlinear",
            Aspect.METHOD,
            "On a smooth function it closes in much faster than golden section.",
            parabolas.reaches(
                18, 2e-5, "Parabolic steps may be refused too often, or fitted to the wrong points."
            ),
            Pool("smooth", (scalar.fixed("exponential", 0, 3, 1.3, 1e-5),), _smooth, 8),
        ),
        Property(
            "safeguard",
            Aspect.METHOD,
            "Where parabolas mislead, it needs at most four times the points of golden section.",
            scalar.within_budget(
                lambda span: 4 * (math.log(span, GOLDEN) + 2),
                "A parabolic step may be taken even when it is not under half the step before "
                "last, where Brent falls back on golden section.",
            ),
            Pool("misleading", (scalar.fixed("lopsided", 0, 1, 0.3, 1e-5),), _rough, 12),
        ),
    ),
)
