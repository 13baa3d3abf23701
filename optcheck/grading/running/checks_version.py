"""Which code judged a submission, so that a stored result is reused only by the same code."""

import hashlib
from functools import cache
from importlib import metadata
from pathlib import Path

import oracles

# The cases are drawn, and the students' solvers run, by these.
_LIBRARIES = ("numpy", "scipy", "hypothesis")


@cache
def checks_version() -> str:
    """Changes with any line of the checks, or of the code that loads and calls a solver."""
    libraries = " ".join(metadata.version(name) for name in _LIBRARIES)
    return digest_of([Path(oracles.__file__).parent, Path(__file__).parents[2]], libraries)


def digest_of(packages: list[Path], salt: str = "") -> str:
    digest = hashlib.sha256(salt.encode())
    for package in packages:
        for file in sorted(p for p in package.rglob("*") if p.suffix in (".py", ".m")):
            # Git may have checked a file out with the line ends of Windows.
            text = file.read_bytes().replace(b"\r\n", b"\n")
            digest.update(repr((file.relative_to(package).as_posix(), text)).encode())
    return digest.hexdigest()[:12]
