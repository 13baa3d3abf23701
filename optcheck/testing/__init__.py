"""Running a task's suite from pytest, as one test for each property.

from optcheck.testing import suite
from my_solver import conjugate_gradients

test_cg = suite("conjugate-gradients", conjugate_gradients)
"""

from ._suite import suite

__all__ = ["suite"]
