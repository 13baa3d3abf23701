"""numpy's .npy and .npz, and scipy's sparse .npz. Nothing is ever unpickled."""

import io
import math
import zipfile
from typing import IO

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from .text import require_size, require_unpacked
from .value import Value, of_array, unusable

_SPARSE_PARTS = {"format", "shape", "data"}
# Of these zipfile unpacks no more than a member declares, so that the declared sizes bind.
_PACKINGS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def read_npy(path: str, data: bytes) -> dict[str, Value]:
    return {"": _value(path, io.BytesIO(data))}


def read_npz(path: str, data: bytes) -> dict[str, Value]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.namelist()
        if {"[Content_Types].xml", "mimetype"} & set(members):
            raise ValueError("is a workbook or a document; save the sheet as CSV")
        if not all(member.endswith(".npy") for member in members):
            raise ValueError("is a zip archive; unpack it first")
        if any(member.compress_type not in _PACKINGS for member in archive.infolist()):
            raise ValueError("is not packed as numpy packs it; save it with numpy.savez")
        require_unpacked(sum(member.file_size for member in archive.infolist()))
        values = {}
        for member in members:
            name = member.removesuffix(".npy")
            with archive.open(member) as stream:
                values[name] = _value(f"{path}:{name}", stream)
    if values.keys() >= _SPARSE_PARTS:
        require_size([int(n) for n in values["shape"].readings[0].array.flat], dense=False)
        return {"": of_array(path, sparse.load_npz(io.BytesIO(data)))}
    return values


def _value(source: str, stream: IO[bytes]) -> Value:
    """The header is checked first, since numpy allocates whatever it declares."""
    old = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        cause = "holds pickled objects, which could run code; save plain arrays, and [] for None"
        return unusable(source, cause)
    require_size(shape)
    require_unpacked(math.prod(shape) * dtype.itemsize)
    stream.seek(0)
    return of_array(source, np.asarray(npy.read_array(stream, allow_pickle=False)))
