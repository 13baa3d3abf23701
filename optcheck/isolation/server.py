"""A warm process with its guest imported, which forks workers and ends them.

It is told nothing about any submission or assignment, so a worker inherits nothing of them. For
each worker the grader sends a pair of pipes and a socket, the leash. When the leash closes,
by request or because the grader died, the worker's whole process group is killed.
"""

import errno
import fcntl
import os
import select
import signal
import socket
import struct
import sys
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from . import kernel, seccomp, worker
from .channel import NUMBER, Pipes
from .scratch import remove

_RECEIVE, _SEND, _CONTINUE = 0xC0502100, 0xC0182101, 1


@dataclass
class _Child:
    pid: int
    leash: socket.socket
    listener: int | None
    """Where the kernel asks whether the worker may start a process or thread."""
    allowed: int
    started: int = 0


def serve(control: socket.socket, scratch: str, guest: str) -> None:
    with suppress(OSError):
        kernel.prctl(kernel.PR_SET_CHILD_SUBREAPER, 1)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    children: list[_Child] = []
    try:
        worker.warm_up(guest)
        while _attend(control, children, guest):
            pass
    finally:
        for child in children:
            _end(child)
        remove(Path(scratch))


def _attend(control: socket.socket, children: list[_Child], guest: str) -> bool:
    """Handle the next events. False when the grader has gone."""
    poll = select.poll()
    for source in (control, *(s for child in children for s in (child.leash, child.listener))):
        if source is not None:
            poll.register(source, select.POLLIN)
    events = dict(poll.poll())
    for child in list(children):
        if child.leash.fileno() in events:
            children.remove(child)
            _end(child)
        elif child.listener is not None and child.listener in events:
            _answer(child, child.listener, bool(events[child.listener] & select.POLLIN))
    if control.fileno() in events:
        request, descriptors, _, _ = socket.recv_fds(control, NUMBER.size, 3)
        if not request:
            return False
        children.append(_fork(*descriptors, allowed=NUMBER.unpack(request)[0], guest=guest))
    return True


def _fork(orders: int, replies: int, leash: int, *, allowed: int, guest: str) -> _Child:
    ours, theirs = socket.socketpair()
    pid = os.fork()
    if pid == 0:
        try:
            _become_worker(orders, replies, theirs, guest)
        finally:
            os._exit(1)
    os.close(orders)
    os.close(replies)
    theirs.close()
    with ours:
        listeners = socket.recv_fds(ours, 1, 1)[1]
    child = _Child(pid, socket.socket(fileno=leash), next(iter(listeners), None), allowed)
    with suppress(OSError):
        child.leash.send(NUMBER.pack(pid))
    return child


def _become_worker(orders: int, replies: int, server: socket.socket, guest: str) -> None:
    os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    supervised = False
    with suppress(OSError):
        kernel.prctl(kernel.PR_SET_PDEATHSIG, signal.SIGKILL)
        kernel.prctl(kernel.PR_SET_NO_NEW_PRIVS, 1)
        if _can_continue_calls():
            socket.send_fds(server, [b"+"], [seccomp.ask_before_starting()])
            supervised = True
    for kept, next_kept in pairwise([2, *sorted((orders, replies)), os.sysconf("SC_OPEN_MAX")]):
        os.closerange(kept + 1, next_kept)
    worker.serve(Pipes(orders, replies, with_timeouts=False), supervised, guest)


def _can_continue_calls() -> bool:
    major, minor = os.uname().release.split(".")[:2]
    return minor.isdigit() and (int(major), int(minor)) >= (5, 5)


def _answer(child: _Child, listener: int, asked: bool) -> None:
    if not asked:
        os.close(listener)
        child.listener = None
        return
    with suppress(OSError):
        (question,) = struct.unpack_from("Q", fcntl.ioctl(listener, _RECEIVE, bytes(80)))
        child.started += 1
        room = child.started <= child.allowed or _tasks(child.pid) <= child.allowed
        verdict = (0, _CONTINUE) if room else (-errno.EAGAIN, 0)
        fcntl.ioctl(listener, _SEND, struct.pack("QqiI", question, 0, *verdict))


def _tasks(group: int) -> int:
    """How many threads the processes of a group have in all."""
    total = 0
    for process in Path("/proc").iterdir():
        with suppress(OSError, ValueError):
            if os.getpgid(int(process.name)) == group:
                total += len(list((process / "task").iterdir()))
    return total


def _end(child: _Child) -> None:
    # The worker is reaped only here, so its number cannot have passed to another process.
    with suppress(ProcessLookupError):
        os.killpg(child.pid, signal.SIGKILL)
    status = os.waitpid(child.pid, 0)[1]
    with suppress(ChildProcessError):
        while True:
            os.waitpid(-child.pid, 0)
    if child.listener is not None:
        os.close(child.listener)
    with child.leash, suppress(OSError):
        child.leash.send(NUMBER.pack(os.waitstatus_to_exitcode(status)))
