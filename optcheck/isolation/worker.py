"""The process in which a Python submission runs. python.py is the grader's half."""

import builtins
import dataclasses
import os
import random
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, NoReturn

import numpy as np

from ..loading import legacy
from ..loading.journal import Journal
from ..loading.load import load_solver
from ..loading.order import Order
from ..loading.problem import Unusable
from . import wire
from .channel import MOST_BYTES, Channel, Stream
from .confine import become, confine
from .console import capture
from .flatten import Flattener, TooLarge, flatten_result
from .limits import Limits
from .readable import readable


def warm_up() -> None:
    """Do once, in the server, what would otherwise cost every worker."""
    import scipy.linalg
    import scipy.optimize
    import scipy.sparse.linalg

    # Each BLAS maps a large buffer on first use, and gives up on the process if it cannot.
    square = np.eye(200)
    scipy.linalg.solve(square @ square + 1, np.linalg.solve(square, square))
    repr(np.random.default_rng(0).random(2))
    if sys.platform == "linux":
        readable(())


def serve(stream: Stream, supervised: bool) -> NoReturn:
    channel = Channel(stream)
    try:
        _Worker(channel).run(stream, supervised)
    except Exception:
        channel.send(wire.pack("failed", traceback.format_exc()))
    finally:
        os._exit(1)


class _Worker:
    def __init__(self, channel: Channel) -> None:
        self._channel, self._pid = channel, os.getpid()
        self._lock = threading.RLock()
        self._journal = Journal(self._send)
        self._calls = 0

    def run(self, stream: Stream, supervised: bool) -> None:
        _, scratch, hidden, given, tools = self._receive()
        limits = Limits(**given)
        self._flush = capture(lambda text: self._send("output", text), int(limits.output_kb * 1024))
        _settle_in(scratch)
        self._send("confined", confine(scratch, hidden, limits, supervised, tools))
        kind, *details = self._receive()
        if kind == "become":
            become(stream.descriptors(), limits, *details)
        if sys.platform != "win32":
            signal.signal(signal.SIGUSR1, lambda _, frame: self._stop(frame))
        order = Order(**details[0])
        legacy.restore(self._journal)
        try:
            solver, setup = load_solver(order, self._journal)
        except Unusable as unusable:
            self._reply(wire.pack("unusable", dataclasses.astuple(unusable.problem)))
            return
        self._reply(wire.pack("loaded", setup))
        while True:
            self._reply(self._call(solver, self._receive()[1], order, limits))

    def _call(
        self, solver: Callable[..., Any], arguments: list[Any], order: Order, limits: Limits
    ) -> bytes:
        arrays = {i: a for i, a in enumerate(arguments) if isinstance(a, np.ndarray)}
        before = {i: (a.shape, a.tobytes()) for i, a in arrays.items()}
        try:
            result = flatten_result(solver(*arguments), order.fields)
            changed = {i: a for i, a in arrays.items() if (a.shape, a.tobytes()) != before[i]}
            reply = wire.pack("returned", result, changed)
            if len(reply) > MOST_BYTES:
                raise TooLarge
        except TooLarge:
            return wire.pack("unreadable", "returned far more data than an answer holds")
        except BaseException as error:
            starved = isinstance(error, MemoryError)
            summary, lines, cause = self._journal.explain(error)
            if starved:
                summary = f"ran out of memory (the limit is {limits.memory_mb} MB)"
            return wire.pack(
                "raised", summary, lines, cause and dataclasses.astuple(cause), starved
            )
        finally:
            self._calls += 1
        return reply

    def _stand_in(self, callback: wire.Callback) -> Callable[..., Any]:
        call, number, channel = self._calls, callback.number, self._channel

        def function(*given: Any, **named: Any) -> Any:
            if call != self._calls or os.getpid() != self._pid:
                raise RuntimeError("this function belongs to an earlier call or another process")
            request = (
                wire.pack_evaluate(number, given[0]) if len(given) == 1 and not named else None
            )
            request = request or wire.pack("evaluate", number, *Flattener()((given, named)))
            if len(request) > MOST_BYTES:
                raise ValueError("the function was given far too many numbers")
            with self._lock:
                channel.send(request)
                reply = wire.unpack(channel.receive())
            if reply[0] == "value":
                return reply[1]
            if reply[0] == "stop":
                self._stop(sys._getframe())
            raise _exception(*reply[1:])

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


def _settle_in(scratch: str) -> None:
    os.environ.update(dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP"), scratch))
    os.environ["PATH"] = os.defpath
    sys.modules["optcheck"].__path__ = []
    sys.dont_write_bytecode = True
    sys.argv[:] = ["solver"]
    warnings.simplefilter("ignore")
    # A solver that draws random numbers must get the same marks every time.
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    np.random.bit_generator.randbits = random.Random(0).getrandbits  # type: ignore[attr-defined]


def _exception(name: str, message: str) -> Exception:
    kind = getattr(builtins, name, None)
    if not (isinstance(kind, type) and issubclass(kind, Exception)):
        kind = type(name, (Exception,), {})
    return kind(message)
