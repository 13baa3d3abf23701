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
from .oversize import require_small_json, require_small_table
from .table import read_table
from .text import Lines, Text, lines_of, read_bytes
from .value import Reading, Value, of_array

_HDF5 = "is in HDF5, as MATLAB's v7.3 files are; save it again with save('name.mat', '-v7')"
_AS_CSV = "save the table as CSV"
_R = "is in R's own format; save the array with write.csv"
_COMPRESSED = "is compressed; unpack it first"
_REFUSED = {
    (b"MATLAB 7.3", b"\x89HDF"): _HDF5,
    (b"\xd0\xcf\x11\xe0",): "is an Excel workbook; save the sheet as CSV",
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): (
        f"is a pickle, which could run code; {_AS_CSV}"
    ),
    (b"PAR1", b"ARROW1", b"FEA1"): f"is in Parquet or Feather; {_AS_CSV}",
    (b"<stata_dta>", b"r\x02\x01\0"): f"is in Stata's format; {_AS_CSV}",
    (b"RDX2", b"RDX3", b"RDA2\n", b"RDA3\n", b"X\n\0\0"): _R,
    (b"Octave-1-",): "is in Octave's own binary format; save it with `save -v7`",
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): _COMPRESSED,
    (b"%PDF-",): "is a PDF document; copy the numbers into a text file",
}
_SAMPLE = re.compile(r"\s*[-+]?(?=[.,]?\d)[\d,]*+\.?\d*+([eE][-+]?\d+)?\s+(qid|\d+):")
_MARKUP = re.compile(r"\s*(<(table|\?xml|!doctype|html|div|style)|\\begin\{ta)", re.IGNORECASE)
_INDENTED = re.compile(r"\s*\[\s*(\{|\[\s*$)")
_OBJECT = re.compile(r"""\s*\{\s*(["'}]|[A-Za-z_]\w*\s*:|$)""")
_Binary = Callable[[str, bytes], dict[str, Value]]


def read_file(path: str) -> dict[str, Value] | MpsModel:
    """The values by name. The only array of a format without names has the empty one."""
    try:
        return _read(path)
    except MemoryError:
        cause = "is too large for the memory that is free; a .npy file needs the least"
    raise InputError(path, cause)  # outside the handler, which holds on to all that was read


def read_in_place(source: str, text: str) -> Value:
    """A value that was typed on the command line."""
    return _json_or_table(source, lines_of(source, text.encode(errors="replace")), numbered=False)


def _read(path: str) -> dict[str, Value] | MpsModel:
    data, suffix = read_bytes(path), Path(path).suffix.lower()
    if cause := _refusal(data, suffix):
        raise InputError(path, cause)
    if not (reader := _binary_reader(data, suffix)):
        text = Text(path, data)
        del data  # It may have been recoded.
        return _read_text(path, text, suffix)
    try:
        return reader(path, data)
    except MemoryError:
        raise
    except RecursionError:
        raise InputError(path, "is nested too deeply") from None
    except Exception as error:  # The libraries meet a damaged file with all kinds of them.
        cause = str(error)
        if type(error) is not ValueError or not re.match(r"is |unpacks |\d", cause):
            cause = f"is damaged or cut short ({cause or type(error).__name__})"
        raise InputError(path, cause) from None


def _refusal(data: bytes, suffix: str) -> str | None:
    cause = next((cause for marks, cause in _REFUSED.items() if data.startswith(marks)), None)
    if cause == _COMPRESSED and suffix in (".rds", ".rda", ".rdata"):
        return _R
    return _HDF5 if data.startswith(b"\x89HDF", 512) else cause


def _binary_reader(data: bytes, suffix: str) -> _Binary | None:
    if data.startswith(b"\x93NUMPY"):
        return read_npy
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return read_npz
    # Version 4 has no mark, and begins with a small integer.
    version_4 = suffix == ".mat" and b"\0\0" in (data[:2], data[2:4]) and data[:2] != b"\xff\xfe"
    return read_mat if data.startswith(b"MATLAB 5.0 MAT") or version_4 else None


def _read_text(path: str, text: Text, suffix: str) -> dict[str, Value] | MpsModel:
    head = text.head
    if head[0].lstrip().lower().lstrip("%").startswith("matrixmarket") or suffix == ".mtx":
        return {"": of_array(path, read_matrix_market(text))}
    if is_highs_solution(head):
        return read_highs_solution(text)
    if suffix == ".mps" or any(line.rstrip().upper() == "ROWS" for line in head):
        return read_mps(text, by_comment=True)
    if suffix == ".lp" or is_lp_format(text):
        return read_lp(text)
    if _OBJECT.match(" ".join(list(filter(_is_code, head))[:2])):
        require_small_json(text)
        return read_json(path, [entry for entry in text if _is_code(entry[1])])
    if any(map(OCTAVE_NAME.fullmatch, head)) and any(line[1:8] == " type: " for line in head):
        return read_octave(text)
    if any(map(_SAMPLE.match, head)):
        A, b = read_libsvm(text)
        return {"A": Value(path, (Reading(A, open_ended=True),)), "b": of_array(path, b)}
    if _MARKUP.match(head[0]):
        raise InputError(path, f"is HTML, XML or LaTeX; {_AS_CSV}")
    if head[0].lstrip().startswith("["):
        require_small_json(text)
    # Indented JSON has a line for each entry, so its lines are no rows.
    if not _INDENTED.match("\n".join(line[:20] for line in head[:2])):
        require_small_table(text)
    return {"": _json_or_table(path, list(text))}


def _is_code(line: str) -> bool:
    return not line.lstrip().startswith("//")


def _json_or_table(source: str, lines: Lines, *, numbered: bool = True) -> Value:
    """In JSON a comma always separates, which leaves no doubt about `[[1,5],[2,5]]`."""
    if lines[0][1].lstrip().startswith("["):
        try:
            return read_json(source, lines)[""]
        except InputError:
            pass
    return read_table(source, lines, numbered=numbered)
