"""Running code in a confined process, the worker. Nothing here knows what that code is."""

from .guards import Protections
from .handshake import protections
from .limits import Limits

__all__ = ["Limits", "Protections", "protections"]
