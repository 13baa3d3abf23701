"""One algorithm and one bug, in three languages."""

import json

import pytest
from click.testing import CliRunner

from optcheck.cli import group

from ..grading.builders import lay_out, read_grades
from .builders import EXAMPLES, example, needs_java, needs_octave

PYTHON = """
import numpy as np

def gradient_descent(f, grad, x0, tol, max_iter):
    x = np.array(x0, dtype=float)
    for k in range(max_iter + 1):
        g = grad(x)
        if np.linalg.norm(g) <= tol:
            return x, "converged"
        if k == max_iter:
            return x, "max_iterations"
        value, step = f(x), 1
        while not f(x - step * g) <= value - 0.3 * step * (g @ g):
            step /= 2
            if step < 1e-20:
                return x, "stalled"
        x = x - step * g
"""
SOURCES = {
    "python": ("solver.py", PYTHON),
    "octave": ("gradient_descent.m", example("octave/gradient_descent.m")),
    "java": ("lab 1/Solver.java", example("java/Solver.java")),
}


def graded(folder, language):
    name, right = SOURCES[language]
    wrong = right.replace("max_iterations", "converged")
    lay_out(folder / "class", {f"right/{name}": right, f"wrong/{name}": wrong})
    out, assignment = folder / "out", EXAMPLES / "java/assignment.toml"
    call = ["grade", str(assignment), str(folder / "class"), "--out", str(out), "--workers", "1"]
    result = CliRunner().invoke(group, call, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    scores = {student: float(row["score"]) for student, row in read_grades(out).items()}
    feedback = next((out / "feedback").glob("wrong*.md")).read_text(encoding="utf-8")
    diagnosis = [line for line in feedback.splitlines() if line.startswith(("##", "- **"))]
    programs = (file.read_text(encoding="utf-8") for file in out.glob("feedback/wrong/*"))
    return scores, diagnosis, "\n".join([feedback, *programs])


@pytest.fixture(scope="module")
def in_python(tmp_path_factory):
    return graded(tmp_path_factory.mktemp("python"), "python")


@pytest.mark.parametrize(
    "language", [pytest.param("octave", marks=needs_octave), pytest.param("java", marks=needs_java)]
)
def test_the_marks_and_the_diagnosis_are_those_of_python(tmp_path, in_python, language):
    scores, diagnosis, feedback = graded(tmp_path, language)
    assert scores["right"] == 100 > scores["wrong"]
    assert any("**Hint:**" in line for line in diagnosis)
    assert (scores, diagnosis) == in_python[:2]
    assert "import numpy" not in feedback
    assert ("gradient_descent(f, grad, x0, tol, 0)" in feedback) == (language == "octave")


@pytest.mark.parametrize(
    ("language", "advice"), [("octave", "apt install octave"), ("java", "default-jdk")]
)
def test_a_missing_tool_leaves_the_work_ungraded(tmp_path, monkeypatch, language, advice):
    name, source = SOURCES[language]
    lay_out(tmp_path / "class", {f"student-01/{name}": source})
    monkeypatch.setenv("PATH", str(tmp_path))
    out, assignment = tmp_path / "out", EXAMPLES / "java/assignment.toml"
    call = ["grade", str(assignment), str(tmp_path / "class"), "--out", str(out), "--workers", "1"]
    CliRunner().invoke(group, call, catch_exceptions=False)
    assert read_grades(out)["student-01"]["score"] == ""
    assert advice in (out / "results.json").read_text(encoding="utf-8")


@needs_java
def test_a_failed_build_is_the_students_with_the_compilers_message(tmp_path):
    broken = "// Градиентный спуск\nclass Solver { int x = 1 }\n".encode("cp1251")
    lay_out(tmp_path, {"Solver.java": broken, "Other.java": "class Other {}"})
    call = ["check", "newton", str(tmp_path / "Solver.java"), "--json", str(tmp_path / "r.json")]
    commands = ["--build", "javac Other.java Solver.java", "--run", "java Main"]
    result = CliRunner().invoke(group, call + commands)
    problem = json.loads((tmp_path / "r.json").read_text(encoding="utf-8"))["problem"]
    assert (result.exit_code, problem["kind"]) == (2, "build-error")
    assert problem["lines"][0] == "Solver.java:2: error: ';' expected"


@needs_octave
def test_a_forbidden_call_earns_nothing_in_octave_too(tmp_path):
    cheat = "function x = cg(A, b, x0, tol, max_iter)\nx = inv(A) * b;\n"
    toml = '[[task]]\nname = "conjugate-gradients"\nforbidden = ["numpy.linalg"]\n'
    lay_out(tmp_path, {"class/student-01.m": cheat, "a.toml": toml})
    call = [
        "grade",
        str(tmp_path / "a.toml"),
        str(tmp_path / "class"),
        "--out",
        str(tmp_path / "o"),
    ]
    CliRunner().invoke(group, [*call, "--workers", "1"], catch_exceptions=False)
    assert read_grades(tmp_path / "o")["student-01"]["score"] == "0"
    assert "It calls inv," in next(tmp_path.glob("o/feedback/*.md")).read_text(encoding="utf-8")


@needs_octave
def test_a_stub_earns_nothing_in_octave_too(tmp_path):
    head = "function [x, status] = gradient_descent(f, grad, x0, tol, max_iter)\n"
    bodies = {"a.m": "error('not written yet');\nend\n", "b.m": "x = x0;\nstatus = 'converged';\n"}
    folder = lay_out(tmp_path / "class", {name: head + body for name, body in bodies.items()})
    call = [
        "grade",
        "gradient-descent",
        str(folder),
        "--out",
        str(tmp_path / "o"),
        "--workers",
        "1",
    ]
    CliRunner().invoke(group, call, catch_exceptions=False)
    for row in read_grades(tmp_path / "o").values():
        assert row["score"] == "0"
        assert "solver is not written" in (tmp_path / "o" / row["feedback"]).read_text("utf-8")


@pytest.mark.parametrize("suffix", [".py", pytest.param(".m", marks=needs_octave)])
def test_work_under_a_similar_name_comes_before_an_untouched_starter(suffix, tmp_path):
    head = "gradient_descent(f, grad, x0, tol, max_iter)"
    stub, work = f"def {head}:\n    raise NotImplementedError\n", PYTHON
    if suffix == ".m":
        stub = f"function [x, status] = {head}\nerror('not written yet');\nend\n"
        work = (EXAMPLES / "octave/gradient_descent.m").read_text(encoding="utf-8")
    files = {
        f"gradient_descent{suffix}": stub,
        f"gd{suffix}": work.replace("gradient_descent", "gd"),
    }
    call = ["check", "gradient-descent", str(lay_out(tmp_path, files)), "--only", "solves"]
    result = CliRunner().invoke(group, call)
    assert (result.exit_code, f"gd{suffix}, seed" in result.output) == (0, True)
