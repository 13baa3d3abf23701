"""The teacher's own Moodle worksheet or Canvas gradebook: the roster in, the grades out."""

from .filling import enrol, fill
from .reading import Gradebook, read_gradebook
from .roster import Roster, manual_of

__all__ = ["Gradebook", "Roster", "enrol", "fill", "manual_of", "read_gradebook"]
