import json

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.grading.assignment import load_assignment
from optcheck.grading.classroom import grade_class
from optcheck.grading.kit.visible import visible_part
from optcheck.grading.teacher_files.sheet import spelt
from optcheck.reporting import markdown as md
from optcheck.reporting.plain_text import plain_text
from tests import specimens

from ..builders import CG, RIGHT, assignment, checks, lay_out, read_grades, run_here, zipped
from .test_kit import EXAMPLES

WRONG = {specimen.name: specimen.source for specimen in specimens.wrong() if specimen.task == CG}
TASK = f'[[task]]\nname = "{CG}"\n'
SOLVE = "import numpy as np\ndef conjugate_gradients(A, b, *_):\n    return np.linalg.solve(A, b)\n"
CLASS = {
    "right.py": RIGHT,
    "wrong.py": WRONG["beta-inverted"],
    "claims.py": WRONG["always-converged"],
    "forbidden.py": SOLVE,
    "broken.py": "def conjugate_gradients(:",
    "folder/main.py": "from cg import conjugate_gradients",
    "folder/cg.py": RIGHT,
    "packed.zip": zipped({"lab/cg.py": RIGHT.replace("conjugate_gradients", "conjugate_gradient")}),
}


def invoke(*arguments):
    return CliRunner().invoke(group, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def check(tmp_path, monkeypatch):
    """Checks some work by the kit of an assignment. Gives the result and its JSON."""
    monkeypatch.chdir(tmp_path)
    lay_out(tmp_path / "class", CLASS)

    def run(text, work, *options):
        lay_out(tmp_path, {"teacher/a.toml": text})
        assert invoke("kit", "teacher/a.toml", "--out", "kit").exit_code == 0
        (saved := tmp_path / "mark.json").unlink(missing_ok=True)
        result = invoke("check", "kit/assignment.toml", work, "--json", saved, *options)
        return result, json.loads(saved.read_bytes()) if saved.exists() else None

    return run


def test_with_nothing_hidden_it_foretells_the_teachers_mark(check, tmp_path):
    text = f'seed = 5208146630317742\n{TASK}points = 40\nforbidden = ["np.linalg.solve"]\n'
    text += "wrong_answer_factor = 0.7\nweights = { claim = 40, method = 10 }"
    works = sorted((tmp_path / "class").iterdir())
    foretold = {work.stem: check(text, work) for work in works}
    teachers = load_assignment("teacher/a.toml")[0]
    grade_class(teachers, tmp_path / "class", tmp_path / "out", run_here)
    given = {name: row["score"] for name, row in read_grades(tmp_path / "out").items()}
    assert {name: spelt(mark["score"]) for name, (_, mark) in foretold.items()} == given
    assert (given["right"], given["folder"], given["forbidden"]) == ("40", "40", "0")
    assert len(set(given.values())) >= 4
    for name, (result, _) in foretold.items():
        assert result.exit_code == {"right": 0, "folder": 0, "broken": 2}.get(name, 1)
        assert result.output.splitlines()[-1] == f"{given[name]} of 40 points."


def test_a_handout_with_several_tasks(check):
    lab = EXAMPLES / "labs/4-tetrahedra"
    text = (lab / "assignment.toml").read_text(encoding="utf-8")
    result, mark = check(text, lab / "solution.py")
    assert (result.exit_code, mark["score"], mark["max_score"]) == (0, 200, 200)


def test_hidden_checks_are_not_run_and_are_not_in_the_maximum(check):
    text = f'{TASK}hidden = ["claim"]\nweights = {{ answer = 30, method = 35, claim = 20, '
    text += 'invariance = 10, interface = 5 }\n[[manual]]\nname = "write-up"\npoints = 25'
    result, mark = check(text, "class/claims.py")
    assert (mark["max_score"], mark["assignment_max_score"]) == (80, 125)
    run = {prop["name"] for prop in mark["tasks"][0]["suite"]["properties"]}
    assert run >= set(checks("method"))
    assert not run & set(checks("claim"))
    assert "write-up (25)" in result.output
    result, mark = check(text, "class/right.py")
    assert (result.exit_code, result.output.splitlines()[-1]) == (0, "80 of 80 visible points.")


def test_a_hidden_check_takes_its_share_of_its_part():
    weights = {"answer": 40, "method": 0, "claim": 0, "invariance": 60, "interface": 0}
    task = {"name": CG, "points": 50, "weights": weights, "hidden": checks("invariance")[:1]}
    visible = visible_part(assignment(task=[task]).task[0])
    assert visible.points == 50 - 30 / len(checks("invariance"))
    assert visible.parts()["invariance"] == checks("invariance")[1:]


@pytest.mark.parametrize("interface", [0, 5])
def test_with_everything_hidden_the_work_is_still_loaded(check, interface):
    text = f'{TASK}hidden = ["answer", "method", "claim", "invariance", "advice"]\n'
    text += f"weights.interface = {interface}"
    result, mark = check(text, "class/wrong.py")
    assert (result.exit_code, mark["score"], mark["max_score"]) == (0, interface, interface)
    assert check(text, "class/broken.py")[0].exit_code == 2


def test_a_package_that_is_missing_gives_no_mark(check, tmp_path):
    lay_out(
        tmp_path, {"w.py": "import no_such_package\n" + SOLVE.replace("np.", "no_such_package.")}
    )
    result, mark = check(TASK, "w.py")
    assert (result.exit_code, mark["score"], mark["passed"]) == (2, None, False)
    assert "no_such_package" in result.output
    assert "left to your teacher" not in result.output


def test_a_lone_file_is_checked_alone_and_told_so(check):
    result, mark = check(TASK, "class/folder/main.py")
    assert not mark["passed"]
    assert "checked alone, without cg.py" in result.output


def test_the_seed_changes_the_cases_and_the_report_is_saved(check, tmp_path):
    first = check(TASK, "class/right.py")[1]
    second = check(TASK, "class/right.py", "--seed", "1", "--markdown", "r.md")[1]
    assert first["tasks"][0]["suite"]["properties"] != second["tasks"][0]["suite"]["properties"]
    assert "100 of 100 points" in (tmp_path / "r.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--only", "solves"], "--only does not go with an assignment"),
        (["--own-terms"], "--own-terms does not go"),
        (["--call", "f(A, b)"], "--call does not go"),
        (["--function", "cg"], "--function does not go"),
        (["--adapter", "class/right.py"], "--adapter does not go"),
        (["--build", "make"], "--build does not go"),
        (["--run", "./a"], "--run does not go"),
        (["--markdown", "kit/assignment.toml"], "overwritten"),
        (["--markdown", "kit/README.md"], "overwritten"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(check, options, cause):
    result, mark = check(TASK, "class/right.py", *options)
    assert (result.exit_code, mark) == (2, None)
    assert cause in result.output


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["a.toml"], "Give the PATH"),
        (["class", "a.toml"], "Give the PATH"),
        (["a.toml", "class"], "a.toml"),
        (["a.toml", "nowhere"], "does not exist"),
    ],
)
def test_a_missing_argument_or_file_is_named(check, words, cause):
    result = invoke("check", *words)
    assert result.exit_code == 2
    assert cause in result.output


def test_markdown_is_shown_as_the_text_that_it_stands_for():
    odd = "a < b * c_ | [d] `e` &amp;"
    page = md.page(
        md.bullets([odd]),
        md.table(["x"], [[md.text(odd)]]),
        md.code(odd),
        "![](data:image/png;base64,A)",
    )
    assert plain_text(page).count(odd) == 3
    assert "png" not in plain_text(page)
    assert "\x1b" not in plain_text("&#27;[2J")
