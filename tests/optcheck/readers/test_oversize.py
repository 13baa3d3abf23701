"""A file past a limit is refused before its lines are kept, and one at the limit is read."""

import io
import struct
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

from optcheck.errors import InputError
from optcheck.readers import detect, grid, highs_solution, libsvm, lp_format, mps_layout, oversize
from optcheck.readers import text as texts
from optcheck.readers.detect import read_file

from .test_detect import written

MOST = 1000


@pytest.fixture
def small_limits(monkeypatch):
    for module in (grid, highs_solution, libsvm, lp_format, mps_layout, oversize, texts):
        monkeypatch.setattr(module, "MAX_DIMENSION", MOST)
    for module in (oversize, texts):
        monkeypatch.setattr(module, "MAX_DENSE_ENTRIES", 10 * MOST)


def each(form, n):
    return "".join(map(form.format, range(n)))


FORMS = {
    "rows": lambda n: "1\n" * n,
    "rows below a header": lambda n: "Lab 3\nx1,x2\n" + "1.5,2\n# 3\n\n" * n,
    "rows below column numbers": lambda n: "0,1\r" + "1.5,2.0\r" * n,
    "rows with names": lambda n: ",a\n" + each("r{},1.5\n", n),
    "a printed Series": lambda n: each("{}    1.5\n", n) + "dtype: float64",
    "entries": lambda n: ("1," * 99 + "1\n") * -(-n // 10),
    "JSON's rows": lambda n: "[" + "[1,2]," * (n - 1) + "[1,2]]",
    "JSON's entries": lambda n: '{"x": [\n' + " 1,\n" * (n - 1) + "1]}",
    "JSON's records": lambda n: "[" + '{"a": 1},' * (n - 1) + '{"a": 1}]',
    "MPS's rows": lambda n: "ROWS\n N o\n" + each(" L r{}\n", n) + "COLUMNS\n x o 1\nENDATA",
    "MPS's columns": lambda n: "ROWS\n N o\nCOLUMNS\n" + each(" x{} o 1\n", n) + "ENDATA",
    "LP's rows": lambda n: "min\n x\nst\n" + each(" r{}: x >= 1\n", n) + "bounds\n x <= 2\nend",
    "LP's columns": lambda n: "min\n o: " + each("+ 1e+2 x{} ", n) + "\nst\n x0 >= 1\nend",
    "LIBSVM's rows": lambda n: "1 1:1\n" * n,
    "Octave": lambda n: f"# name: A\n# type: matrix\n# rows: {n}\n# columns: 1\n" + " 1\n" * n,
    "HiGHS": lambda n: f"Model status\nOptimal\n# Primal\n# Columns {n}\n" + each("x{} 1\n", n),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_limit_is_met_by_counting_alone(small_limits, saved, monkeypatch, form):
    content = read_file(str(saved(FORMS[form](MOST))))
    assert not isinstance(content, dict) or all(v.readings or v.word for v in content.values())

    def unread(text):
        raise AssertionError("the lines were asked for")

    path = saved(FORMS[form](MOST + 1))
    monkeypatch.setattr(texts.Text, "__iter__", unread)
    with pytest.raises(InputError, match=r"exceeds? the limit of 1000"):
        read_file(str(path))


@pytest.mark.parametrize("cell", ["1,", "1,5;", "1 ", "1\t"])
@pytest.mark.parametrize("beyond", [1, MOST])
def test_a_row_may_be_as_long_as_the_limit(small_limits, saved, cell, beyond):
    assert read_file(str(saved(cell * MOST)))[""].readings[0].array.shape == (1, MOST)
    with pytest.raises(InputError, match="limit of 1000"):
        raise read_file(str(saved(cell * (MOST + beyond))))[""].fault


def test_a_wide_feature_in_the_last_line_is_found_first(small_limits, refused):
    refused(libsvm.read_libsvm, "1 1:x\n" * 100 + "1 3:1 100:1", None, "101 × 100 entries exceed")


def packed_by_bzip2():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("A.npy", written(lambda f: np.save(f, 1)))
    return stream.getvalue()


def nested(depth):
    return {"s": nested(depth - 1)} if depth else {"A": 1}


CELL = written(lambda f: savemat(f, {"c": np.array([[1, "a", 2]], object)}))
CLAIMS = {
    "ranges": (each("# name: r{}\n# type: range\n# base, limit\n1 999999 1\n", 40), "unpacks to"),
    "bzip2": (packed_by_bzip2(), "not packed as numpy packs it"),
    "cells": (CELL.replace(struct.pack("<ii", 1, 3), struct.pack("<ii", 9000, 9000)), "damaged"),
    "structs": (written(lambda f: savemat(f, nested(110))), "nested too deeply"),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_a_small_file_cannot_claim_much(refused, name):
    content, cause = CLAIMS[name]
    refused(lambda path: read_file(str(path)), content, None, cause)


def test_a_lack_of_memory_names_the_file(refused, monkeypatch):
    def exhausted(path, data):
        raise MemoryError

    monkeypatch.setattr(detect, "read_npy", exhausted)
    refused(lambda path: read_file(str(path)), b"\x93NUMPY", None, "too large for the memory")
