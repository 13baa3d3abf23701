"""What the teacher asks for, and what it is worth."""

from .load import load_assignment
from .model import INTERFACE, AssignedTask, Assignment

__all__ = ["INTERFACE", "AssignedTask", "Assignment", "load_assignment"]
