"""Whatever a file of numbers holds, `solve`, `certify` and `verify` load it or refuse it."""

import io
import json
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy import sparse
from scipy.io import mmwrite, savemat

from optcheck.errors import InputError
from optcheck.readers.detect import read_file
from optcheck.stored.header_and_index import Edges
from optcheck.stored.kind import WrongCall
from optcheck.stored.kinds import KINDS
from optcheck.stored.loading import load
from optcheck.verify.data.folder import family_of

from ..optcheck.readers.test_detect import OCTAVE, WRITERS, written
from ..optcheck.stored.conftest import EXAMPLES
from ..optcheck.stored.tables import by_pandas
from ..optcheck.stored.test_saved_tables import BY_R
from .mutations import fuzz, mutants, texts

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
S = np.array([[2.5, 1.0], [1.0, 3.0]])
SAVED = [
    write(by_pandas.LABELS[labels](array))
    for write in by_pandas.WRITERS.values()
    for labels, array in (("unnamed", S), ("dates, series", S[0]), ("two levels", S))
]
DISPLAYS = [
    "sep=;\nLab 3\nx;y\n1 000,5;-2\n3;7/24",
    "A =\n 1.0e+03 *\n Columns 1 through 2\n 0.0015 1\n 0.0030 2\n Column 3\n -0.0020\n 4.0000",
    "array([[1.5, -2.],\n       [3., 4000.]], dtype=float32)",
    "A = [1.5 -2; 3 4d3]; % first",
    "x1 = 1.5\nx2 = 5",
]
MPS = """NAME shop
OBJSENSE
 MAX
ROWS
 N cost
 L wood
 G order
 E mix
COLUMNS
    a         cost      3              wood      2
    a         mix       1
    b         cost      1              order     1e-9
RHS
    rhs       wood      6              cost      -1
RANGES
    rng       wood      4
BOUNDS
 UP bnd       a         4
 MI bnd       b
ENDATA
"""
OCTAVE_TYPES = f"""{OCTAVE}# name: r\n# type: double_range\n# base, limit, increment\n1 3 1
# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2
# name: b\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 1\n1 1 5
# name: c\n# type: cell\n# rows: 1\n# columns: 1
# name: <cell-element>\n# type: string\n# elements: 1\n# length: 2\nhi
# name: p\n# type: permutation matrix\n# size: 2\n# orient: c\n2\n1
# name: x\n# type: int32 matrix\n# ndims: 2\n 1 2\n 1\n 2
"""
PRETTY = """Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf            3            0  a
        1     LB            0          inf            0          0.5  b
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     UB         -inf            6            6          1.5  wood

Model status: Optimal
"""
MARKET = [
    written(lambda f, A=A, symmetry=symmetry: mmwrite(f, A, symmetry=symmetry))
    for A in (S, sparse.coo_array(S))
    for symmetry in ("general", "symmetric", "skew-symmetric")
]
WORKSPACE = {"A": S, "b": S[0], "x": S[1], "lam": 1, "status": "optimal", "optcheck_version": 1}
MAT = written(
    lambda f: savemat(
        f, WORKSPACE | {"H": sparse.csc_array(S), "s": {"c": np.array([1j, "a"], object)}}
    )
)
SAMPLES = {
    "pandas.csv": SAVED,
    "r.txt": [text for form in BY_R.values() for text in (form[3], form[4])],
    "display.txt": DISPLAYS,
    "a.json": [
        json.dumps({"in": WORKSPACE}, default=np.ndarray.tolist),
        json.dumps(WORKSPACE, default=np.ndarray.tolist, indent=1),
        written(WRITERS["quoted.json"]),
    ],
    "a.mtx": MARKET,
    "a.libsvm": ["# data\n7 qid:1 1:1 3:3\n-8 1:4 2:5e-1 # note"],
    "a.mps": [MPS],
    "a.lp": [(EXAMPLES / "shop.lp").read_bytes()],
    "a.sol": [(EXAMPLES / "shop.sol").read_bytes(), PRETTY],
    "octave.txt": [OCTAVE_TYPES],
    "a.npy": [written(WRITERS[name]) for name in ("a.NPY", "complex.npy")],
    "a.npz": [written(WRITERS[name]) for name in ("a.npz", "sparse.npz")],
    "a.mat": [MAT, *(written(WRITERS[name]) for name in ("packed.mat", "v4.mat"))],
}
CALLS = [
    "lasso A={} b={} lam=1",
    "lasso {} lam=1 x=1,2,3",
    "quadratic A={} b=1,2 x=1,2 H={}",
    "quadratic A=[[2,0],[0,2]] b={} x={}",
    "quadratic {}",
    "lp {} x=1,2",
    "lp A={} b=1,2 c=1,2 status={}",
    "lp SHOP x={}",
    "tetrahedra P={} Q={} point={}",
]


def loaded(argument, edges):
    """Each call gives a problem whose numbers are finite, or an error with a cause."""
    for call in CALLS:
        kind, *arguments = call.split()
        shop = str(EXAMPLES / "shop.lp")
        arguments = [shop if part == "SHOP" else part.replace("{}", argument) for part in arguments]
        with suppress(InputError, WrongCall):
            stored = load(
                KINDS[kind], arguments, answer="x=" in call or "point" in call, edges=edges
            )
            assert np.isfinite(stored.values.get("b", 0)).all()


@pytest.fixture(autouse=True)
def read_once(tmp_path, monkeypatch):
    """The calls of one example share what was read."""
    monkeypatch.chdir(tmp_path)
    seen = {}

    def cached(path):
        key = path, Path(path).read_bytes() if path in SAMPLES else None
        if key not in seen:
            for old in [old for old in seen if old[0] == path]:
                del seen[old]
            seen[key] = read_file(path)
        return seen[key]

    monkeypatch.setattr("optcheck.stored.arguments.read_file", cached)


EDGES = st.builds(Edges, *[st.sampled_from([None, None, True, False])] * 2)


@pytest.mark.parametrize("name", SAMPLES)
@fuzz(25, data=st.data(), edges=EDGES)
def test_a_file(name, data, edges):
    Path(name).write_bytes(data.draw(mutants(*SAMPLES[name])))
    with suppress(InputError):
        read_file(name)
        loaded(name, edges)


@fuzz(25, data=st.data(), layout=st.sampled_from(["csr", "csc", "coo", "dia", "bsr"]))
def test_an_array_within_a_sound_archive(data, layout):
    packed = written(lambda f: sparse.save_npz(f, sparse.coo_array(S).asformat(layout)))
    with zipfile.ZipFile(io.BytesIO(packed)) as before, zipfile.ZipFile("a.npz", "w") as after:
        chosen = data.draw(st.sampled_from(before.namelist()))
        for name in before.namelist():
            content = before.read(name)
            after.writestr(name, data.draw(mutants(content)) if name == chosen else content)
    loaded("a.npz", Edges())


@fuzz(25, text=texts("1,5", "[1 2; 3 4]", "[[1,2],[3,4e0]]", "(1/2, -inf)", "lab.mat:s.x", "~/a"))
def test_a_value_in_place(text):
    loaded(text.replace("\0", ""), Edges())  # No command line can hold a zero byte.


@fuzz(25, content=mutants('{"version": 1, "lp": {"a": {"objective": 1}}, "b": [{"lam": 1}]}'))
def test_the_expected_values_of_verify(content):
    Path("lp").mkdir(exist_ok=True)
    Path("lp/a.mps").write_text(MPS)
    Path("b.libsvm").write_text("1 1:1")
    Path("expected.json").write_bytes(content)
    with suppress(InputError):
        assert family_of(Path()).experiments
