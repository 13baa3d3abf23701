"""The back end for Python submissions: the grader's half. worker.py is the other."""

from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from types import SimpleNamespace
from typing import Any

import numpy as np

from oracles.conventions.errors import BadReturn, Interrupted, SolverError, SolverHang
from oracles.conventions.model import Call
from oracles.conventions.repeatable import repeatable

from ...isolation import Limits, wire
from ...isolation.handshake import confine_link
from ...isolation.link import Link, Lost, clean, clean_lines
from ..allowance import Account, Allowance, OutOfTime, Overtime
from ..backend import WORN_SECONDS
from ..copying import Copy
from ..file_names import is_python
from ..problem import Problem, Unusable
from ..transcript import Transcript
from .loaded_functions import Found, read_found
from .request import Request, mentions_scipy

_IMPORT_SECONDS = 15.0
_MOST_LOADS = 6
# The suite keeps every answer until it ends.
_MOST_RECEIVED = 256 * 2**20


def uses_scipy(copy: Copy, adapter: str | None = None) -> bool:
    """No code may have run in the copy yet, for it could have left links there."""
    files = ((copy.folder / name).read_bytes() for name in copy.copied if is_python(name))
    return mentions_scipy(chain([(adapter or "").encode(errors="replace")], files))


class PythonBackend:
    pace = 1.0
    found: Found
    """What was loaded, once `start` has succeeded."""

    def __init__(self, request: Request, copy: Copy, limits: Limits) -> None:
        self.transcript = Transcript(copy, limits)
        self._request, self._copy, self._limits = request, copy, limits
        self._link: Link | None = None
        self._earlier_seconds = 0.0
        self._earlier_bytes = 0
        self._statement = ""
        self._identities: dict[Hashable, int] = {}

    @property
    def guest(self) -> str:
        """The module that loads the code and calls it, in the confined process."""
        return f"{__package__}.{'worker_with_scipy' if self._request.uses_scipy else 'worker'}"

    @property
    def seconds(self) -> float:
        return self._earlier_seconds + (self._link.clock.seconds() if self._link else 0.0)

    def close(self) -> None:
        if self._link:
            self._link.end()
            self._earlier_bytes += self._link.received
            self._earlier_seconds, self._link = self.seconds, None

    def renew(self) -> None:
        if self._link and self._link.clock.seconds() > WORN_SECONDS:
            self.close()
        self._earlier_bytes = -self._link.received if self._link else 0

    def start(self, call: Call | None = None) -> None:
        if self._link and self._link.alive:
            return
        deadline = self.seconds + self._limits.submission_seconds
        for _ in range(_MOST_LOADS):
            self.close()
            self._link = Link(self._limits, self._copy.scratch, self.guest)
            self.transcript.protections = confine_link(
                self._link, self._limits, self._copy.scratch, self._copy.hidden
            )
            self._link.post(wire.pack("load", vars(self._request)))
            self._statement = ""
            try:
                self._await_solver(self._link)
                return
            except OutOfTime:
                what, lines = "did not finish in time", self._link.interrupt()
            except Lost as lost:
                what, lines = str(lost), ()
            if not self._statement or self.seconds > deadline:
                break
            self._leave_out(self._statement, what)
        raise Unusable("import-error", f"While it was being loaded, the submission {what}.", lines)

    def _leave_out(self, statement: str, what: str) -> None:
        """Ask for less in the next attempt at loading, after a statement has ended this one."""
        if self._request.lean:
            note = f"{statement} was skipped, because it {what}."
            self._request = replace(self._request, skip=(*self._request.skip, statement))
        else:
            note = (
                f"The code at the top level {what}, so only the statements that the solver needs "
                'were run. Experiments belong under if __name__ == "__main__":'
            )
            self._request = replace(self._request, lean=True)
        self.transcript.take(("note", note))

    def _await_solver(self, link: Link) -> None:
        # Experiments at the top level get a short time in all. What the solver needs gets more.
        seconds = self._limits.case_seconds / (1 if self._request.lean else 3)
        match self._converse(link, Allowance(seconds), []):
            case "loaded", offer:
                self.found = self._checked(offer)
            case "unusable", problem:
                raise Unusable.of(self.transcript.problem(problem))
            case "failed", str(trace):
                raise Lost(f"broke the loader ({clean(trace.strip().rpartition(chr(10))[2])})")
            case _:
                raise Lost("interfered with the connection to the grader")

    def _checked(self, offer: Any) -> Found:
        with suppress(ValueError):
            found, names = read_found(offer), self._request.names
            if len(names) != 1 or [function.role for function in found.functions] == names:
                return found
        raise Lost("interfered with the connection to the grader")

    def call(self, call: Call, values: Mapping[str, Any], allowance: Allowance) -> Any:
        link, callbacks = self._link, list[Callable[..., Any]]()
        assert link is not None
        if self._earlier_bytes + link.received > _MOST_RECEIVED:
            raise Unusable("gave-up", f"The solver returned over {_MOST_RECEIVED >> 20} MB in all.")
        sent = self._sendable(dict(values), callbacks)
        link.post(wire.pack("call", call.source, dict(call.replaced), sent))
        try:
            with link.taking_turns():
                reply = self._converse(link, allowance, callbacks)
        except OutOfTime as late:
            raise Overtime(f"was stopped after {late.seconds:.3g} s", link.interrupt()) from None
        except Interrupted as stop:
            raise SolverHang(str(stop), link.interrupt(in_callback=True)) from None
        except Lost as lost:
            raise SolverError(str(lost)) from None
        match reply:
            case "returned", result, dict(changed):
                for name, argument in values.items():
                    if name in changed and isinstance(argument, np.ndarray):
                        _write_back(argument, changed[name])
                return result
            case "unreadable", reason:
                raise BadReturn(clean(reason))
            case "raised", summary, lines, cause, spoiled:
                if spoiled is not False:
                    link.end()
                self._note_cause(cause)
                raise SolverError(self.transcript.text(summary), clean_lines(lines))
        link.end()
        raise SolverError("interfered with the connection to the grader")

    def _sendable(self, value: Any, callbacks: list[Callable[..., Any]]) -> Any:
        """The value with a reference in place of each function."""
        if callable(value):
            callbacks.append(value)
            name, number = getattr(value, "__name__", "function"), len(callbacks) - 1
            if not (function := repeatable(value)):
                return wire.Callback(number, name)
            # The worker learns only whether it has met this function before.
            identity = self._identities.setdefault(function.identity, len(self._identities) + 1)
            return wire.Callback(number, name, identity)
        if isinstance(value, list | tuple):
            return type(value)(self._sendable(item, callbacks) for item in value)
        if isinstance(value, dict):
            return {key: self._sendable(item, callbacks) for key, item in value.items()}
        if isinstance(value, SimpleNamespace):
            return SimpleNamespace(**self._sendable(vars(value), callbacks))
        return value

    def _note_cause(self, cause: Any) -> None:
        if cause is not None:
            problem: Problem = self.transcript.problem(cause)
            if problem.kind == "missing-package":
                raise Unusable.of(problem)
            self.transcript.blocked_by = self.transcript.blocked_by or problem

    def _converse(
        self, link: Link, allowance: Allowance, callbacks: list[Callable[..., Any]]
    ) -> tuple[Any, ...]:
        """Serve the worker until it replies. Importing libraries has an allowance of its own."""
        work, imports = Account(allowance), Account(Allowance(_IMPORT_SECONDS))
        account, read = work, link.clock.seconds()
        while True:
            message = link.receive()
            match message:
                case "evaluate", int(number), tuple(given), dict(named) if (
                    0 <= number < len(callbacks)
                ):
                    work.callbacks += 1
                    link.post(_evaluated(callbacks[number], given, named))
                case "repeated", int(number), tuple(given), dict(named) if 0 <= number < len(
                    callbacks
                ) and (function := repeatable(callbacks[number])):
                    work.callbacks += 1
                    # What it raises now, it raises again at the next evaluation that is waited for.
                    with suppress(Exception):
                        function.note(*given, **named)
                case ("tick",) | ("doing", str(), str()):
                    before, read = read, link.clock.seconds()
                    account.charge(read - before)
                    if message[0] == "doing":
                        account = imports if message[1] == "import" else work
                        self._statement = message[2][:1000]
                case _ if not self.transcript.take(message):
                    return message


def _evaluated(
    function: Callable[..., Any], given: tuple[Any, ...], named: dict[str, Any]
) -> bytes:
    try:
        value = function(*given, **named)
    except Exception as error:
        return wire.pack("raise", type(error).__name__, str(error)[:1000])
    return wire.pack_value(value)


def _write_back(argument: Any, changed: Any) -> None:
    if not isinstance(changed, np.ndarray) or changed.dtype != argument.dtype:
        return
    if changed.shape != argument.shape:
        # Only an array that owns its memory can grow, and only by taking new memory.
        with suppress(ValueError):
            argument.resize(changed.shape, refcheck=False)
    if changed.size == argument.size and argument.flags.writeable:
        argument[...] = changed.reshape(argument.shape)
