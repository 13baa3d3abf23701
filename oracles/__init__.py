"""Judges for any solver: certificates, cross-checks, generated problems and suites."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .verdict import Measure, Outcome, Verdict

if TYPE_CHECKING:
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

# All else is loaded on first use: judging an answer needs no hypothesis, and a suite needs few of
# the certificates.
_SUBMODULES = ("exact", "generators", "peers", "strategies", "suites")
_CERTIFICATES = {
    "check_cvxpy": "cvxpy_problem",
    "check_gradient": "derivatives",
    "check_hessian": "derivatives",
    "check_intersection": "tetrahedra",
    "check_inverse_hessian": "inverse_hessian",
    "check_lasso": "lasso",
    "check_linear_system": "linear_system",
    "check_minimum": "minimum",
    "check_qp": "qp",
    "check_scalar_minimum": "scalar",
    "check_separating_plane": "tetrahedra",
    "check_sklearn": "sklearn_model",
}
"""The module of each check that is not about linear programs."""


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f".{name}", __name__)
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module(f".certificates.{_CERTIFICATES.get(name, 'lp')}", __name__)
    return globals().setdefault(name, getattr(module, name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
