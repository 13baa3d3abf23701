"""Write an answer so that `certify` reads it back."""

import io
import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import savemat

from ..atomic import write_through
from ..errors import InputError
from ..readers.value import NONE, Value
from .kind import Values, WrongCall

VERSION = 1
_STAMP = "optcheck_version"
_NAMED = (".json", ".npz", ".mat")
_PLAIN = (".csv", ".tsv", ".txt", ".npy")


def require_format(path: Path) -> None:
    if path.suffix.lower() not in _NAMED + _PLAIN:
        raise WrongCall(f"--save takes a file that ends in {', '.join(_NAMED + _PLAIN)}.")


def save(path: Path, answer: Values) -> list[str]:
    """Returns the names that were written. A format without names holds only the first."""
    suffix, stream = path.suffix.lower(), io.BytesIO()
    named = {_STAMP: VERSION, **answer}
    name, main = next(iter(answer.items()))
    if suffix == ".json":
        write_json(path, named)
        return list(answer)
    if suffix == ".npz":
        np.savez(stream, **named)
    elif suffix == ".mat":
        savemat(stream, named, oned_as="column")
    elif suffix == ".npy":
        np.save(stream, main)
    else:
        entries = [main] if isinstance(main, str) else [repr(float(v)) for v in main]
        stream.write("".join(f"{entry}\n" for entry in entries).encode())
    write_through(path, stream.getvalue())
    return list(answer) if suffix in _NAMED else [name]


def write_json(path: Path, content: Values) -> None:
    text = json.dumps(_plain(content), indent=1, ensure_ascii=False, allow_nan=False)
    write_through(path, f"{text}\n")


def without_stamp(content: Mapping[str, Value]) -> Mapping[str, Value]:
    """The values of a file, unless a later optcheck wrote it in another form."""
    if (stamp := content.get(_STAMP)) is None:
        return content
    if not stamp.readings or stamp.readings[0].array[0, 0] != VERSION:
        raise InputError(stamp.source, f"is not {VERSION}; a newer optcheck may read this file")
    return {name: value for name, value in content.items() if name != _STAMP}


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN or infinity, so they become null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return None if value == NONE else value
