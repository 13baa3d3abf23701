"""Seeded problems with planted answers."""

from . import classic, lasso, logistic, lp, qp, smooth, spd, tetrahedra, unimodal
from .draw import Draw

__all__ = [
    "Draw",
    "classic",
    "lasso",
    "logistic",
    "lp",
    "qp",
    "smooth",
    "spd",
    "tetrahedra",
    "unimodal",
]
