"""Compact solvers, to be read beside a textbook."""

from . import steps, stops
from .lasso.barrier import barrier_lasso
from .lasso.proximal import fista, proximal_gradient
from .linear_cg import conjugate_gradients
from .lp import interior_point, linprog, primal_dual
from .result import Iterate, Result, Status
from .scalar.bracket import bracket
from .scalar.brent import brent
from .scalar.dichotomy import dichotomy
from .scalar.fibonacci import fibonacci
from .scalar.golden_section import golden_section
from .scalar.parabolic import parabolic
from .smooth.bfgs import bfgs
from .smooth.gradient_descent import gradient_descent
from .smooth.lbfgs import lbfgs
from .smooth.line_searches import armijo, wolfe
from .smooth.newton import newton
from .smooth.nonlinear_cg import nonlinear_cg
from .smooth.quotients import central_gradient, central_hessian, forward_gradient, forward_hessian
from .smooth.steepest_descent import steepest_descent
from .tetrahedra import intersect_tetrahedra

__all__ = [
    "Iterate",
    "Result",
    "Status",
    "armijo",
    "barrier_lasso",
    "bfgs",
    "bracket",
    "brent",
    "central_gradient",
    "central_hessian",
    "conjugate_gradients",
    "dichotomy",
    "fibonacci",
    "fista",
    "forward_gradient",
    "forward_hessian",
    "golden_section",
    "gradient_descent",
    "interior_point",
    "intersect_tetrahedra",
    "lbfgs",
    "linprog",
    "newton",
    "nonlinear_cg",
    "parabolic",
    "primal_dual",
    "proximal_gradient",
    "steepest_descent",
    "steps",
    "stops",
    "wolfe",
]
