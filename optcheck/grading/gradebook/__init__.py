"""The teacher's own Moodle worksheet or Canvas gradebook: the roster in, the grades out."""

from .enrolling import enrol
from .filling import Filled, fill
from .model import Gradebook
from .reading import read_gradebook
from .roster import Roster, manual_of

__all__ = ["Filled", "Gradebook", "Roster", "enrol", "fill", "manual_of", "read_gradebook"]
