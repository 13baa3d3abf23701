"""Linear programming by interior-point methods."""

from .general_form import linprog
from .primal_dual import primal_dual
from .result import LinprogResult, LPResult, Multipliers
from .standard_form import interior_point

__all__ = ["LPResult", "LinprogResult", "Multipliers", "interior_point", "linprog", "primal_dual"]
