"""Read any file of numbers. Its content tells the format, since extensions often lie."""

import re
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError
from .highs_solution import is_highs_solution, read_highs_solution
from .json_values import read_json
from .libsvm import read_libsvm
from .lp_format import is_lp_format, read_lp
from .matlab import read_mat
from .matrix_market import read_matrix_market
from .mps import MpsModel, read_mps
from .numpy_files import read_npy, read_npz
from .octave_text import OCTAVE_NAME, read_octave
from .table import read_table
from .text import Lines, lines_of, read_bytes
from .value import Reading, Value, of_array

_HDF5 = "is in HDF5, as MATLAB's v7.3 files are; save it again with save('name.mat', '-v7')"
_REFUSED = {
    (b"MATLAB 7.3", b"\x89HDF"): _HDF5,
    (b"\xd0\xcf\x11\xe0",): "is an Excel workbook; save the sheet as CSV",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): "is a pickle, which could run code",
    (b"Octave-1-",): "is in Octave's own binary format; save it with `save -v7`",
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): "is compressed; unpack it first",
    (b"%PDF-",): "is a PDF document; copy the numbers into a text file",
}
_SAMPLE = re.compile(r"\s*[-+]?[\d.,]+([eE][-+]?\d+)?\s+(qid|\d+):")
_OBJECT = re.compile(r"""\s*\{\s*(["'}]|[A-Za-z_]\w*\s*:|$)""")
_Binary = Callable[[str, bytes], dict[str, Value]]


def read_file(path: str) -> dict[str, Value] | MpsModel:
    """The values by name. The only array of a format without names has the empty one."""
    data, suffix = read_bytes(path), Path(path).suffix.lower()
    for marks, cause in _REFUSED.items():
        if data.startswith(marks):
            raise InputError(path, cause)
    if data.startswith(b"\x89HDF", 512):
        raise InputError(path, _HDF5)
    if reader := _binary_reader(data, suffix):
        try:
            return reader(path, data)
        except Exception as error:  # The libraries meet a damaged file with all kinds of them.
            cause = str(error)
            if type(error) is not ValueError or not re.match(r"is |unpacks |\d", cause):
                cause = f"is damaged or cut short ({cause or type(error).__name__})"
            raise InputError(path, cause) from None
    return _read_text(path, lines_of(path, data), suffix)


def read_in_place(source: str, text: str) -> Value:
    """A value that was typed on the command line."""
    lines = lines_of(source, text.encode(errors="replace"))
    return _json_or_table(source, lines)


def _binary_reader(data: bytes, suffix: str) -> _Binary | None:
    if data.startswith(b"\x93NUMPY"):
        return read_npy
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_npz
    # Version 4 has no mark, and begins with a small integer.
    version_4 = suffix == ".mat" and b"\0\0" in (data[:2], data[2:4]) and data[:2] != b"\xff\xfe"
    return read_mat if data.startswith(b"MATLAB 5.0 MAT") or version_4 else None


def _read_text(path: str, lines: Lines, suffix: str) -> dict[str, Value] | MpsModel:
    head = [line for _, line in lines[:200]]
    first = head[0].lstrip()
    if first.lower().lstrip("%").startswith("matrixmarket") or suffix == ".mtx":
        return {"": of_array(path, read_matrix_market(path))}
    if is_highs_solution(head):
        return read_highs_solution(path, lines)
    if suffix == ".mps" or any(line.rstrip().upper() == "ROWS" for line in head):
        return read_mps(path, by_comment=True)
    if suffix == ".lp" or is_lp_format(lines):
        return read_lp(path, lines)
    code = [entry for entry in lines if not entry[1].lstrip().startswith("//")]
    if _OBJECT.match(" ".join(line for _, line in code[:2])):
        return read_json(path, code)
    if any(map(OCTAVE_NAME.fullmatch, head)) and any(line[1:8] == " type: " for line in head):
        return read_octave(path, lines)
    if any(map(_SAMPLE.match, head)):
        A, b = read_libsvm(path)
        return {"A": Value(path, (Reading(A, open_ended=True),)), "b": of_array(path, b)}
    return {"": _json_or_table(path, lines)}


def _json_or_table(source: str, lines: Lines) -> Value:
    """In JSON a comma always separates, which leaves no doubt about `[[1,5],[2,5]]`."""
    if lines[0][1].lstrip().startswith("["):
        try:
            return read_json(source, lines)[""]
        except InputError:
            pass
    return read_table(source, lines)
