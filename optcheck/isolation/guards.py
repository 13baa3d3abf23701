"""The guards around a worker."""

import sys
from collections.abc import Collection
from dataclasses import dataclass

# Each guard, with what a submission could do without it.
_GUARDS = {
    "time": "run for ever",
    "memory": "use up the memory",
    "file-size": "fill the disk",
    "processes": "start any number of processes",
    "files": "read and change your files, classmates' work among them",
    "network": "use the network",
    "signals": "stop the grader",
}


@dataclass(frozen=True)
class Protections:
    """Names of guards: time, memory, file-size, processes, files, network, signals."""

    active: tuple[str, ...]
    missing: tuple[str, ...]

    @property
    def warning(self) -> str | None:
        if not self.missing:
            return None
        risks = "; ".join(_GUARDS.get(name, name) for name in self.missing)
        where = "Linux 5.13 or newer with Landlock and seccomp enabled"
        if sys.platform != "linux":
            where += ", or in a container or virtual machine that holds nothing else"
        return (
            f"Isolation is incomplete on this machine. A submission could: {risks}. "
            f"Run code that you do not trust on {where}."
        )


def with_active(active: Collection[str]) -> Protections:
    return Protections(
        tuple(name for name in _GUARDS if name in active),
        tuple(name for name in _GUARDS if name not in active),
    )
