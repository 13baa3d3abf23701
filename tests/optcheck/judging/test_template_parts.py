"""The template's oracles and later methods, from the outside."""

import re

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.judging import judge
from oracles.suites import get_task

from ..grading.builders import lay_out, read_grades
from .test_template import SOURCES

ORACLES = SOURCES["course-logreg", "last_point"]
DIFFERENCES = SOURCES["course-differences", "forward"]
METHODS = SOURCES["course-proximal", "dual_averaging"]


def gutted(source):
    return re.sub(r"(?m)^( +)return (?!oracle\().*", r"\1return None", source)


def test_a_gutted_file_of_oracles_loses_its_points_and_one_wrong_method_some(tmp_path):
    files = {
        "right/oracles.py": ORACLES + DIFFERENCES,
        "gutted/oracles.py": gutted(ORACLES + DIFFERENCES),
        "slip/oracles.py": SOURCES["course-logreg", "penalty-everywhere"] + DIFFERENCES,
    }
    names = ("course-logreg", "course-differences")
    text = "version = 1\n" + "".join(f'[[task]]\nname = "{name}"\npoints = 30\n' for name in names)
    lay_out(tmp_path, {"a.toml": text} | {f"in/{name}": file for name, file in files.items()})
    arguments = [tmp_path / "a.toml", tmp_path / "in", "--out", tmp_path / "o", "--workers", "1"]
    assert CliRunner().invoke(group, ["grade", *map(str, arguments)]).exit_code == 0
    scores = {name: float(row["score"]) for name, row in read_grades(tmp_path / "o").items()}
    assert scores == {"right": 60, "gutted": 0, "slip": 50}


def test_check_finds_each_part_and_does_not_judge_a_stub(tmp_path):
    usual, optimized = ORACLES.split("class LogRegL2Optimized")
    optimized, factory = optimized.split("def create")
    source = f"{usual}class LogRegL2Optimized{gutted(optimized)}def create{factory}"
    stub = re.sub(r"(?s)    def product\(self, x\):\n        if.*?(?=    def func_dir)", "", source)
    files = {
        "oracles.py": stub.replace("        self.move(x, d, alpha)\n", ""),
        "optimization.py": SOURCES["course-hessian-free", "truncated"],
    }
    result = CliRunner().invoke(group, ["check", str(lay_out(tmp_path, files))])
    judged = re.findall(r"(?m)^(\S+): \S+, by the course template", result.output)
    assert judged == ["course-logreg", "course-logreg-hess-vec", "course-hessian-free"]
    assert result.exit_code == 0


def test_of_two_practicals_the_oracle_with_hess_vec_is_taken(tmp_path):
    files = {"a/oracles.py": ORACLES.replace("def hess_vec", "def other"), "b/oracles.py": ORACLES}
    task, only = get_task("course-logreg-hess-vec"), ["hess_vec.sparse"]
    judgement = judge(task, lay_out(tmp_path, files), only=only)
    assert (judgement.file, judgement.suite["hess_vec.sparse"].outcome) == (
        "b/oracles.py",
        "passed",
    )


@pytest.mark.parametrize(
    ("oracles", "methods"),
    [
        # The method needs what only the student's own oracle has.
        (
            "gram",
            METHODS.replace("oracle._f.func(new)", "oracle.squares(new) / 2").replace(
                "oracle._f.func(x)", "oracle.squares(x) / 2"
            ),
        ),
        ("threshold-without-alpha", METHODS.replace("_gradient_method", "_gradient_descent", 1)),
    ],
    ids=["own", "standard"],
)
def test_a_method_gets_the_students_oracle_only_if_that_is_right(tmp_path, oracles, methods):
    source = SOURCES["course-prox-oracle", oracles]
    folder = lay_out(tmp_path, {"oracles.py": source, "optimization.py": methods})
    judgement = judge(get_task("course-proximal"), folder, only=["proximal_gradient_method.solves"])
    assert (judgement.suite.passed, judgement.deviations) == (True, ())


def test_a_renamed_step_reaches_the_function(tmp_path):
    folder = lay_out(tmp_path, {"oracles.py": DIFFERENCES.replace("eps", "h")})
    judgement = judge(get_task("course-differences"), folder, only=["grad_finite_diff.eps"])
    assert judgement.suite["grad_finite_diff.eps"].outcome == "passed"
    assert "grad_finite_diff takes eps as h." in judgement.deviations
