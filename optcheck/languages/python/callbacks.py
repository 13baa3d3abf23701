"""What a solver gets in place of f: a function that asks the grader, once for each point.

The worker never holds a formula, which would give the answer away. It keeps only the values that
the solver has been told already. The grader still hears of every evaluation, in its proper order,
but does not have to be waited for.
"""

import builtins
from collections import defaultdict
from typing import Any

from ...isolation import wire
from ...isolation.channel import MOST_BYTES, Channel
from .flatten import Flattener

# After so many values from memory the grader is asked anyway, so that it can end an endless loop.
_MOST_UNANSWERED = 100
# What is remembered counts against the submission's memory. Each entry has Python's overhead too.
_MOST_BYTES_KEPT, _BYTES_OF_AN_ENTRY = 16 * 2**20, 150


class Stopped(BaseException):
    """The grader has heard enough."""


class Evaluations:
    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._replies: dict[int, dict[bytes, bytes]] = defaultdict(dict)
        self._kept = 0
        self._from_memory = _MOST_UNANSWERED

    def value(self, callback: wire.Callback, given: tuple[Any, ...], named: dict[str, Any]) -> Any:
        """Raises what the grader's function raised, or Stopped."""
        request = _request(callback.number, given, named)
        if self._from_memory and (known := self._replies[callback.identity].get(request)):
            self._from_memory -= 1
            self._channel.post(wire.repeated(request))
            return wire.unpack(known)[1]
        self._channel.send(request)
        reply = wire.unpack(data := self._channel.receive())
        # Once the grader has refused a value, it is to decide on the next one too.
        self._from_memory = _MOST_UNANSWERED if reply[0] == "value" else 0
        if reply[0] != "value":
            raise Stopped if reply[0] == "stop" else _exception(*reply[1:])
        if callback.identity:
            self._keep(callback.identity, request, data)
        return reply[1]

    def _keep(self, identity: int, request: bytes, reply: bytes) -> None:
        self._replies[identity][request] = reply
        self._kept += len(request) + len(reply) + _BYTES_OF_AN_ENTRY
        if self._kept > _MOST_BYTES_KEPT:
            self._replies.clear()
            self._kept = 0


def _request(number: int, given: tuple[Any, ...], named: dict[str, Any]) -> bytes:
    request = None if named else wire.pack_evaluate(number, given)
    request = request or wire.pack("evaluate", number, *Flattener()((given, named)))
    if len(request) >= MOST_BYTES:
        raise ValueError("the function was given far too many numbers")
    return request


def _exception(name: str, message: str) -> Exception:
    kind = getattr(builtins, name, None)
    if not (isinstance(kind, type) and issubclass(kind, Exception)):
        kind = type(name, (Exception,), {})
    return kind(message)
