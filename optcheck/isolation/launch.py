"""Starting workers: forked from a warm server on Linux, and afresh elsewhere."""

import atexit
import errno
import os
import shutil
import signal
import site
import socket
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import psutil

from .channel import NUMBER, Pipes, Socket, Stream
from .scratch import remove

# macOS has fork, but its own linear algebra does not survive one.
FORK = sys.platform == "linux"
_LEAST_ROOM = 2**20
"""With less on the disk, a solver could fail for want of room, and be blamed for it."""
_NEEDED_TO_START = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "SYSTEMROOT", "OPENBLAS_CORETYPE")
_ONE_THREAD = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@dataclass(frozen=True)
class Process:
    pid: int
    stream: Stream
    end: Callable[[], int | None]
    """Kill it with all that it started. Returns its exit code, negative for a signal, if known."""


class _Server:
    """The process that forks the workers of one guest. It is started when it is first needed."""

    def __init__(self, guest: str, folder: Path) -> None:
        self._guest, self._folder = guest, folder
        self.control: socket.socket | None = None
        self.process: subprocess.Popen[bytes] | None = None

    def fork(self, processes: int) -> Process:
        for _ in range(2):
            with _lock:
                control = self._control()
            (incoming, replies), (orders, outgoing) = os.pipe(), os.pipe()
            ours = Pipes(incoming, outgoing, with_timeouts=True)
            leash, held = socket.socketpair()
            with held, suppress(OSError):
                request = NUMBER.pack(int(processes))
                socket.send_fds(control, [request], [orders, replies, held.fileno()])
            os.close(orders)
            os.close(replies)
            if (pid := _read_number(leash)) is not None:
                return Process(pid, ours, partial(_release, pid, leash))
            ours.close()
            leash.close()
            assert self.process is not None
            self.process.terminate()
            self.process.wait()
        raise RuntimeError(f"cannot start a worker with {sys.executable}; see the error above")

    def _control(self) -> socket.socket:
        if self.control is None or self.process is None or self.process.poll() is not None:
            if self.control:
                self.control.close()
            self.control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
            self.process = _python("server", self._guest, theirs, self._folder)
        return self.control

    def close(self) -> None:
        if self.control and self.process:
            self.control.close()
            self.process.wait()


class _Launcher:
    """What one grader process owns: a folder for scratch copies, and its servers."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="optcheck-")).resolve()
        self.servers: dict[str, _Server] = {}

    def server(self, guest: str) -> _Server:
        return self.servers.setdefault(guest, _Server(guest, self.folder))

    def close(self) -> None:
        for server in self.servers.values():
            server.close()
        remove(self.folder)


_lock = threading.RLock()
_launchers: dict[int, _Launcher] = {}


def launch(processes: int, guest: str) -> Process:
    """A new worker, which waits for its orders."""
    if FORK:
        return _launcher().server(guest).fork(processes)
    ours, theirs = socket.socketpair()
    child = _python("worker", guest, theirs, _launcher().folder)
    return Process(child.pid, Socket(ours), partial(_kill, child))


@contextmanager
def scratch_space() -> Iterator[Path]:
    """A new empty folder, which is removed even if the grader is killed."""
    folder = _launcher().folder
    folder.mkdir(mode=0o700, exist_ok=True)
    disk = shutil.disk_usage(folder)
    if disk.total and disk.free < _LEAST_ROOM:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), tempfile.gettempdir())
    scratch = Path(tempfile.mkdtemp(dir=folder))
    try:
        yield scratch
    finally:
        remove(scratch)


def _launcher() -> _Launcher:
    with _lock:
        if os.getpid() not in _launchers:
            _launchers[os.getpid()] = _Launcher()
        return _launchers[os.getpid()]


def _python(
    role: str, guest: str, connection: socket.socket, folder: Path
) -> "subprocess.Popen[bytes]":
    environment = {name: os.environ[name] for name in _NEEDED_TO_START if name in os.environ}
    environment |= dict.fromkeys(_ONE_THREAD, "1") | {"PYTHONHASHSEED": "0", "LC_ALL": "C"}
    script = Path(__file__).with_name("boot.py")
    arguments = [script, role, guest, str(connection.fileno()), folder, *_package_folders()]
    # On Windows a virtual environment's python.exe only starts the real one, under another pid.
    python = vars(sys)["_base_executable"] if sys.platform == "win32" else sys.executable
    with connection:
        child = subprocess.Popen(
            [python, "-s", "-P", "-X", "utf8", *map(str, arguments)],
            stdin=subprocess.PIPE if role == "worker" else subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            cwd=folder.anchor,
            env=environment,
            pass_fds=() if sys.platform == "win32" else [connection.fileno()],
            # Ctrl-C must reach the grader alone, so that the server is left to clear up.
            start_new_session=True,
        )
        if sys.platform == "win32":
            child.stdin.write(connection.share(child.pid).hex().encode() + b"\n")
            child.stdin.flush()
    return child


def _package_folders() -> list[str]:
    """The part of our path that holds installed packages, without the teacher's own folders."""
    known = {*site.getsitepackages(), str(Path(np.__file__).parents[1])}
    return [p for p in sys.path if p in known or Path(p).name in ("site-packages", "dist-packages")]


def _read_number(leash: socket.socket) -> int | None:
    with suppress(OSError, struct.error):
        return int(NUMBER.unpack(leash.recv(NUMBER.size))[0])
    return None


def _release(pid: int, leash: socket.socket) -> int | None:
    with leash:
        with suppress(OSError):
            leash.shutdown(socket.SHUT_WR)
        code = _read_number(leash)
    if code is None:
        # The server has died, and cannot do it for us.
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    return code


def _kill(child: "subprocess.Popen[bytes]") -> int:
    with suppress(psutil.Error):
        for process in psutil.Process(child.pid).children(recursive=True):
            process.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.communicate()
    return child.returncode


@atexit.register
def _close() -> None:
    if launcher := _launchers.pop(os.getpid(), None):
        launcher.close()


def _disown() -> None:
    """A forked grader starts its own server, and must not keep its parent's alive."""
    global _lock
    _lock = threading.RLock()
    for launcher in _launchers.values():
        for server in launcher.servers.values():
            if server.control:
                server.control.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown)
