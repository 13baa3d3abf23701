"""What the notebook asks of the judge, and the files through which the two talk."""

from dataclasses import dataclass

REQUEST, REPLY = "request.json", "reply.json"
WORK = "notebook"
"""The folder of which the worker gets a copy: the parcel, and the files that the solver needs."""
PARCEL = "solver.optcheck-pickle"
MODULE = "__module__"
"""The name under which a whole module is packed, when it is given in place of a function."""


@dataclass(frozen=True)
class CheckRequest:
    title: str
    """What the user calls the solver."""
    setup: dict[str, str]
    """For each name under which something is packed, the source with which a snippet gets it."""
    task: str | None
    own_terms: bool
    call: str | None
    seed: int
    only: list[str]
    seconds: float
    is_class: bool
    advice: str
    """What to try if the solver cannot be called."""
    extension: str | None = None
    """The whole path of a teacher's file."""
