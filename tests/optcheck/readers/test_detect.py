"""Each format, as its usual writer saves it."""

import gzip
import io
import pickle
import struct
import zipfile
import zlib

import numpy as np
import pytest
from scipy import sparse
from scipy.io import mmwrite, savemat

from optcheck.errors import InputError
from optcheck.readers import text
from optcheck.readers.detect import read_file

A = np.array([[1.0, 0, 3], [4, 5, 6]])
OCTAVE = """# Created by Octave
# name: A
# type: matrix
# rows: 2
# columns: 3
 1 0 3
 4 5 6

# name: D
# type: diagonal matrix
# rows: 2
# columns: 2
1
2
"""
WRITERS = {
    "a.NPY": lambda f: np.save(f, np.asfortranarray(A, ">i2")),
    "complex.npy": lambda f: np.save(f, A.astype(complex)[None]),
    "a.npz": lambda f: np.savez_compressed(f, A=A, other=np.array([None])),
    "sparse.npz": lambda f: sparse.save_npz(f, sparse.csc_array(A)),
    "a.MAT": lambda f: savemat(f, {"A": A.astype("u1"), "cell": np.array([1, "a"], object)}),
    "packed.mat": lambda f: savemat(f, {"A": sparse.csc_array(A)}, do_compression=True),
    "struct.mat": lambda f: savemat(f, {"lab": {"A": A, "title": "3"}}),
    "v4.mat": lambda f: savemat(f, {"A": A}, format="4"),
    "ascii.mat": lambda f: np.savetxt(f, A),
    "octave.mat": lambda f: f.write(OCTAVE.encode()),
    "market.txt": lambda f: mmwrite(f, sparse.coo_array(A)),
    "libsvm": lambda f: f.write(b"7 1:1 3:3\n8 1:4 2:5 3:6"),
    "a.json": lambda f: f.write('{"in": {"A": [[1, 0, 3], [4, 5, 6]]}}'.encode("utf-16")),
    "chat.json": lambda f: f.write(b'```json\n// A\n{"A": [[1, 0, 3], [4, 5, 6]]}\n```'),
    "quoted.json": lambda f: f.write(b'[["1,0", 0, "3"], ["4", "5", "6"]]'),
}


def written(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def matrix_in(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    values = read_file(str(tmp_path / name))
    value = next(value for key, value in values.items() if key == "" or key.endswith("A"))
    if not value.readings:
        raise value.fault
    return sparse.csr_array(value.readings[0].array).toarray()


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_matrix(tmp_path, name):
    assert matrix_in(tmp_path, name, written(WRITERS[name])).tolist() == A.tolist()


@pytest.mark.parametrize("name", ["a.NPY", "a.npz", "a.MAT", "packed.mat", "v4.mat", "a.json"])
def test_a_file_that_was_cut_short_is_refused(tmp_path, name):
    content = written(WRITERS[name])
    with pytest.raises(InputError, match=r"cut short|not valid JSON"):
        matrix_in(tmp_path, name, content[:-10])


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def npy_header(*shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return written(lambda f: np.lib.format.write_array_header_1_0(f, header))


def packed_mat(declared, body):
    variable = zlib.compress(struct.pack("<II", 14, declared) + body)
    return written(lambda f: savemat(f, {})) + struct.pack("<II", 15, len(variable)) + variable


PLAIN_MAT = written(lambda f: savemat(f, {"A": A}))
HUGE_MAT = PLAIN_MAT.replace(struct.pack("<ii", 2, 3), struct.pack("<ii", 10**6, 10**6))
HUGE_SPARSE = {"format": "coo", "shape": [10**9] * 2, "data": [1.0], "row": [0], "col": [0]}
POINTERS = {"format": "csr", "shape": [2, 2], "data": [1.0], "indices": [0], "indptr": [0, 9999, 0]}
REFUSED = {
    "pointers.npz": (written(lambda f: np.savez(f, **POINTERS)), "must not decrease"),
    "huge.npy": (npy_header(10**6, 10**6), "exceed the limit"),
    "large.npy": (npy_header(9000, 9000), "more than the limit of 256 MiB"),
    "huge.npz": (zipped(**{"A.npy": npy_header(10**6, 10**6)}), "exceed the limit"),
    "sparse.npz": (written(lambda f: np.savez(f, **HUGE_SPARSE)), "exceeds the limit"),
    "huge.mat": (HUGE_MAT, "exceed the limit"),
    "bomb.mat": (packed_mat(2**31, b""), "more than the limit of 256 MiB"),
    "liar.mat": (packed_mat(64, PLAIN_MAT[136:] + bytes(10**5)), "longer than it declares"),
    "type.mat": (
        PLAIN_MAT.replace(struct.pack("<ii", 9, 48), struct.pack("<ii", 8, 48)),
        "damaged",
    ),
    "v73.mat": (b"MATLAB 7.3 MAT-file".ljust(600), "'-v7'"),
    "book.xlsx": (zipped(**{"[Content_Types].xml": ""}), "save the sheet as CSV"),
    "book.xls": (b"\xd0\xcf\x11\xe0\xa1\xb1", "save the sheet as CSV"),
    "a.zip": (zipped(**{"a.csv": "1"}), "unpack it"),
    "a.mtx.gz": (gzip.compress(b"1", mtime=0), "unpack it"),
    "a.pkl": (pickle.dumps([1.0]), "is a pickle"),
    "objects.npy": (written(lambda f: np.save(f, np.array([None]))), "pickled objects"),
    "complex.npy": (written(lambda f: np.save(f, [[1, 2j]])), "row 1, column 2 is complex"),
    "cube.npy": (written(lambda f: np.save(f, np.ones((2, 2, 2)))), "is 2 × 2 × 2"),
    "short.mat": (OCTAVE.replace(" 4 5 6\n", "").encode(), "1 of its 2 rows"),
    "null.json": (b"[[1, 2], [3, null]]", "row 2, column 2 is null"),
    "ragged.json": (b"[[1, 2], [3]]", "row 2 has length 1"),
    "twice.json": (b'{"A": 1, "A": 2}', "gives 'A' twice"),
    "broken.json": (b'{\n\n"A": [1 2]}', "line 3: is not valid JSON"),
    "deep.json": (b'{"A":' + b"[" * 10**5, "nested too deeply"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(tmp_path, name):
    content, cause = REFUSED[name]
    with pytest.raises(InputError) as caught:
        matrix_in(tmp_path, name, content)
    assert name in str(caught.value)
    assert cause in str(caught.value)


def test_the_arrays_of_an_archive_count_together(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 10_000)
    content = written(lambda f: np.savez_compressed(f, A=np.zeros(1000), B=np.zeros(1000)))
    with pytest.raises(InputError, match="unpacks to more"):
        matrix_in(tmp_path, "a.npz", content)
