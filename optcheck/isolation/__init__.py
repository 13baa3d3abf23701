"""Running a submission in a confined process."""

from .guards import Protections, protections
from .limits import Limits

__all__ = ["Limits", "Protections", "protections"]
