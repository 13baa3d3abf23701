"""Second opinions from scipy and cvxpy. Each function returns one `Opinion` from each.

A peer's own answer must pass the certificate before it counts, and only what is unique is
compared: optimal values, statuses, and whether there is a common point.
"""

from .lasso import cross_check_lasso
from .linear_system import cross_check_linear_system
from .lp import cross_check_linprog, cross_check_lp, cross_check_qp
from .opinion import Agreement, Opinion
from .smooth import cross_check_minimum, cross_check_scalar_minimum
from .tetrahedra import cross_check_intersection

__all__ = [
    "Agreement",
    "Opinion",
    "cross_check_intersection",
    "cross_check_lasso",
    "cross_check_linear_system",
    "cross_check_linprog",
    "cross_check_lp",
    "cross_check_minimum",
    "cross_check_qp",
    "cross_check_scalar_minimum",
]
