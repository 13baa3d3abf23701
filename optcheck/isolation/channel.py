"""Messages between two processes, each behind its length."""

import os
import select
import socket
import struct
import time
from typing import Protocol

MOST_BYTES = 4 * 2**20
NUMBER = struct.Struct("q")
"""What the grader and the fork server tell each other: a limit, a pid or an exit code."""
_LENGTH = struct.Struct("<I")
_CHUNK = 65536


class Stream(Protocol):
    """Moves some bytes, or raises TimeoutError. Without a timeout it waits for ever."""

    def read(self, timeout: float | None) -> bytes: ...
    def write(self, data: bytes, timeout: float | None) -> int: ...
    def close(self) -> None: ...
    def descriptors(self) -> tuple[int, int]: ...


class Pipes:
    """Half the cost of a socket, which wakes its writer again whenever it is read."""

    def __init__(self, incoming: int, outgoing: int, *, with_timeouts: bool) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._readable, self._writable = select.poll(), select.poll()
        self._readable.register(incoming, select.POLLIN)
        self._writable.register(outgoing, select.POLLOUT)
        os.set_blocking(outgoing, not with_timeouts)

    def read(self, timeout: float | None) -> bytes:
        if timeout is not None and not self._readable.poll(1000 * timeout):
            raise TimeoutError
        return os.read(self._incoming, _CHUNK)

    def write(self, data: bytes, timeout: float | None) -> int:
        try:
            return os.write(self._outgoing, data)
        except BlockingIOError:
            if not self._writable.poll(timeout and 1000 * timeout):
                raise TimeoutError from None
            return 0

    def close(self) -> None:
        os.close(self._incoming)
        os.close(self._outgoing)

    def descriptors(self) -> tuple[int, int]:
        return self._incoming, self._outgoing


class Socket:
    """For any system: on Windows only a socket can be read with a timeout."""

    def __init__(self, connection: socket.socket) -> None:
        self._socket = connection

    def read(self, timeout: float | None) -> bytes:
        self._socket.settimeout(timeout if timeout is None else max(timeout, 1e-4))
        return self._socket.recv(_CHUNK)

    def write(self, data: bytes, timeout: float | None) -> int:
        self._socket.settimeout(timeout if timeout is None else max(timeout, 1e-4))
        return self._socket.send(data)

    def close(self) -> None:
        self._socket.close()

    def descriptors(self) -> tuple[int, int]:
        return self._socket.fileno(), self._socket.fileno()


class Channel:
    """An operation that a timeout cuts short can be taken up again."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._received = self._unsent = b""

    def send(self, message: bytes) -> None:
        data, self._unsent = self._unsent + _LENGTH.pack(len(message)) + message, b""
        while data:
            data = data[self._stream.write(data, None) :]

    def post(self, message: bytes) -> None:
        """Send a message with the next `send`, or under the timeout of the next `receive`."""
        self._unsent += _LENGTH.pack(len(message)) + message

    def receive(self, timeout: float | None = None) -> bytes:
        """The next message; EOFError if the other end is gone, ValueError if it is too long."""
        deadline = None if timeout is None else time.monotonic() + timeout
        while self._unsent:
            self._unsent = self._unsent[self._stream.write(self._unsent, timeout) :]
            timeout = _left(deadline) if self._unsent else timeout
        while True:
            data = self._received
            if len(data) >= _LENGTH.size:
                end = _LENGTH.size + _LENGTH.unpack_from(data)[0]
                if end > _LENGTH.size + MOST_BYTES:
                    raise ValueError("the message is too long")
                if len(data) >= end:
                    self._received = data[end:]
                    return data[_LENGTH.size : end]
            chunk = self._stream.read(_left(deadline) if data else timeout)
            if not chunk:
                raise EOFError
            self._received += chunk


def _left(deadline: float | None) -> float | None:
    """A peer that trickles bytes gets no more time for it."""
    return None if deadline is None else max(0.0, deadline - time.monotonic())
