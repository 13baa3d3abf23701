"""Getting a worker that has put its guards on: the grader's half. worker.py is the other."""

import dataclasses
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from . import wire
from .guards import Protections, with_active
from .launch import scratch_space
from .limits import Limits
from .link import Link, Lost


def confine_link(
    link: Link, limits: Limits, scratch: Path, hidden: Sequence[Path], tools: Sequence[str] = ()
) -> Protections:
    """The worker has run nobody's code yet, so its account of the guards is true.

    `tools` are further paths that it may read.
    """
    secrets = [str(path) for path in hidden]
    link.post(wire.pack("confine", str(scratch), secrets, dataclasses.asdict(limits), list(tools)))
    try:
        while (message := link.receive()) == ("tick",):
            pass
    except Lost as lost:
        raise RuntimeError(f"a worker {lost} before it was given any submission") from None
    if message[0] != "confined":
        link.end()
        raise RuntimeError(f"a worker could not confine itself: {message[1]}")
    return with_active(message[1])


@cache
def protections() -> Protections:
    """The guards that work on this machine, found by confining a worker."""
    with scratch_space() as scratch:
        link = Link(Limits(), scratch)
        active = confine_link(link, Limits(), scratch, ())
        link.end()
    return active
