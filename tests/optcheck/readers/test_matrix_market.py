import pytest
from scipy import sparse
from scipy.io import mmread

from optcheck.readers.matrix_market import read_matrix_market


def content(kind, body):
    return f"%%MatrixMarket matrix {kind}\n" + body.replace(";", "\n")


@pytest.mark.parametrize(
    ("kind", "body", "expected"),
    [
        ("coordinate real general", "% note;2 3 2;1 3 1.5D1;;2 1 -2", [[0, 0, 15], [-2, 0, 0]]),
        ("coordinate real general", "1 2 0", [[0, 0]]),
        ("Coordinate Integer Symmetric", "2 2 2;1 1 4;2 1 3", [[4, 3], [3, 0]]),
        ("coordinate real symmetric", "2 2 2;1 1 4;1 2 3", [[4, 3], [3, 0]]),
        ("coordinate real skew-symmetric", "2 2 1;2 1 3", [[0, -3], [3, 0]]),
        ("coordinate pattern symmetric", "2 2 1;2 1", [[0, 1], [1, 0]]),
        ("array real general", "2 3;1;2;3;4;5;6", [[1, 3, 5], [2, 4, 6]]),
        ("array real symmetric", "2 2;1;2;3", [[1, 2], [2, 3]]),
        ("array real skew-symmetric", "2 2;5", [[0, -5], [5, 0]]),
        ("array real skew-symmetric", "1 1", [[0]]),
    ],
)
def test_each_layout_and_symmetry(saved, kind, body, expected):
    A = read_matrix_market(saved(content(kind, body)))
    assert sparse.issparse(A) != kind.startswith("array")
    assert A.dtype == float
    assert sparse.csr_array(A).toarray().tolist() == expected


@pytest.mark.parametrize(
    ("kind", "body", "line", "cause"),
    [
        ("coordinate complex general", "1 1 1;1 1 1 1", 1, "'complex' is not supported"),
        ("coordinate real", "1 1 1;1 1 1", 1, "expected a header"),
        ("coordinate real general", "% nothing", None, "ends before"),
        ("coordinate real general", "2 2 2;1 1 1", 2, "2 entries, but 1 follow"),
        ("coordinate real general", "2 2 1;1 1 1;2 2 1", 2, "1 entries, but 2 follow"),
        ("coordinate real general", "2 2 1;1 1 1,5", 3, "decimal point"),
        ("coordinate real general", "2 2 1;1 1 1 5", 3, "expected `row column value`"),
        ("coordinate real general", "2 2 1;0 1 1", 3, "row must be a whole number from 1 to 2"),
        ("coordinate real general", "2 2 2;1 1 1;1 1 2", 4, "given twice"),
        ("coordinate real symmetric", "2 2 2;1 2 1;2 1 1", 4, "holds one triangle"),
        ("coordinate real symmetric", "2 3 0", 2, "must be square"),
        ("coordinate real skew-symmetric", "2 2 1;1 1 1", 3, "zeros on its diagonal"),
        ("array real general", "1 1;nan", 3, "not a finite number"),
        ("array real general", "100000 100000;1", 2, "exceed the limit"),
    ],
)
def test_a_faulty_line_is_named(refused, kind, body, line, cause):
    refused(read_matrix_market, content(kind, body), line, cause)


def test_public_files_agree_with_scipy(data_dir):
    paths = sorted(data_dir.glob("spd/*.mtx"))
    assert paths
    for path in paths:
        assert (read_matrix_market(path) != mmread(path, spmatrix=False)).nnz == 0
