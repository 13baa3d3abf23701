"""Check the layout of a .mat file of versions 5 to 7, before scipy reads it.

scipy allocates whatever a file declares, and a wrong type code can crash the interpreter.
"""

import struct
import zlib
from collections.abc import Iterator

from .text import require_size, require_unpacked

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_DATA_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CHAR, _SPARSE, _OPAQUE = 4, 5, 17
_NUMERIC = range(6, 16)
_COMPLEX = 0x800
_DAMAGED = "is damaged or cut short"


def require_sound(data: bytes) -> None:
    order = "<" if data[_HEADER - 2 : _HEADER] == b"IM" else ">"
    total = 0
    for kind, body in _elements(memoryview(data)[_HEADER:], order):
        if kind == _COMPRESSED:
            stream = zlib.decompressobj()
            kind, declared = struct.unpack(f"{order}II", stream.decompress(body, 8))
            require_unpacked(total := total + declared)
            body = memoryview(stream.decompress(stream.unconsumed_tail, declared + 16))
            if len(body) > declared + 8:
                raise ValueError("is damaged: a variable is longer than it declares")
        if kind != _MATRIX:
            raise ValueError(_DAMAGED)
        _check_matrix(body, order)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    position = 0
    while position + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        start, end = position + 8, position + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if kind >> 16:  # Up to four bytes share their eight with the tag.
            kind, size, start, end = kind & 0xFFFF, kind >> 16, position + 4, position + 8
        if start + size > min(end, len(data)):
            raise ValueError(_DAMAGED)
        yield kind, data[start : start + size]
        position = end


def _check_matrix(body: memoryview, order: str) -> None:
    """Flags, dimensions and a name come first; then numbers, or further matrices."""
    if not (parts := list(_elements(body, order))):
        return
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    array_class = flags & 0xFF
    if array_class != _OPAQUE:
        shape = struct.unpack(f"{order}{len(parts[1][1]) // 4}i", parts[1][1])
        require_size(shape, dense=array_class != _SPARSE)
    numbers = array_class in (_CHAR, _SPARSE, *_NUMERIC)
    if numbers and len(parts) < (6 if array_class == _SPARSE else 4) + bool(flags & _COMPLEX):
        raise ValueError(_DAMAGED)
    for kind, part in parts:
        if kind == _MATRIX and not numbers:
            _check_matrix(part, order)
        elif kind not in _DATA_TYPES:
            raise ValueError(_DAMAGED)
