"""The byte-order marks of UTF-16 and UTF-32. Without one, each kind of file has its own guess."""

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    encoding: "\ufeff".encode(encoding)
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
}


def wide_mark(data: bytes) -> tuple[str, bytes] | None:
    """The encoding that the data declares, and the mark by which it does."""
    return next(((name, mark) for name, mark in _MARKS.items() if data.startswith(mark)), None)


def decoded_by_mark(data: bytes) -> str | None:
    found = wide_mark(data)
    return data.removeprefix(found[1]).decode(found[0], errors="replace") if found else None
