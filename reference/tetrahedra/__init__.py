"""Whether two tetrahedra meet, decided by a linear program."""

from .intersect import TetrahedraResult, intersect_tetrahedra

__all__ = ["TetrahedraResult", "intersect_tetrahedra"]
