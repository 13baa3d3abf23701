"""Check the layout of a .mat file of versions 5 to 7, before scipy reads it.

scipy allocates whatever a file declares, and a wrong type code can crash the interpreter.
"""

import math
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
# Bytes that hold a matrix's flags and dimensions, packed or not.
_OPENING = 1024
# scipy reads no more dimensions, and recurses for each level of cells or structs.
_MOST_DIMENSIONS, _MOST_DEPTH = 32, 100
# A complex sparse matrix has this many parts, and no other has more before its inner matrices.
_MOST_DATA = 7
# MATLAB may store a text of blanks, or an array of structs without fields, as its size alone.
_MOST_BLANKS = 10**4
_DAMAGED = "is damaged or cut short"


def require_sound(data: bytes) -> None:
    order = "<" if data[_HEADER - 2 : _HEADER] == b"IM" else ">"
    variables = memoryview(data)[_HEADER:]
    packed = (body for kind, body in _elements(variables, order) if kind == _COMPRESSED)
    require_unpacked(sum(_tag(body, order)[1] for body in packed))
    for kind, body in _elements(variables, order):
        if kind == _COMPRESSED:
            kind, declared = _tag(body, order)
            # The size is checked on the first bytes, before the rest is unpacked.
            _require_shape(memoryview(zlib.decompressobj().decompress(body, _OPENING))[8:], order)
            body = memoryview(zlib.decompressobj().decompress(body, 8 + declared + 16))[8:]
            if len(body) > declared + 8:
                raise ValueError("is damaged: a variable is longer than it declares")
        if kind != _MATRIX:
            raise ValueError(_DAMAGED)
        _check_matrix(body, order)


def _tag(packed: memoryview, order: str) -> tuple[int, int]:
    """The type and the size of what is packed."""
    return struct.unpack(f"{order}II", zlib.decompressobj().decompress(packed[:_OPENING], 8))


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


def _require_shape(body: memoryview, order: str) -> tuple[int, int]:
    """The flags and the number of entries of a matrix, which opens with them."""
    parts = _elements(body, order)
    if not (first := next(parts, None)):
        return 0, 0
    if len(first[1]) < 4:
        raise ValueError(_DAMAGED)
    (flags,) = struct.unpack_from(f"{order}I", first[1])
    if flags & 0xFF == _OPAQUE:
        return flags, 0
    sizes = next(parts, (0, b""))[1]
    if not 2 <= len(sizes) // 4 <= _MOST_DIMENSIONS:
        raise ValueError(_DAMAGED)
    shape = struct.unpack(f"{order}{len(sizes) // 4}i", sizes)
    require_size(shape, dense=flags & 0xFF != _SPARSE)
    return flags, math.prod(shape)


def _check_matrix(body: memoryview, order: str, depth: int = 0) -> None:
    """Flags, dimensions and a name come first; then numbers, or further matrices."""
    if depth > _MOST_DEPTH:
        raise ValueError("is nested too deeply")
    flags, entries = _require_shape(body, order)
    array_class = flags & 0xFF
    numbers = array_class in (_CHAR, _SPARSE, *_NUMERIC)
    parts = 0
    for parts, (kind, part) in enumerate(_elements(body, order), start=1):
        if kind == _MATRIX and not numbers:
            _check_matrix(part, order, depth + 1)
        elif kind not in _DATA_TYPES or parts > _MOST_DATA:
            raise ValueError(_DAMAGED)
    if numbers and parts < (6 if array_class == _SPARSE else 4) + bool(flags & _COMPLEX):
        raise ValueError(_DAMAGED)
    # Each entry takes a byte at least, and scipy would make up those of a text that are missing.
    if array_class != _SPARSE and entries > max(len(body), _MOST_BLANKS):
        raise ValueError(_DAMAGED)
