"""A new worker: it confines itself, and then hands over to its guest.

The *guest* is a module that the grader names. Its `warm_up()` runs before confinement, and must
import all that it needs of optcheck. Its `serve(channel, limits)` runs afterwards. A worker without
a guest turns into a shell command.
"""

import gc
import importlib
import os
import sys
import traceback
from typing import Any, NoReturn

from . import wire
from .channel import Channel, Stream
from .confine import become, confine
from .limits import Limits
from .readable import readable


def warm_up(guest: str) -> None:
    """Do once, in the server, what would otherwise cost every worker."""
    if guest:
        importlib.import_module(guest).warm_up()
    if sys.platform == "linux":
        readable(())
    # A collection in a worker would otherwise touch, and so copy, every page of the server.
    gc.freeze()
    gc.enable()


def serve(stream: Stream, supervised: bool, guest: str) -> NoReturn:
    channel = Channel(stream)
    try:
        _, scratch, hidden, given, tools = _receive(channel)
        limits = Limits(**given)
        _settle_in(scratch)
        channel.send(wire.pack("confined", confine(scratch, hidden, limits, supervised, tools)))
        if guest:
            sys.modules[guest].serve(channel, limits)
        else:
            _, *command = _receive(channel)
            become(stream.descriptors(), limits, *command)
    except Exception:
        channel.send(wire.pack("failed", traceback.format_exc()))
    finally:
        os._exit(1)


def _receive(channel: Channel) -> tuple[Any, ...]:
    """With a maker of callbacks, `unpack` trusts the sender, and keeps odd bytes in a path."""
    return wire.unpack(channel.receive(), lambda callback: callback)


def _settle_in(scratch: str) -> None:
    """Leave behind the grader's terminal, its home and the rest of optcheck."""
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(null, descriptor)
    os.close(null)
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP"), scratch))
    os.environ["PATH"] = os.defpath
    sys.modules["optcheck"].__path__ = []
