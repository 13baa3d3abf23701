"""Solvers in conventions of their own, each written to show a trait of other people's code.

An entry of right.toml says what must be learnt about it. One of wrong.toml names the property that
must lead its findings, and words that the finding must hold.
"""

import tomllib
from pathlib import Path

import pytest

from tests.optcheck.languages.builders import needs_octave


def entries(kind):
    text = (Path(__file__).parent / f"{kind}.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)


def each(kind):
    return [
        pytest.param(entry, id=name, marks=[needs_octave] * ("file" in entry))
        for name, entry in entries(kind).items()
    ]


def written(folder, entry):
    path = folder / entry.get("file", "solver.py")
    head = "" if "file" in entry else "import numpy as np\nfrom numpy.linalg import norm\n"
    path.write_text(head + entry["source"], encoding="utf-8")
    return path
