"""One solver made of a student's functions, for the tasks of the course template.

This runs beside the student's code, so it imports nothing from `oracles`.
"""

from .solver import TemplateSolver, from_namespaces

__all__ = ["TemplateSolver", "from_namespaces"]
