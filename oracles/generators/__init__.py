"""Seeded problems with planted answers."""

from . import lasso, lp, smooth, spd, tetrahedra, unimodal
from .draw import Draw

__all__ = ["Draw", "lasso", "lp", "smooth", "spd", "tetrahedra", "unimodal"]
