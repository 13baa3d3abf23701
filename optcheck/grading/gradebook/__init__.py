"""The teacher's own Moodle worksheet or Canvas gradebook: the roster in, the grades out."""

from .filling import enrol, fill
from .reading import Gradebook, read_gradebook

__all__ = ["Gradebook", "enrol", "fill", "read_gradebook"]
