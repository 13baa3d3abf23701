"""Running code in a confined process, the worker. Nothing here knows what that code is."""

from .confined import protections
from .guards import Protections
from .limits import Limits

__all__ = ["Limits", "Protections", "protections"]
