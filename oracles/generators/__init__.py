"""Seeded problems with planted answers."""

from . import lasso, lp, qp, smooth, spd, tetrahedra, unimodal
from .draw import Draw

__all__ = ["Draw", "lasso", "lp", "qp", "smooth", "spd", "tetrahedra", "unimodal"]
