"""Confining this process to a few folders. See landlock(7)."""

import os
import stat
import struct
from collections.abc import Iterable

from .kernel import call

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_DIR = 1, 2, 4, 8
_TRUNCATE, _IOCTL_DEV = 1 << 14, 1 << 15
_FOR_FILES = _EXECUTE | _WRITE_FILE | _READ_FILE | _TRUNCATE | _IOCTL_DEV
# How many rights over files each version knows.
_RIGHTS = {1: 13, 2: 14, 3: 15, 4: 15}
TCP_VERSION, SIGNAL_VERSION = 4, 6


def version() -> int:
    """The kernel's version of Landlock, or 0 without it."""
    try:
        return call("syscall", _CREATE_RULESET, None, 0, 1)
    except OSError:
        return 0


def restrict(read: Iterable[str], list_only: Iterable[str], write: Iterable[str]) -> None:
    """Deny all other files, and where the kernel can, TCP and signals to other processes."""
    abi = version()
    everything = (1 << _RIGHTS.get(abi, 16)) - 1
    handled = struct.pack("3Q", everything, 3 * (abi >= TCP_VERSION), 3 * (abi >= SIGNAL_VERSION))
    ruleset = call("syscall", _CREATE_RULESET, handled, len(handled), 0)
    try:
        grants = (read, _EXECUTE | _READ_FILE | _READ_DIR), (list_only, _READ_DIR)
        for paths, rights in (*grants, (write, everything)):
            for path in paths:
                _allow(ruleset, path, rights)
        call("syscall", _RESTRICT_SELF, ruleset, 0)
    finally:
        os.close(ruleset)


def _allow(ruleset: int, path: str, rights: int) -> None:
    try:
        handle = os.open(path, os.O_PATH)
    except OSError:
        return
    try:
        if not stat.S_ISDIR(os.fstat(handle).st_mode):
            rights &= _FOR_FILES
        if rights:
            call("syscall", _ADD_RULE, ruleset, 1, struct.pack("=Qi", rights, handle), 0)
    finally:
        os.close(handle)
