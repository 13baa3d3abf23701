"""Linux system calls that Python does not wrap."""

import ctypes
import os
import platform
import struct
from functools import cache

PR_SET_PDEATHSIG = 1
PR_SET_CHILD_SUBREAPER = 36
PR_SET_NO_NEW_PRIVS = 38

# For each machine: its column in the table below, and its AUDIT_ARCH constant.
_MACHINES = {"x86_64": (0, 0xC000003E), "aarch64": (1, 0xC00000B7)}
_TABLE = """
    add_key 248 217, bind 49 200, bpf 321 280, chmod 90 -, chown 92 -, clone 56 220,
    clone3 435 435, connect 42 203, fallocate 285 47, fanotify_init 300 262, fchmod 91 52,
    fchmodat 268 53, fchown 93 55, fchownat 260 54, fcntl 72 25, fork 57 -, fremovexattr 199 16,
    fsetxattr 190 7, futimesat 261 -, inotify_add_watch 254 27, io_uring_setup 425 425,
    ioctl 16 29, ioprio_set 251 30, keyctl 250 219, kill 62 129, lchown 94 -,
    lremovexattr 198 15, lsetxattr 189 6, memfd_create 319 279, memfd_secret 447 447,
    mq_open 240 180, mq_unlink 241 181, msgctl 71 187, msgget 68 186, msgrcv 70 188,
    msgsnd 69 189, open_by_handle_at 304 265, perf_event_open 298 241, pidfd_getfd 438 438,
    pidfd_send_signal 424 424, prctl 157 167, prlimit64 302 261, process_vm_readv 310 270,
    process_vm_writev 311 271, ptrace 101 117, removexattr 197 14, request_key 249 218,
    rt_sigqueueinfo 129 138, rt_tgsigqueueinfo 297 240, sched_setaffinity 203 122,
    sched_setattr 314 274, sched_setparam 142 118, sched_setscheduler 144 119, seccomp 317 277,
    semctl 66 191, semget 64 190, semop 65 193, semtimedop 220 192, setns 308 268,
    setpgid 109 154, setpriority 141 140, setsid 112 157, setxattr 188 5, shmat 30 196,
    shmctl 31 195, shmget 29 194, socket 41 198, socketpair 53 199, syslog 103 116,
    tgkill 234 131, tkill 200 130, truncate 76 45, unshare 272 97, utime 132 -,
    utimensat 280 88, utimes 235 -, vfork 58 -
"""


@cache
def machine() -> tuple[int, dict[str, int]]:
    """The AUDIT_ARCH constant, and the number of each call that this machine has."""
    if platform.machine() not in _MACHINES or struct.calcsize("P") != 8:
        raise OSError(f"the system calls of {platform.machine()} are not known")
    column, arch = _MACHINES[platform.machine()]
    rows = (row.split() for row in _TABLE.split(","))
    return arch, {name: int(numbers[column]) for name, *numbers in rows if numbers[column] != "-"}


@cache
def _libc() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)


def call(function: str, *arguments: int | bytes | None) -> int:
    """Call the C library, with integers as longs and bytes by address."""
    words = [ctypes.c_long(a) if isinstance(a, int) else a for a in arguments]
    result = int(getattr(_libc(), function)(*words))
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def prctl(option: int, value: int) -> None:
    call("prctl", option, value, 0, 0, 0)


def drop_privileges() -> None:
    """Make root an ordinary user, for good.

    It keeps only the right to read past file modes, so that it can import from a Python that
    another user installed. Landlock still decides which files those are.
    """
    prctl(PR_SET_NO_NEW_PRIVS, 1)
    header, read_search = struct.pack("Ii", 0x20080522, 0), 1 << 2
    try:
        call("capset", header, struct.pack("6I", read_search, read_search, 0, 0, 0, 0))
    except PermissionError:
        call("capset", header, bytes(24))
