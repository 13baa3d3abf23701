"""What a worker may read: Python, its packages, a language's tools and the system's libraries."""

import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

_SYSTEM = """
    /bin /lib /lib64 /usr/bin /usr/lib /usr/lib64 /usr/libexec /usr/share /usr/local/bin
    /usr/local/lib /nix/store /etc/ld.so.cache /etc/localtime /dev/random /dev/urandom /dev/zero
    /proc/cpuinfo /proc/meminfo /sys/devices/system/cpu
"""
_OUR_SOLVERS = ("reference", "oracles")


def readable(hidden: Iterable[str], tools: Iterable[str] = ()) -> tuple[list[str], list[str]]:
    """The paths that may be read, and the folders that may only be listed.

    A hidden folder may hold a readable one, as a home holds a virtual environment, and the other
    way round. The inner one decides.
    """
    read, listed = _without_our_solvers(tuple(tools))
    for secret in hidden:
        if any(secret == path or secret.startswith(path + "/") for path in read):
            read = [str(part) for path in read for part in _around(Path(path), [Path(secret)])]
    return [*read, "/proc/self"], listed


@cache
def _without_our_solvers(tools: tuple[str, ...] = ()) -> tuple[list[str], list[str]]:
    """An editable install is readable nowhere: its folder is not on a worker's path."""
    libraries = [Path(entry).resolve() for entry in sys.path]
    others: list[str | Path] = [
        *_SYSTEM.split(),
        *tools,
        sys.executable,
        Path(sys.prefix, "pyvenv.cfg"),
        Path(sys.prefix, "lib"),
        Path(sys.base_prefix, "lib"),
        sysconfig.get_path("platstdlib"),
    ]
    roots = {path for path in (*libraries, *(Path(p).resolve() for p in others)) if path.exists()}
    installs = {*libraries, *(Path(p).resolve() for p in site.getsitepackages([sys.base_prefix]))}
    ours = [p / name for p in installs for name in _OUR_SOLVERS if (p / name).is_dir()]
    read = {str(part) for root in roots for part in _around(root, ours)}
    return sorted(read), [str(path) for path in libraries]


def _around(path: Path, secrets: list[Path]) -> Iterator[Path]:
    """Landlock can only allow, so a folder with a secret in it is allowed piece by piece."""
    if path in secrets:
        return
    if not any(secret.is_relative_to(path) for secret in secrets):
        yield path
        return
    for child in path.iterdir():
        if not child.is_symlink():
            yield from _around(child, secrets)
