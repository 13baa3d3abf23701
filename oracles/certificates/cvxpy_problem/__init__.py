"""A cvxpy problem, judged as it stands after `solve`."""

from .check import check_cvxpy

__all__ = ["check_cvxpy"]
