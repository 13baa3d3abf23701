"""The guards around a worker, and which of them this machine has."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Protections:
    """Names of guards: time, memory, file-size, processes, files, network, signals."""

    active: tuple[str, ...]
    missing: tuple[str, ...]

    @property
    def warning(self) -> str | None:
        return f"Not enforced here: {', '.join(self.missing)}." if self.missing else None


def protections() -> Protections:
    """The guards that work on this machine."""
    return Protections(
        (), ("time", "memory", "file-size", "processes", "files", "network", "signals")
    )
