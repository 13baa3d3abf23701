"""What this machine offers the commands that work in parallel."""

import os
import sys

_LEAST_ADDRESS_SPACE = 300 * 2**20
"""numpy and scipy alone, with their two copies of OpenBLAS, map nearly this much."""


def cores() -> int:
    """Those that this process may use, which in a container can be fewer than there are."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def require_address_space() -> None:
    """Under a tight `ulimit -v` the numerical libraries end the process as they load."""
    if sys.platform != "win32":
        import resource

        if 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] < _LEAST_ADDRESS_SPACE:
            raise MemoryError
