import numpy as np
import pytest
from sklearn.datasets import load_svmlight_file

from optcheck.readers.libsvm import read_libsvm


def test_gaps_comments_queries_and_any_order(saved):
    A, b = read_libsvm(saved("# title\n+1 qid:4 3:2.5 1:-1 # note\n\n-0.5\n2\t2:1e1\n"))
    assert A.tolist() == [[-1, 0, 2.5], [0, 0, 0], [0, 10, 0]]
    assert b.tolist() == [1, -0.5, 2]


@pytest.mark.parametrize(("line", "row"), [("1 0:5 2:7", [5, 0, 7]), ("1 2:7", [0, 7])])
def test_features_count_from_one_unless_one_is_numbered_zero(saved, line, row):
    assert read_libsvm(saved(line))[0].tolist() == [row]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1:2 2:3", "target is missing"),
        ("1 1:2 1:3", "feature 1 is given twice"),
        ("1 1:2,5", "decimal point"),
        ("1 1:nan", "not a finite number"),
        ("1 1:", "not a finite number"),
        ("1 2 3", "expected index:value"),
        ("1 -1:2", "index must be a whole number"),
    ],
)
def test_a_faulty_line_is_named(refused, line, cause):
    refused(read_libsvm, f"1 1:1\n{line}\n", 2, cause)


def test_no_features_or_too_many(refused):
    refused(read_libsvm, "1\n2\n", None, "has no features")
    refused(read_libsvm, "1 999999:1\n" * 200, None, "exceed the limit")


@pytest.mark.parametrize("name", ["diabetes_raw", "heart_scale"])
def test_public_files_agree_with_scikit_learn(data_dir, name):
    path = data_dir / "regression" / name
    (A, b), (their_A, their_b) = read_libsvm(path), load_svmlight_file(str(path))
    assert np.array_equal(A, their_A.toarray())
    assert np.array_equal(b, their_b)
