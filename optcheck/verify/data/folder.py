"""Finding the problem files below a folder, and the answers that are expected of them."""

import json
import math
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...readers.text import read_lines
from ..model import Evidence, Example, Experiment, Family, Instance
from .files import FAMILY, LIBSVM, MATRIX_MARKET, MPS, in_folder

_SUFFIXES = {".mps": MPS, ".mtx": MATRIX_MARKET, ".mm": MATRIX_MARKET}
_SUFFIXES |= dict.fromkeys((".libsvm", ".svm", ".svmlight"), LIBSVM)
_PACKED = (".gz", ".bz2", ".xz")
# Netlib's and LIBSVM's own files have no suffix, so the others are told by how they begin.
_OPENINGS = (
    (re.compile(rb"\A%%?matrixmarket", re.IGNORECASE), MATRIX_MARKET),
    (re.compile(rb"\A(\*.*\n\s*)*(NAME\b.*\n\s*)?(\*.*\n\s*)*(ROWS|OBJSENSE)\b"), MPS),
    (re.compile(rb"\A(#.*\n\s*)*([-+.\d][-+.\deE]*\s+)+(qid|\d+):[-+.\d]"), LIBSVM),
)
_FIELDS: dict[str, dict[str, Any]] = {
    MPS.name: {"status": ("optimal", "infeasible", "unbounded"), "objective": float},
    MATRIX_MARKET.name: {"n": float, "condition": float},
    LIBSVM.name: {"lam": float, "objective": float},
}


def family_of(folder: Path) -> Family:
    """The family with an example for each file. Raises an InputError if there is none."""
    expected = _read_expected(folder / "expected.json")
    found: dict[str, list[Example]] = {e.name: [] for e in FAMILY.experiments}
    unused = set(expected)
    for name in sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*")):
        path = folder / name
        hidden = any(part.startswith(".") for part in name.split("/"))
        if hidden or path.is_dir() or (experiment := _format(path)) is None:
            continue
        keys = [key for key in (name, name.removesuffix(path.suffix)) if key in expected]
        unused -= set(keys)
        values = _values(folder, keys[0], expected[keys[0]], experiment) if keys else {}
        found[experiment.name].append(Example(name, {"path": name, **values}))
    if not any(found.values()):
        raise InputError(folder, "holds no MPS, Matrix Market or LIBSVM file")
    experiments = [
        replace(e, judge=partial(in_folder, e.judge, folder), parts=tuple(found[e.name]))
        for e in FAMILY.experiments
    ]
    orphans = tuple(Example(key, {"key": key}) for key in sorted(unused))
    experiments.append(Experiment("missing", "", "", _missing, orphans))
    return replace(FAMILY, experiments=tuple(experiments))


def _missing(key: str) -> Evidence:
    raise InputError(key, "is listed in expected.json, but there is no such problem file")


def _format(path: Path) -> Experiment | None:
    packed = path.suffix.lower() in _PACKED
    if known := _SUFFIXES.get((Path(path.stem) if packed else path).suffix.lower()):
        return known
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            head = file.read(1 << 16)
    except OSError:
        return LIBSVM  # Its reader says why the file cannot be opened.
    # Without byte-order marks and zero bytes, every Unicode form of these openings is ASCII.
    head = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").replace(b"\r", b"\n")
    head = head.replace("\N{MINUS SIGN}".encode(), b"-")
    return next((experiment for opening, experiment in _OPENINGS if opening.match(head)), None)


def _read_expected(path: Path) -> dict[str, Any]:
    """Entries by the path of their file. Nested objects stand for folders."""
    if not path.exists():
        return {}
    lines = dict(read_lines(path))
    try:
        text = "\n".join(lines.get(k + 1, "") for k in range(max(lines)))
        tree = json.loads(text, parse_int=_whole)
        if not isinstance(tree, dict):
            raise InputError(path, "must be an object, with a key for each file or folder")
        if not isinstance(tree.get("version"), dict | list) and tree.pop("version", 1) != 1:
            raise InputError(path, "has a version other than 1, the only one known")
        return _flattened(tree, "")
    except json.JSONDecodeError as error:
        raise InputError(path, f"is not JSON: {error.msg}", error.lineno) from None
    except RecursionError:
        raise InputError(path, "is nested too deeply") from None


def _whole(digits: str) -> float:
    """One that no float can hold is infinite, and is refused as that."""
    return int(digits) if math.isfinite(float(digits)) else float(digits)


def _flattened(tree: dict[str, Any], prefix: str) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in tree.items():
        if isinstance(value, dict) and any(isinstance(v, dict | list) for v in value.values()):
            entries |= _flattened(value, f"{prefix}{key}/")
        elif value != {}:
            entries[prefix + key] = value
    return entries


def _values(folder: Path, key: str, entry: Any, experiment: Experiment) -> Instance:
    """An entry as the judge's keywords. A misspelt one is an error, or it would go unchecked."""
    fields = _FIELDS[experiment.name]
    runs = entry if experiment is LIBSVM and isinstance(entry, list) else [entry]
    for run in runs:
        if cause := _mistake(run, fields):
            raise InputError(folder / "expected.json", f"{key} {cause}")
    return {"runs": runs} if experiment is LIBSVM else entry


def _mistake(entry: Any, fields: dict[str, Any]) -> str | None:
    if not isinstance(entry, dict):
        return f"must be an object with {' and '.join(fields)}"
    for name, value in entry.items():
        if name not in fields:
            return f"has the field {name!r}; it may have {' and '.join(fields)}"
        if fields[name] is not float:
            if value not in fields[name]:
                return f"has the {name} {value!r}, not one of {', '.join(fields[name])}"
        elif type(value) not in (int, float) or not math.isfinite(value):
            return f"has {value!r} for {name}, which is not a finite number"
    if "lam" in fields and entry.get("lam", -1) < 0:
        return "needs a lam of zero or more"
    return None
