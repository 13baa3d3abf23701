"""Rational arithmetic, for questions that rounding would otherwise decide.

Every float is a fraction, and is taken here to mean exactly that fraction.
"""

from .lasso import lasso_gap
from .simplex import ExactSolution, solve_lp
from .tetrahedra import tetrahedra_meet

__all__ = ["ExactSolution", "lasso_gap", "solve_lp", "tetrahedra_meet"]
