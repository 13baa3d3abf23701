"""A disk that fills, and a look at a folder."""

from contextlib import contextmanager

import pytest


@contextmanager
def files_of_at_most(size):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def contents(folder):
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def kept(folder):
    """The name and content of each copy, whichever run made it."""
    copies = contents(folder / "optcheck-kept").items()
    return [(name.partition("/")[2], data) for name, data in copies]
