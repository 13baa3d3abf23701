"""The process in which a Python submission runs. backend.py is the grader's half."""

import dataclasses
import os
import random
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, NoReturn

import numpy as np

from ...isolation import Limits, wire
from ...isolation.channel import MOST_BYTES, Channel
from ..problem import Unusable
from . import removed_names
from .callbacks import Evaluations, Stopped
from .console import capture
from .evaluating import evaluate, replacing, scope_of
from .flatten import TooLarge, flatten_result, flatten_whole
from .importing import Importer
from .journal import Journal
from .load import load
from .request import Request


def warm_up() -> None:
    """Do once, in the server, what would otherwise cost every worker."""
    # BLAS maps a large buffer on first use, and gives up on the process if it cannot.
    square = np.eye(200)
    np.linalg.solve(square @ square, square)
    repr(np.random.default_rng(0).random(2))


def serve(channel: Channel, limits: Limits) -> None:
    Worker(channel, limits).run()


class Worker:
    load = staticmethod(load)

    def __init__(self, channel: Channel, limits: Limits) -> None:
        self._channel, self._limits, self._pid = channel, limits, os.getpid()
        self._lock = threading.RLock()
        self._journal = Journal(self._send)
        self._evaluations = Evaluations(channel)
        self._calls = 0

    def run(self) -> None:
        self._request = Request(**self._receive()[1])
        # Our own preparations are not charged to the submission's top level.
        with self._journal.doing("import"):
            room = int(self._limits.output_kb * 1024)
            self._flush = capture(lambda text: self._send("output", text), room)
            _settle_in()
            if sys.platform != "win32":
                signal.signal(signal.SIGUSR1, lambda _, frame: self._stop(frame))
            removed_names.restore(self._journal)
        self._importer = Importer(self._request, self._journal)
        try:
            offer = vars(self.load(self._request, self._importer, self._journal)).copy()
        except Unusable as unusable:
            self._reply(wire.pack("unusable", dataclasses.astuple(unusable.problem)))
            return
        self._namespace = offer.pop("namespace")
        with self._journal.doing("import"):
            message = _loaded(offer)
        self._reply(message)
        while True:
            self._reply(self._call(*self._receive()[1:]))

    def _result(self, source: str, values: dict[str, Any]) -> Any:
        raw, instance = evaluate(source, self._namespace, values)
        fields = self._request.fields
        # None is an answer to a task whose result the instance does not hold.
        if raw is None and (not fields or hasattr(instance, fields[0])):
            raw = instance
        return flatten_result(raw, fields) if fields else flatten_whole(raw)

    def _call(self, source: str, replaced: dict[str, str], values: dict[str, Any]) -> bytes:
        arrays = {name: a for name, a in values.items() if isinstance(a, np.ndarray)}
        before = {name: (a.shape, a.tobytes()) for name, a in arrays.items()}
        modules = [self._namespace, *self._importer.namespaces]
        try:
            scope = scope_of(self._namespace, values) if replaced else {}
            with replacing({own: eval(ours, scope) for own, ours in replaced.items()}, modules):
                result = self._result(source, values)
            changed = {n: a for n, a in arrays.items() if (a.shape, a.tobytes()) != before[n]}
            reply = wire.pack("returned", result, changed)
            if len(reply) > MOST_BYTES:
                raise TooLarge
        except TooLarge:
            return wire.pack("unreadable", "returned far more data than an answer holds")
        except BaseException as error:
            starved = isinstance(error, MemoryError)
            summary, lines, cause = self._journal.explain(error)
            if starved:
                summary = f"ran out of memory (the limit is {self._limits.memory_mb} MB)"
            return wire.pack(
                "raised", summary, lines, cause and dataclasses.astuple(cause), starved
            )
        finally:
            self._calls += 1
        return reply

    def _stand_in(self, callback: wire.Callback) -> Callable[..., Any]:
        call = self._calls

        def function(*given: Any, **named: Any) -> Any:
            if call != self._calls or os.getpid() != self._pid:
                raise RuntimeError("this function belongs to an earlier call or another process")
            with self._lock:
                try:
                    return self._evaluations.value(callback, given, named)
                except Stopped:
                    self._stop(sys._getframe())

        function.__name__ = function.__qualname__ = callback.name
        return function

    def _stop(self, frame: FrameType | None) -> NoReturn:
        """Say where the submission is, and exit: it could swallow an exception."""
        try:
            self._channel.send(wire.pack("stopped", self._journal.lines_at(frame)))
        finally:
            os._exit(1)

    def _receive(self) -> tuple[Any, ...]:
        return wire.unpack(self._channel.receive(), self._stand_in)

    def _send(self, *message: Any) -> None:
        if os.getpid() == self._pid:
            with self._lock:
                self._channel.send(wire.pack(*message))

    def _reply(self, message: bytes) -> None:
        if os.getpid() != self._pid:
            # A copy that the submission forked has come back here, and must not answer too.
            os._exit(0)
        with suppress(ValueError):
            self._flush()
        with self._lock:
            self._channel.send(message)


def _loaded(offer: dict[str, Any]) -> bytes:
    """In a very large file the globals take most room, and a call can be made without them."""
    if len(message := wire.pack("loaded", offer)) <= MOST_BYTES:
        return message
    for function in offer["functions"]:
        function.signature.globals = []
    return wire.pack("loaded", offer)


def _settle_in() -> None:
    sys.dont_write_bytecode = True
    sys.argv[:] = ["solver"]
    warnings.simplefilter("ignore")
    # A solver that draws random numbers must get the same marks every time.
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    np.random.bit_generator.randbits = random.Random(0).getrandbits  # type: ignore[attr-defined]
