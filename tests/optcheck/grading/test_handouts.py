import csv
import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.errors import InputError
from optcheck.grading.assignment import Assignment, load_assignment
from tests import styles

from ..languages.builders import needs_octave
from .builders import lay_out

LABS = sorted((Path(__file__).parents[3] / "examples/labs").iterdir())
MODEL = """
import numpy as np
def descend(grad, x0, step=0.1, tol=1e-6, max_iter=500, verbose=False):
    x = x0
    for k in range(1, max_iter + 1):
        g = grad(x)
        x = x - step * g
        if abs(g).max() <= tol:
            return 0, x, k
    return 1, x, max_iter
"""
OTHER = """
def descend(nabla, p, h, e, most):
    done = 0
    while done < most:
        slope = nabla(p)
        p, done = p - h * slope, done + 1
        if max(abs(slope)) <= e:
            return [0, list(p), done]
    return [1, list(p), done]
"""
SLIPS = {
    "stop-rule": ("abs(g).max()", "np.linalg.norm(g)"),
    "count": ("x, k\n", "x, k - 1\n"),
    "flag": ("return 1,", "return 2,"),
    "step-limit": ("max_iter + 1", "max_iter"),
}
METHODS = {
    "uses-step": ("step * g", "0.1 * g"),
    "direction": ("step * g", "step * g * np.linspace(0.7, 1, len(g))"),
    "step-rule": ("step * g", "step * g / (1 + 0.001 * (k - 1))"),
}


def run(*arguments):
    return CliRunner().invoke(group, list(map(str, arguments)), catch_exceptions=False)


def graded(assignment, folder, files):
    lay_out(folder / "class", files)
    run("grade", assignment, folder / "class", "--out", folder / "out", "--workers", "1")
    with (folder / "out/grades.csv").open(encoding="utf-8") as table:
        return {row["student"]: float(row["score"]) for row in csv.DictReader(table)}


@pytest.fixture(scope="module")
def handout(tmp_path_factory):
    folder = lay_out(tmp_path_factory.mktemp("handout"), {"model.py": MODEL})
    result = run("init", "gradient-descent", "--from", folder / "model.py", "--out", folder)
    (folder / "model.py").unlink()
    assert result.exit_code == 0, result.output
    return folder, " ".join(result.output.split())


def test_it_says_what_it_learnt_and_the_starter_gives_nothing_away(handout):
    folder, said = handout
    assert "descend(grad, x0, step, tol, max_iter); step = 0.1" in said
    assert "max|∇f| ≤ tol, and still takes the step" in said
    assert "r[0] is 0 if it succeeds, 1 if its steps run out" in said
    starter = (folder / "starter.py").read_text(encoding="utf-8")
    assert "def descend(grad, x0, step, tol, max_iter):" in starter
    assert "abs(g)" not in starter


def test_marks_tell_right_from_a_slip_from_another_method(handout, tmp_path):
    folder, _ = handout
    files = {f"{name}.py": MODEL.replace(*edit) for name, edit in (SLIPS | METHODS).items()}
    files |= {"other.py": OTHER, "blank.py": (folder / "starter.py").read_text(encoding="utf-8")}
    marks = graded(folder / "assignment.toml", tmp_path, files)
    assert (marks["other"], marks["blank"]) == (100, 0)
    assert [name for name in SLIPS if not 70 <= marks[name] <= 99] == []
    assert [name for name in METHODS if marks[name] > 70] == []
    for student in json.loads((tmp_path / "out/results.json").read_bytes())["students"]:
        failed = [
            name for names in student["tasks"][0]["visible"]["suite"]["groups"] for name in names
        ]
        if student["student"] in SLIPS:
            assert failed == [student["student"]]
        elif student["student"] in METHODS:
            assert student["student"] in failed


def test_the_teachers_corrections_are_the_contract(handout, tmp_path):
    text = (handout[0] / "assignment.toml").read_text(encoding="utf-8")
    text = text.replace('norm = "max"\n', "").replace("step = 0.1 }", "step = 0.03 }")
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    files = {"length.py": MODEL.replace(*SLIPS["stop-rule"]), "largest.py": MODEL}
    marks = graded(tmp_path / "a.toml", tmp_path, files)
    assert marks["length"] == 100 > marks["largest"]


@needs_octave
def test_a_student_may_answer_in_matlab(handout, tmp_path):
    source = """function [flag, x, k] = descend(g, x, h, e, most)
    flag = 1;
    for k = 1:most
      d = g(x); x = x - h * d;
      if max(abs(d)) <= e, flag = 0; break; end
    end"""
    assert graded(handout[0] / "assignment.toml", tmp_path, {"a/descend.m": source}) == {"a": 100}


def test_a_class_is_called_as_the_model_is(tmp_path):
    source = """
class Search:
    def __init__(self, f, eps): self.f, self.eps = f, eps
    def golden(self, a, b):
        while b - a > self.eps:
            cut = (3 - 5**0.5) / 2 * (b - a)
            a, b = (a, b - cut) if self.f(a + cut) < self.f(b - cut) else (a + cut, b)
        return a, b
"""
    lay_out(tmp_path, {"model.py": source})
    run("init", "golden-section", "--from", tmp_path / "model.py", "--out", tmp_path)
    files = {
        "same.py": source.replace("eps", "e"),
        "early.py": source.replace("> self", "> 3 * self"),
    }
    marks = graded(tmp_path / "assignment.toml", tmp_path, files)
    assert 70 <= marks["early"] < marks["same"] == 100


def test_a_wrong_model_is_refused_with_its_findings(tmp_path):
    model = styles.written(tmp_path, styles.entries("wrong")["any-component"])
    result = run("init", "gradient-descent", "--from", model, "--out", tmp_path / "out")
    assert result.exit_code == 1
    assert "any one component" in " ".join(result.output.split())
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("late = 1", "lat = 1", "did you mean 'late'"),
        ('measure = "gradient"', 'measure = "width"', "no stop rule for gradient-descent called"),
        ('count = "r[2]"', 'count = "third"', "no place in a result"),
        ('x = ["r[1]"]', 'x = "r[1]"', "result.x should be a list"),
        ('source = "descend(grad, x0', 'source = "descend(grad, x_0', "did you mean 'x0'"),
        ('source = "descend(grad,', 'source = "descend(', "a whole problem"),
        ("roles = { step =", "roles = { lr =", "no parameter 'lr'"),
    ],
)
def test_a_slip_in_the_convention_is_refused(handout, tmp_path, old, new, words):
    text = (handout[0] / "assignment.toml").read_text(encoding="utf-8")
    (tmp_path / "a.toml").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        load_assignment(str(tmp_path / "a.toml"))


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.name)
def test_a_faithful_solution_of_each_lab_earns_full_marks(lab, tmp_path):
    assignment, _ = load_assignment(str(lab / "assignment.toml"))
    # The Gradescope bundle carries the assignment as JSON.
    assert Assignment.model_validate_json(assignment.model_dump_json()) == assignment
    shutil.copy(lab / "assignment.toml", tmp_path)
    files = {"a.py": (lab / "solution.py").read_text(encoding="utf-8")}
    assert graded(tmp_path / "assignment.toml", tmp_path, files) == {"a": assignment.max_score}
