"""A teacher's file of tasks, problems and checks: running it, trying it out, and publishing it."""

from .loading import Extension, ExtensionError
from .vetting import read_extension

__all__ = ["Extension", "ExtensionError", "read_extension"]
