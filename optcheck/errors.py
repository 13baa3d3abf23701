"""The errors that a user has to put right: bad input, and a machine without room."""

import errno
from os import PathLike

_NO_MEMORY = "there is not enough memory"
_NO_ROOM = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EFBIG: "a file has reached the largest size that is allowed here",
    errno.ENOMEM: _NO_MEMORY,
}
MAKE_ROOM = "Make room, and run the same command again."
SHORTAGES = frozenset(_NO_ROOM.values())
# A library that cannot be loaded, or a thread that cannot start, says so only in words.
_NO_MEMORY_WORDS = (
    "failed to map segment",
    "cannot map zero-fill pages",
    "annot allocate memory",
    "std::bad_alloc",
    "can't start new thread",
)


class InputError(ValueError):
    """A file cannot be used. Reads as `path, line N: cause`, or as `path: cause`."""

    def __init__(self, path: str | PathLike[str], cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        place = "" if self.line is None else f", line {self.line}"
        return f"{self.path}{place}: {self.cause}"


def shortage(error: BaseException | None) -> str | None:
    """What the machine ran out of, in a user's words, if that is what lies behind an error."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            return _NO_ROOM[error.errno]
        if isinstance(error, MemoryError) or (
            isinstance(error, ImportError | OSError | RuntimeError)
            and any(words in str(error) for words in _NO_MEMORY_WORDS)
        ):
            return _NO_MEMORY
        error = error.__cause__
    return None
