"""Refusing the system calls that Landlock does not cover. See seccomp(2)."""

import ctypes
import errno
import os
import struct
from collections.abc import Sequence
from functools import cache

from . import kernel

_ALLOW, _NOTIFY, _ERRNO = 0x7FFF0000, 0x7FC00000, 0x00050000
_DENY = _ERRNO | errno.EPERM
_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_NEW_LISTENER = 8
_CLONE_THREAD = 0x10000
# Later calls, which include new ways to change a file's attributes, look absent. The C library
# then uses the older ones, as it uses clone for clone3, whose flags a filter cannot read.
_FIRST_UNKNOWN = 452

_REFUSED = """
    socket connect bind io_uring_setup
    setsid setpgid unshare setns
    ptrace process_vm_readv process_vm_writev pidfd_getfd pidfd_send_signal tkill
    setpriority ioprio_set sched_setattr sched_setparam sched_setscheduler
    truncate open_by_handle_at inotify_add_watch fanotify_init
    shmget shmat shmctl semget semop semtimedop semctl msgget msgsnd msgrcv msgctl
    mq_open mq_unlink memfd_create memfd_secret
    add_key request_key keyctl bpf perf_event_open syslog
"""
# Landlock lets an owner change these on any file. They succeed and do nothing, because copying a
# file within the scratch folder uses them too.
_IGNORED = """
    chmod fchmod fchmodat chown fchown lchown fchownat utime utimes futimesat utimensat
    setxattr lsetxattr fsetxattr removexattr lremovexattr fremovexattr
"""


def restrict(*, signals_scoped: bool) -> None:
    """`signals_scoped` says that Landlock already keeps signals within the worker's processes."""
    own = os.getpid()
    rules = [
        _fixed_rules(),
        *(_by_argument(c, 0, [0, own], _ALLOW, _DENY) for c in ("prlimit64", "sched_setaffinity")),
    ]
    if not signals_scoped:
        for name in ("kill", "tgkill", "rt_sigqueueinfo", "rt_tgsigqueueinfo"):
            rules.append(_by_argument(name, 0, [0, own, -own], _ALLOW, _DENY))
        # F_SETOWN, F_SETOWN_EX, FIOSETOWN and SIOCSPGRP have the kernel send the signal.
        rules.append(_by_argument("fcntl", 1, [8, 15], _DENY, _ALLOW))
        rules.append(_by_argument("ioctl", 1, [0x8901, 0x8902], _DENY, _ALLOW))
    _install(b"".join(rules), 0)


def ask_before_starting() -> int:
    """Make each new process or thread wait for leave, which is given on the returned descriptor."""
    return _install(
        b"".join(_always(c, _NOTIFY) for c in ("clone", "fork", "vfork")), _NEW_LISTENER
    )


def refuse_processes() -> None:
    """For a kernel that cannot ask: threads may start, and the memory limit bounds them."""
    refusal = _ERRNO | errno.EAGAIN
    threads = _by_argument("clone", 0, [_CLONE_THREAD], _ALLOW, refusal, mask=_CLONE_THREAD)
    _install(threads + _always("fork", refusal) + _always("vfork", refusal), 0)


@cache
def _fixed_rules() -> bytes:
    return b"".join(
        [
            *(_always(name, _DENY) for name in _REFUSED.split()),
            *(_always(name, _ERRNO) for name in _IGNORED.split()),
            _always("clone3", _ERRNO | errno.ENOSYS),
            _always("fallocate", _ERRNO | errno.EOPNOTSUPP),
            # A pair of stream sockets reaches nothing else; a datagram socket could.
            _by_argument("socketpair", 1, [1], _ALLOW, _DENY, mask=0xF),
            _by_argument("prctl", 0, [kernel.PR_SET_PDEATHSIG], _DENY, _ALLOW),
        ]
    )


def _step(code: int, value: int, if_true: int = 0, if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, if_true, if_false, value & 0xFFFFFFFF)


def _on_call(name: str, steps: Sequence[bytes]) -> bytes:
    number = kernel.machine()[1].get(name)
    return b"" if number is None else _step(_IF_EQUAL, number, 0, len(steps)) + b"".join(steps)


def _always(name: str, action: int) -> bytes:
    return _on_call(name, [_step(_RETURN, action)])


def _by_argument(
    name: str, index: int, values: Sequence[int], among: int, otherwise: int, mask: int = -1
) -> bytes:
    tests = [_step(_IF_EQUAL, value, len(values) - i) for i, value in enumerate(values)]
    load = [_step(_LOAD, 16 + 8 * index), _step(_AND, mask)]
    return _on_call(name, [*load, *tests, _step(_RETURN, otherwise), _step(_RETURN, among)])


def _install(rules: bytes, flags: int) -> int:
    arch, numbers = kernel.machine()
    start = [
        _step(_LOAD, 4),
        _step(_IF_EQUAL, arch, 1),
        _step(_RETURN, _DENY),
        _step(_LOAD, 0),
        _step(_IF_AT_LEAST, _FIRST_UNKNOWN, 0, 1),
        _step(_RETURN, _ERRNO | errno.ENOSYS),
    ]
    code = b"".join(start) + rules + _step(_RETURN, _ALLOW)
    buffer = ctypes.create_string_buffer(code)
    program = struct.pack("HP", len(code) // 8, ctypes.addressof(buffer))
    return kernel.call("syscall", numbers["seccomp"], 1, flags, program)
