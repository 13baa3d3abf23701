"""Holding the reference solvers to the suites, to much harder problems, and to problem files."""

from .replaying import replay

__all__ = ["replay"]
