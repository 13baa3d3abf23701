import json

import pytest

from optcheck.languages.decoding import decode

from .builders import WRONG, cg, judged, notebook, passes

RUSSIAN, POLISH = "# Метод сопряжённых градиентов\nшаг = 1\n", "# Zażółć gęślą jaźń\nx = 1\n"


@pytest.mark.parametrize(
    ("text", "encoding", "guess"),
    [
        *((RUSSIAN, e, None) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *((POLISH, e, None) for e in ("utf-16-le", "utf-16-be")),
        (RUSSIAN, "cp1251", "cp1251"),
        (POLISH, "cp1250", "cp1250"),
        ("# méthode à pas optimal\n", "cp1252", "cp1252"),
        ("# coding: koi8-r\n" + RUSSIAN, "koi8-r", None),
        ("# coding: cp1251\n" + RUSSIAN, "utf-8", None),
        ("# coding: utf-8\n" + RUSSIAN, "cp1251", "cp1251"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_text_is_decoded(text, encoding, guess, line_end):
    assert decode(text.replace("\n", line_end).encode(encoding)) == (text, guess)


def test_a_windows_file_on_a_cyrillic_path(tmp_path):
    data = (RUSSIAN + cg()).replace("\n", "\r\n").encode("cp1251")
    judgement = judged(tmp_path / "Иванов И. И.", {"лаба 2/метод (1).PY": data})
    assert passes(judgement)
    assert judgement.file == "лаба 2/метод (1).PY"
    assert "cp1251" in judgement.notes[0]


def test_code_pasted_from_a_page(tmp_path):
    assert passes(judged(tmp_path, cg().replace("    ", "\xa0" * 4).replace(" - ", " − ")))


@pytest.mark.parametrize("name", ["lab.ipynb", "lab.ipynb.json", "renamed.py"])
def test_a_notebook_with_magics_and_failing_cells(tmp_path, name):
    cells = [
        "%matplotlib inline\n!pip install numpy \\\n   scipy\nfiles = !ls\nnp.dot?\npip install x",
        "%%bash\nfor i in 1 2; do echo $i; done",
        WRONG,
        "data = open('absent.csv')\nONE = (7\n   % 2)",
        "these are just words",
        "  TWO = 2\n  for i in range(2):\n      !echo {i}",
        "%time THREE = 3\ndisplay(THREE)",
        "%%time\n" + cg(first="assert (ONE, TWO, THREE) == (1, 2, 3)"),
    ]
    judgement = judged(tmp_path, {name: notebook(*cells)})
    assert passes(judgement)
    assert [note.partition(" ")[2][:6] for note in judgement.notes] == ["cell 5", "cell 4"]


def test_a_notebook_of_format_3(tmp_path):
    old = {"worksheets": [{"cells": [{"cell_type": "code", "input": cg()}]}]}
    assert passes(judged(tmp_path, {"lab.ipynb": json.dumps(old)}))


def test_a_notebook_that_writes_and_runs_its_own_modules(tmp_path):
    cells = [
        "%%writefile made.py\nONE = 1",
        "import made\n%run other.py",
        cg(first="made.ONE, TWO"),
    ]
    assert passes(judged(tmp_path, {"lab.ipynb": notebook(*cells), "other.py": "TWO = 2"}))


def test_an_error_in_a_notebook_names_its_cell(tmp_path):
    judgement = judged(tmp_path, {"lab.ipynb": notebook("x = 1", cg(first="1 / 0"))})
    lines = judgement.suite.failed[0].failure.lines
    assert lines == ("lab.ipynb, cell 2, line 3, in conjugate_gradients: 1 / 0",)


@pytest.mark.parametrize(
    ("files", "words", "lines"),
    [
        (cg(first="x = = 1"), "is not valid Python 3", ("solver.py, line 3: x = = 1",)),
        (cg(first="print 'hi'"), "Python 2", ("solver.py, line 3: print 'hi'",)),
        (cg(first="break"), "outside loop", ("solver.py, line 3: break",)),
        ({"a.ipynb": notebook(cg(), cg(first="if"))}, "cell 2", ("a.ipynb, cell 2, line 3: if",)),
        ({"a.ipynb": notebook(cg())[:-20]}, "JSON is damaged", ()),
        ({"a.ipynb": "[1]"}, "no list of cells", ()),
        (bytes(range(256)), "solver.py", None),
        ("x = " + "(" * 5000, "solver.py", None),
    ],
    ids=range(8),
)
def test_code_that_cannot_be_read_is_a_syntax_error(tmp_path, files, words, lines):
    problem = judged(tmp_path, files).problem
    assert problem.kind == "syntax-error"
    assert words in problem.message
    assert lines in (None, problem.lines)
