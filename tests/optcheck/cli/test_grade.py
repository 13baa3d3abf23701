from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group

from ..grading.builders import CG, lay_out, read_grades

EXAMPLE = Path(__file__).parents[3] / "examples" / "class"


def grade(*arguments):
    return CliRunner().invoke(group, ["grade", *map(str, arguments)])


def test_the_example_class_into_a_canvas_gradebook(tmp_path):
    roster = "Student,ID,SIS Login ID,Lab (7)\nPoints Possible,,,10\n"
    roster += "A,1,right-textbook,{}\nB,2,messy-missing-package,\nabsent,3,,\n"
    book, out = lay_out(tmp_path, {"book.csv": roster.format("")}) / "book.csv", tmp_path / "out"
    result = grade(
        EXAMPLE / "assignment.toml", EXAMPLE / "submissions", "--out", out, "--gradebook", book
    )
    assert result.exit_code == 0, result.output
    scores = {name: row["score"] for name, row in read_grades(out).items()}
    assert 50 < float(scores.pop("wrong-always-converged")) < 90
    assert scores == {
        "absent": "0",
        "messy-missing-package": "",
        "messy-no-code": "0",
        "messy-notebook": "100",
        "messy-own-signature": "95",
        "messy-package": "100",
        "right-textbook": "100",
        "wrong-beta": "26",
        "wrong-calls-scipy": "0",
        "wrong-direct-solve": "65",
    }
    assert (out / "gradebook.csv").read_text().splitlines()[2:] == ["A,1,right-textbook,,10"]
    assert book.read_text() == roster.format("")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nonsense", "class", "--out", "out"], "there is no task 'nonsense'"),
        (["gone.toml", "class", "--out", "out"], "gone.toml: cannot be read"),
        ([CG, "gone", "--out", "out"], "does not exist"),
        ([CG, "class", "--out", "class"], "choose another folder"),
        ([CG, "class", "--out", "out", "--column", "x"], "needs --gradebook"),
        ([CG, "class", "--out", ".", "--gradebook", "gradebook.csv"], "would overwrite"),
        ([CG, "class", "--out", "out", "--student", "z"], "has no student"),
    ],
)
def test_a_wrong_call_exits_with_2_and_writes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(lay_out(tmp_path, {"class/a.py": "", "gradebook.csv": ""}))
    before = sorted(tmp_path.rglob("*"))
    result = grade(*arguments)
    assert (result.exit_code, message in result.output) == (2, True), result.output
    assert sorted(tmp_path.rglob("*")) == before
