"""The text reader, with the shape that a caller expects."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optcheck.errors import InputError
from optcheck.readers.table import read_table
from optcheck.readers.text import lines_of
from optcheck.stored.kind import Name
from optcheck.stored.shapes import settle

TITLES = {
    "cp1250": "Współczynniki układu równań",
    "cp1251": "Матрица системы",
    **dict.fromkeys(("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"), "Wynik, лаб. 3"),
}
DIALECTS = [(",", "."), (", ", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ",")]
DIALECTS += [(" ", "."), ("   ", ","), ("|", ".")]
NUMBERS = st.one_of(
    st.integers(-9999, 9999).map(float),
    st.integers(-(10**8), 10**8).map(lambda k: k / 100),
    st.floats(allow_nan=False, allow_infinity=False),
)


def read(content, *shape):
    data = content if isinstance(content, bytes) else content.encode()
    value = read_table("a.csv", lines_of("a.csv", data))
    array = settle([(Name("A", shape), value)], {}, "")["A"].array
    return (array if len(shape) == 2 else array.ravel()).tolist()


@st.composite
def matrices(draw, numbers=NUMBERS):
    m, n = draw(st.integers(1, 5)), draw(st.integers(1, 5))
    return draw(st.lists(st.lists(numbers, min_size=n, max_size=n), min_size=m, max_size=m))


def spelt(value, style):
    if style == "short":
        # 1,234 could be a thousand, so three decimals get a fourth.
        text = repr(value).removesuffix(".0")
        return text + "0" * (text[-4:-3] == "." and "e" not in text)
    return f"{value:.17e}" if style == "savetxt" else f"{value:.17E}"


@st.composite
def files(draw, rows, spoil=None):
    """The bytes of a table in any of its forms. `spoil` changes the rows of cells."""
    separator, decimal = draw(st.sampled_from(DIALECTS))
    style = draw(st.sampled_from(["short", "short", "savetxt", "excel"]))
    encoding = draw(st.sampled_from(list(TITLES)))
    minus = draw(st.sampled_from(["-", "−" if encoding.startswith("utf") else "–"]))
    quote = draw(st.sampled_from(["", "", '"']))
    cells = [
        [quote + spelt(v, style).replace(".", decimal).replace("-", minus) + quote for v in row]
        for row in rows
    ]
    if spoil:
        spoil(cells)
    if draw(st.booleans()):
        cells.insert(0, [f"x{k + 1}" for k in range(len(rows[0]))])
    ending = draw(st.sampled_from(["", "", separator]))
    lines = [separator.join(row) + ending for row in cells]
    for filler in draw(st.lists(st.sampled_from(["", " ", separator, "% 1 2", "# 3"]), max_size=2)):
        lines.insert(draw(st.integers(0, len(lines))), filler)
    lines = [TITLES[encoding]] * draw(st.booleans()) + lines + [""] * draw(st.booleans())
    return draw(st.sampled_from(["\n", "\r\n", "\r"])).join(lines).encode(encoding)


@settings(max_examples=300)
@given(st.data(), matrices())
def test_a_matrix_survives_every_form(data, rows):
    assert read(data.draw(files(rows)), *np.shape(rows)) == rows


@settings(max_examples=200)
@given(st.data(), st.lists(NUMBERS, min_size=1, max_size=6), st.booleans())
def test_a_vector_survives_as_a_row_or_a_column(data, vector, column):
    rows = [[v] for v in vector] if column else [vector]
    assert read(data.draw(files(rows)), len(vector)) == vector


@settings(max_examples=200)
@given(st.data(), matrices())
def test_without_a_shape_it_is_right_or_refused(data, rows):
    try:
        found = read(data.draw(files(rows)), "m", "n")
    except InputError as error:
        found = error.cause
    assert found == rows or "no other value settles it" in found or "either way" in found


@settings(max_examples=200)
@given(st.data(), matrices(), st.sampled_from(["", "#DIV/0!", "1.2.3", "12 kg", "N/A", "5%"]))
def test_a_bad_cell_never_gives_a_matrix(data, rows, bad):
    m, n = np.shape(rows)
    i, j = data.draw(st.integers(0, m - 1)), data.draw(st.integers(0, n - 1))
    content = data.draw(files(rows, lambda cells: cells[i].__setitem__(j, bad)))
    with pytest.raises(InputError):
        read(content, m, n)


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\n1,5;-2\n3;4000",
        '"1,5","-2"\n"3","4000"',
        '1.5,-2\n3,"4,000.0"',
        "1,5;-2\n3;4.000,0",
        "1,5;-2\n3;4 000",
        "1,5 -2\n3 4\N{NO-BREAK SPACE}000",
        "1.5\N{NO-BREAK SPACE}-2\n3\N{NO-BREAK SPACE}4000",
        ";;\n;1,5;-2\n;3;4000",
        ",0,1\n0,1.5,-2\n1,3,4000",
        ",a,b\n7,1.5,-2\n2,3,4000",
        "id,0,1\n0,1.5,-2\n1,3,4000",
        "id,a,b\n1,1.5,-2\n2,3,4000",
        "0,1\n1.5,-2\n3,4000",
        "0,1.5,-2\n1,3,4000",
        '"","V1","V2"\n"r1",1.5,-2\n"r2",3,4000',
        "Lab 3\n1.5 -2 % first\n3 4000 # second",
        "1. Macierz A\n1.5,-2\n3,4000",
        "n = 2\n1.5D0 -2\n3 4d3",
        "A = [1.5 -2; 3 4000];",
        "A = [\n1.5, -2;\n3, 4000\n]",
        "1.5 -2; 3 4000",
        "[[ 1.5e+00 -2.0e+00]\n [ 3.0e+00  4.0e+03]]",
        "array([[1.5, -2.],\n       [3., 4000.]], dtype=float32)",
        "[1.5, -2.0]\n[3.0, 4000.0]",
        "{{3/2, -2}, {3, 4000}}",
        "(1.5,-2) (3,4000)",
        ">> A\nA =\n\n   1.0e+03 *\n\n    0.0015   -0.0020\n    0.0030    4.0000",
        "A =\n 1.0e+03 *\n Column 1\n 0.0015\n 0.0030\n Column 2\n -0.0020\n 4.0000",
        "```\n1.5 -2\n3 4000\n```",
    ],
)
def test_ways_to_write_one_matrix(content):
    assert read(content, 2, 2) == [[1.5, -2], [3, 4000]]


@pytest.mark.parametrize(
    "content",
    [
        "1,5\n5,0",
        "(1,5; 5)",
        "x = 1.5 5",
        "x: 1.5, 5",
        "x1 = 1.5\nx2 = 5",
        "[1.5 5]'",
        "[1.5\n 5. ]",
        "[np.float64(1.5), np.float64(5.0)]",
        ",0\n0,1.5\n1,5.0",
        "0\n1.5\n5.0",
        "info\n1.5\n5",
    ],
)
def test_ways_to_write_one_vector(content):
    assert read(content, 2) == [1.5, 5]


def test_the_shape_settles_what_a_comma_is():
    assert read("1,5\n5,0", 2, 2) == [[1, 5], [5, 0]]
    assert read("1,5\n5,0", 2, 1) == [[1.5], [5]]
    assert read("sep=,\n1,5\n5,0", "m", "n") == [[1, 5], [5, 0]]
    assert read("sep=;\n1,500\n5,000", "m", "n") == [[1.5], [5]]


@pytest.mark.parametrize(
    ("content", "shape", "message"),
    [
        ("1,2,3\n4,,6", (2, 3), "a.csv, line 2: row 2, column 2 is empty"),
        ("a;b\n1,5;\n2;3", (2, 2), "line 2: row 1, column 2 is empty"),
        ("a,b,c\n1,2,\n3,4,", ("m", "n"), "row 1, column 3, under 'c', is empty"),
        ("about 1\t2\t3\n4\t5\t6", ("m", "n"), "line 1: row 1, column 1 is 'about"),
        ("1,234\n2.5", (2,), "mixes decimal points and commas"),
        ("u,v\n4,5\n2,7", (2,), "but it is 2 × 2"),
        (";0,5", (1, 2), "must be 1 × 2"),
        ("A = [1 2];\nb = [3];", (2,), "line 2: a second array"),
        (",2.5\n3,4", (2, 2), "row 1, column 1 is empty"),
        ("1\t\t3\n\t5\t6", ("m", "n"), "row 1, column 2 is empty"),
        ("1 2 3\n\n4 5", (2, 3), "line 3: row 2, column 3 is missing"),
        ("1,2\n3\n4,5", (3, 2), "line 2: row 2, column 2 is missing"),
        ("1 2\n3 4 5", (2, 2), "row 2, column 3 is one too many"),
        ("1,5;2,5\n3,5;4.5", (2, 2), "row 2, column 2 is '4.5', with a decimal point among"),
        ("1,5;2.500", (2,), "mixes decimal points and commas"),
        ("1,234\n5,678", (2,), "row 1, column 1 may be 1234 or 1.234"),
        ("1,5\n5,0", ("m", "n"), "no other value settles it"),
        ("1.O\n2\n3", ("n",), "row 1, column 1 is '1.O'"),
        ("#N/A\n2\n3", ("n",), "row 1, column 1 is '#N/A'"),
        ("(1.5)\n(2.5)", (2,), "row 1, column 1 is '(1.5)'"),
        ("5 %\n6 %", (2,), "is '%', which is not a number"),
        ("[1 2 ... 8 9]", ("n",), "shortened for display"),
        ("1+2i 3", (2,), "a complex number"),
        ("[1 2; 3 4]'", (2, 2), "is '[1 2'"),
        ("1 2\n1.0e+03 *\n3 4", (2, 2), "line 2: a scale factor must stand above"),
        ("1 2\n3 4\ntotal 6", ("m", 2), "row 3, column 1 is 'total'"),
        ("1 2\n3 4", (4,), "must be a row or column of length 4, but it is 2 × 2"),
        ("a,b\n", (2,), "has no row of numbers"),
        ("% nothing", (2,), "has only comments"),
    ],
)
def test_a_fault_is_named(content, shape, message):
    with pytest.raises(InputError) as caught:
        read(content, *shape)
    assert message in str(caught.value)
