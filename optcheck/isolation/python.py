"""The back end for Python submissions: the grader's half. worker.py is the other."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from oracles.conventions.errors import BadReturn, Interrupted, SolverError, SolverHang

from ..loading.order import Order
from ..loading.problem import Problem, Unusable
from . import wire
from .guards import Protections, with_active
from .launch import scratch_folder
from .limits import Limits
from .link import Link, Lost, clean, clean_lines
from .record import Record
from .scratch import remove

_IMPORT_SECONDS = 15.0
_MOST_LOADS = 6
# The suite keeps every answer until it ends.
_MOST_RECEIVED = 256 * 2**20


class _Overtime(Exception):
    pass


@contextmanager
def scratch_space() -> Iterator[Path]:
    folder = scratch_folder()
    try:
        yield folder
    finally:
        remove(folder)


def confined_worker(
    limits: Limits, scratch: Path, hidden: Sequence[Path]
) -> tuple[Link, Protections]:
    link = Link(limits, scratch)
    return link, confine_link(link, limits, scratch, hidden)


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


class PythonBackend:
    def __init__(self, order: Order, limits: Limits, scratch: Path, hidden: Sequence[Path]) -> None:
        self.record = Record(order, limits, scratch)
        self._order, self._limits, self._scratch, self._hidden = order, limits, scratch, hidden
        self._link: Link | None = None
        self._earlier_seconds = 0.0
        self._earlier_bytes = 0
        self._statement = ""

    @property
    def seconds(self) -> float:
        return self._earlier_seconds + (self._link.clock.seconds() if self._link else 0.0)

    def stop(self) -> None:
        if self._link:
            self._link.end()
            self._earlier_bytes += self._link.received
            self._earlier_seconds, self._link = self.seconds, None

    def start(self) -> None:
        if self._link and self._link.alive:
            return
        for _ in range(_MOST_LOADS):
            self.stop()
            self._link, self.record.protections = confined_worker(
                self._limits, self._scratch, self._hidden
            )
            self._link.post(wire.pack("load", vars(self._order)))
            self._statement = ""
            try:
                self._await_solver(self._link)
                return
            except _Overtime:
                what, lines = "did not finish in time", self._link.interrupt()
            except Lost as lost:
                what, lines = str(lost), ()
            if not self._statement or self.seconds > self._limits.submission_seconds:
                break
            self._order = self.record.leave_out(self._order, self._statement, what)
        raise Unusable("import-error", f"While it was being loaded, the submission {what}.", lines)

    def _await_solver(self, link: Link) -> None:
        # Experiments at the top level get a short time in all. What the solver needs gets more.
        seconds = self._limits.case_seconds / (1 if self._order.lean else 3)
        match self._converse(link, seconds, 0.0, []):
            case "loaded", setup:
                self.record.setup = clean(setup, 20_000)
            case "unusable", problem:
                raise Unusable.of(self.record.problem(problem))
            case "failed", str(trace):
                raise Lost(f"broke the loader ({clean(trace.strip().rpartition(chr(10))[2])})")
            case _:
                raise Lost("interfered with the connection to the grader")

    def call(self, arguments: Sequence[Any], seconds: float, per_callback: float) -> Any:
        link, callbacks = self._link, list[Callable[..., Any]]()
        assert link is not None
        if self._earlier_bytes + link.received > _MOST_RECEIVED:
            raise Unusable("gave-up", f"The solver returned over {_MOST_RECEIVED >> 20} MB in all.")
        link.post(wire.pack("call", _sendable(list(arguments), callbacks)))
        try:
            reply = self._converse(link, seconds, per_callback, callbacks)
        except _Overtime:
            raise SolverHang(f"was stopped after {seconds:.3g} s", link.interrupt()) from None
        except Interrupted as stop:
            raise SolverHang(str(stop), link.interrupt(in_callback=True)) from None
        except Lost as lost:
            raise SolverError(str(lost)) from None
        match reply:
            case "returned", result, dict(changed):
                for index, argument in enumerate(arguments):
                    if index in changed and isinstance(argument, np.ndarray):
                        _write_back(argument, changed[index])
                return result
            case "unreadable", reason:
                raise BadReturn(clean(reason))
            case "raised", summary, lines, cause, spoiled:
                if spoiled is not False:
                    link.end()
                self._note_cause(cause)
                raise SolverError(self.record.text(summary), clean_lines(lines))
        link.end()
        raise SolverError("interfered with the connection to the grader")

    def _note_cause(self, cause: Any) -> None:
        if cause is not None:
            problem: Problem = self.record.problem(cause)
            if problem.kind == "missing-package":
                raise Unusable.of(problem)
            self.record.blocked_by = self.record.blocked_by or problem

    def _converse(
        self, link: Link, seconds: float, per_callback: float, callbacks: list[Callable[..., Any]]
    ) -> tuple[Any, ...]:
        """Serve the worker until it replies. Importing libraries has an allowance of its own."""
        left = {"work": seconds, "import": _IMPORT_SECONDS}
        account, read, extra = "work", link.clock.seconds(), 0.0
        while True:
            message = link.receive()
            match message:
                case "evaluate", int(number), tuple(given), dict(named) if (
                    0 <= number < len(callbacks)
                ):
                    extra = min(extra + per_callback, seconds)
                    link.post(_evaluated(callbacks[number], given, named))
                case ("tick",) | ("doing", str(), str()):
                    now = link.clock.seconds()
                    left[account], read = left[account] - (now - read), now
                    if left[account] + extra < 0:
                        raise _Overtime
                    if message[0] == "doing":
                        account = "import" if message[1] == "import" else "work"
                        self._statement = message[2][:1000]
                case _ if not self.record.take(message):
                    return message


def _evaluated(
    function: Callable[..., Any], given: tuple[Any, ...], named: dict[str, Any]
) -> bytes:
    try:
        value = function(*given, **named)
    except Exception as error:
        return wire.pack("raise", type(error).__name__, str(error)[:1000])
    return wire.pack_value(value)


def _sendable(value: Any, callbacks: list[Callable[..., Any]]) -> Any:
    """The value with a reference in place of each function."""
    if callable(value):
        callbacks.append(value)
        return wire.Callback(len(callbacks) - 1, getattr(value, "__name__", "function"))
    if isinstance(value, list | tuple):
        return type(value)(_sendable(item, callbacks) for item in value)
    if isinstance(value, dict):
        return {key: _sendable(item, callbacks) for key, item in value.items()}
    if isinstance(value, SimpleNamespace):
        return SimpleNamespace(**_sendable(vars(value), callbacks))
    return value


def _write_back(argument: Any, changed: Any) -> None:
    if not isinstance(changed, np.ndarray) or changed.dtype != argument.dtype:
        return
    if changed.shape != argument.shape:
        # Only an array that owns its memory can grow, and only by taking new memory.
        with suppress(ValueError):
            argument.resize(changed.shape, refcheck=False)
    if changed.size == argument.size and argument.flags.writeable:
        argument[...] = changed.reshape(argument.shape)
