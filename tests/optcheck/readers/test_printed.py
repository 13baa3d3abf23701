"""What a print or a table in JSON must not be taken for. The forms that are read are in stored/."""

import json

import numpy as np
import pandas as pd
import pytest

from optcheck.errors import InputError
from optcheck.readers.detect import read_file
from optcheck.stored.kind import Name
from optcheck.stored.shapes import settle


@pytest.fixture
def read(saved):
    def reading(content, *shape):
        value = read_file(str(saved(content)))[""]
        return settle([(Name("A", shape), value)], {}, "")["A"]

    return reading


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (str(pd.Series(np.arange(100.0))), "shortened for display"),
        (str(pd.DataFrame(np.ones((100, 2)))), "shortened for display"),
        (str(pd.DataFrame(np.ones((2, 100)))), "shortened for display"),
        ('[1] 1 2\n [ reached getOption("max.print") -- omitted 5 entries ]', "shortened"),
        ("# A tibble: 30 × 1\n      x\n  <dbl>\n1   1.5\n# ℹ 29 more rows", "shortened"),
        ("       x\n   <num>\n1:   1.5\n---\n9:   2.5", "shortened"),
        ("[1] 1.5 2.5\n[4] 3.5", "line 2: begins with [4], but 3 is next"),
        ("[1] 1.5 2.5\n[1] 3.5", "give each array a file"),
        ("     [,1]\n[1,]  1\n[2,]  2\n     [,1]\n[1,]  3\n[2,]  4", "give each array a file"),
        ("     [,1]\n[1,]  1\n[2,]  2\n     [,2]\n[1,]  3", "this block has 1 rows"),
        ("[1] 1.5  NA", "row 1, column 2 is 'NA'"),
        ("a    b  \\\n0  1.5  2.5   \n\n     c\n0  3.5", "save it with to_csv or write.csv"),
        ("structure(c(1, 2, 3), dim = c(2L, 2L))", "save the array with write.csv"),
        ('{"0": {"0": 1, "1": 2}, "1": {"0": 3, "1": 4}}', 'to_json(orient="split")'),
        ('[{"a": 1, "b": null}]', "column 2 is 'null'"),
        (pd.DataFrame([[1.5]]).to_html(), "save the table as CSV"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"RDX3\nX\n\0\0", "write.csv"),
    ],
)
def test_a_fault_is_named(read, content, message):
    with pytest.raises(InputError) as caught:
        read(content, "m", "n")
    assert message in str(caught.value)


def test_a_tibble_is_said_to_be_rounded(read):
    reading = read(
        "# A tibble: 2 × 2\n      a     b\n  <dbl> <dbl>\n1   2.5  16.2\n2  -1     3", 2, 2
    )
    assert reading.array.tolist() == [[2.5, 16.2], [-1, 3]]
    assert "a tibble is printed with three digits" in reading.notes


def test_a_title_in_the_middle_leaves_the_first_column_to_the_shape(read):
    assert read("   A\n4  2\n7  5", 2, 2).array.tolist() == [[4, 2], [7, 5]]
    assert read("   A\n4  2\n7  5", 2).array.tolist() == [[2], [5]]


def test_r_writes_five_numbers_on_a_line(read):
    assert read("1 2 3 4 5\n6 7", 7).array.tolist() == [[1, 2, 3, 4, 5, 6, 7]]
    with pytest.raises(InputError, match="row 2, column 3 is missing"):
        read("1 2 3 4 5\n6 7", 2, 5)


def test_dummy_variables_are_numbers_and_not_names(read):
    frame = pd.get_dummies(pd.Series(["a", "b", "a"]))
    assert read(frame.to_csv(index=False), 3, 2).array.tolist() == [[1, 0], [0, 1], [1, 0]]


def test_keys_that_were_sorted_as_text_count_as_numbers(read):
    content = json.dumps({str(k): k / 2 for k in range(12)}, sort_keys=True)
    assert read(content, 12).array.ravel().tolist() == [k / 2 for k in range(12)]


def test_what_looks_like_a_table_keeps_its_names(saved):
    values = read_file(str(saved('{"run1": {"lam": 1}, "run2": {"lam": 2}}')))
    assert values["run2.lam"].readings[0].array.tolist() == [[2]]


@pytest.mark.parametrize("form", [{}, {"sep": ";", "decimal": ","}, {"sep": " "}, {"quoting": 1}])
def test_a_long_table_is_read_to_the_last_digit_and_the_last_cell(read, form):
    A = np.random.default_rng(0).normal(size=(300, 100))
    content = pd.DataFrame(A).to_csv(index=False, **form)
    assert np.array_equal(read(content, 300, 100).array, A)
    with pytest.raises(InputError, match="line 301: row 301, column 100 is"):
        read(content.rstrip('"\n') + "e" + '"' * ("quoting" in form), 300, 100)
