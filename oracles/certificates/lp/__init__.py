"""Linear programs: optima, Farkas vectors and rays, in standard form and in scipy's."""

from .general import check_linprog, check_linprog_farkas, check_linprog_ray
from .standard import check_farkas, check_lp, check_ray, check_strong_duality

__all__ = [
    "check_farkas",
    "check_linprog",
    "check_linprog_farkas",
    "check_linprog_ray",
    "check_lp",
    "check_ray",
    "check_strong_duality",
]
