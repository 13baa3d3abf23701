"""Messages over a socket, each behind its length."""

import socket
import struct

MOST_BYTES = 4 * 2**20
_LENGTH = struct.Struct("<I")


class Channel:
    """If the socket has a timeout, an operation that it cuts short can be taken up again."""

    def __init__(self, connection: socket.socket) -> None:
        self.socket = connection
        self._received = self._unsent = b""

    def send(self, message: bytes) -> None:
        self.socket.sendall(_LENGTH.pack(len(message)) + message)

    def post(self, message: bytes) -> None:
        """Send a message as part of the next `receive`, so that one timeout covers both."""
        self._unsent += _LENGTH.pack(len(message)) + message

    def receive(self) -> bytes:
        """The next message; EOFError if the other end is gone, ValueError if it is too long."""
        while self._unsent:
            self._unsent = self._unsent[self.socket.send(self._unsent) :]
        while True:
            data = self._received
            if len(data) >= _LENGTH.size:
                end = _LENGTH.size + _LENGTH.unpack_from(data)[0]
                if end > _LENGTH.size + MOST_BYTES:
                    raise ValueError("the message is too long")
                if len(data) >= end:
                    self._received = data[end:]
                    return data[_LENGTH.size : end]
            chunk = self.socket.recv(65536)
            if not chunk:
                raise EOFError
            self._received += chunk
