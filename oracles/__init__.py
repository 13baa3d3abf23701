"""Judges for any solver: certificates, cross-checks, generated problems and suites."""

from importlib import import_module
from types import ModuleType

from .certificates.cvxpy_problem import check_cvxpy
from .certificates.derivatives import check_gradient, check_hessian
from .certificates.inverse_hessian import check_inverse_hessian
from .certificates.lasso import check_lasso
from .certificates.linear_system import check_linear_system
from .certificates.lp import (
    check_farkas,
    check_linprog,
    check_linprog_farkas,
    check_linprog_ray,
    check_lp,
    check_ray,
    check_strong_duality,
)
from .certificates.minimum import check_minimum
from .certificates.qp import check_qp
from .certificates.scalar import check_scalar_minimum
from .certificates.sklearn_model import check_sklearn
from .certificates.tetrahedra import check_intersection, check_separating_plane
from .verdict import Measure, Outcome, Verdict

__all__ = [
    "Measure",
    "Outcome",
    "Verdict",
    "check_cvxpy",
    "check_farkas",
    "check_gradient",
    "check_hessian",
    "check_intersection",
    "check_inverse_hessian",
    "check_lasso",
    "check_linear_system",
    "check_linprog",
    "check_linprog_farkas",
    "check_linprog_ray",
    "check_lp",
    "check_minimum",
    "check_qp",
    "check_ray",
    "check_scalar_minimum",
    "check_separating_plane",
    "check_sklearn",
    "check_strong_duality",
]

# Loaded on first use, so that judging an answer does not wait for hypothesis.
_SUBMODULES = ("exact", "generators", "peers", "strategies", "suites")


def __getattr__(name: str) -> ModuleType:
    if name in _SUBMODULES:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
