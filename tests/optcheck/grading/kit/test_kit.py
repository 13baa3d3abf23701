import ast
import tomllib
from pathlib import Path

import pytest
from click.testing import CliRunner

from optcheck.cli import group
from optcheck.grading.assignment import AssignedTask, Assignment, load_assignment
from optcheck.grading.assignment.starter import assignment_text
from optcheck.grading.kit import public
from optcheck.languages.octave.source import parse
from oracles.suites import TASKS

from ..builders import CG, RIGHT, lay_out

EXAMPLES = Path(__file__).parents[4] / "examples"
SEED = "5208146630317742"
TEACHERS = f"""
# SECRET: the trick is in model.py, and Student-B had an extension.
title = "Lab 2"
seed = {SEED}
per_student_seeds = true

[[task]]
name = "{CG}"  # SECRET
points = 60
function = "my_cg"
hidden = ["invariance"]
forbidden = ["np.linalg.solve"]
weights = {{ method = 50, solves = 7 }}

[[task]]
name = "golden-section"
adapter = "SECRET/all.py"
bonus = true

[[manual]]
name = "write-up"
points = 25

[late]
due = 2030-01-31T23:59:00+01:00
on_time_points = 15
penalty_per_day = 0.1

[limits]
case_seconds = 10

[students.Student-B.{CG}]
adapter = "SECRET/Student-B.py"
"""
ADAPTER = (
    '"""SECRET"""\ndef golden_section(*given):  # SECRET\n    return submission.GLUE(*given)\n'
)


@pytest.fixture
def kit(tmp_path, monkeypatch):
    """Runs the command on an assignment's text or path. Gives the result and the files."""
    monkeypatch.chdir(tmp_path)
    own = {"SECRET/all.py": ADAPTER, "SECRET/Student-B.py": "SECRET = 1", "model.py": "SECRET = 1"}
    lay_out(tmp_path / "lab", own)

    def run(assignment, *options, out="kit"):
        if "\n" in str(assignment):
            assignment = lay_out(tmp_path / "lab", {"a.toml": assignment}) / "a.toml"
        arguments = ["kit", str(assignment), "--out", out, *options]
        result = CliRunner().invoke(group, arguments, catch_exceptions=False)
        files = (path for path in Path(out).rglob("*") if path.is_file())
        return result, {p.relative_to(out).as_posix(): p.read_text(encoding="utf-8") for p in files}

    return run


def test_every_key_is_either_handed_out_or_withheld_on_purpose():
    """A new key that bears on the mark belongs in the kit, or the kit will not foretell it."""
    withheld = {"seed", "per_student_seeds", "students", "starter"}
    assert set(Assignment.model_fields) == public.KEYS | withheld | {"version", "task"}
    rewritten = {"adapter", "build", "run", "provided", "extension"}
    assert set(AssignedTask.model_fields) == public.TASK_KEYS | rewritten


def test_nothing_secret_goes_out(kit, tmp_path):
    lay_out(tmp_path / "lab", {"starter.py": f"{RIGHT}# SECRET"})
    result, files = kit(TEACHERS)
    assert (result.exit_code, set(files)) == (0, {"assignment.toml", "README.md", "starter.py"})
    for secret in (SEED, "SECRET", "Student-B", "GLUE", "return ", str(tmp_path)):
        assert secret not in "".join(files.values())
    assert "seed" not in files["assignment.toml"]
    assert "--with-adapters" in result.output
    assert "differs from" in result.output
    assert "does not foretell" in " ".join(files["README.md"].split())


def test_the_rubric_and_the_rules_go_out_whole(kit):
    _, files = kit(TEACHERS, "--with-adapters")
    ours, theirs = (load_assignment(name)[0] for name in ("lab/a.toml", "kit/assignment.toml"))
    assert theirs.task[0] == ours.task[0]
    assert theirs.task[0].model_fields_set == ours.task[0].model_fields_set
    assert (theirs.late, theirs.manual, theirs.limits) == (ours.late, ours.manual, ours.limits)
    assert "submission.GLUE" in theirs.task[1].adapter
    assert "SECRET" not in "".join([*files, *files.values()])
    for fact in (
        "`my_cg`",
        "write-up",
        "2030-01-31",
        "10%",
        "numpy.linalg.solve",
        "rotate",
        "10 s",
    ):
        assert fact in " ".join(files["README.md"].split())
    assert "def my_cg(A, b, x0, tol, max_iter):" in files["starter.py"]


def test_every_task_at_once_has_a_starter_with_every_function(kit):
    _, files = kit(assignment_text(list(TASKS.values())))
    tasks = load_assignment("kit/assignment.toml")[0].task
    assert tasks == load_assignment("lab/a.toml")[0].task
    written = {getattr(node, "name", None) for node in ast.parse(files["starter.py"]).body}
    assert written >= {name for task in tasks for name in task.function_names}


@pytest.mark.parametrize("lab", sorted((EXAMPLES / "labs").iterdir()), ids=lambda lab: lab.name)
def test_a_handout_needs_no_model_solution(kit, lab):
    result, files = kit(lab / "assignment.toml")
    theirs, ours = (load_assignment(f"{at}/assignment.toml")[0] for at in ("kit", lab))
    assert theirs.task == ours.task
    assert files.pop("starter.py") == (lab / "starter.py").read_text(encoding="utf-8")
    assert set(files) == {"assignment.toml", "README.md"}
    assert "Note" not in result.output


HANDOUT = """
[[task]]
name = "gradient-descent"
convention.call = {{ source = "{}", outputs = {} }}
convention.result = {{ x = ["r[1]"], count = "r[0]" }}
[[task]]
name = "brent"
function = "Search.run"
"""


def test_a_starter_is_made_from_the_call_alone(kit):
    _, files = kit(HANDOUT.format("Descent(f, grad).run(x0, np.eye(n), tol=tol)", 1))
    names = {}
    exec(files["starter.py"], names)
    with pytest.raises(NotImplementedError):
        names["Descent"](1, 2).run(3, 4, tol=5)
    with pytest.raises(NotImplementedError):
        names["Search"]().run(1, 2, 3, 4)


def test_starters_for_matlab(kit, tmp_path):
    text = HANDOUT.format("descend(grad, x0, tol)", 2).replace("Search.run", "search")

    def heads(*options):
        files = kit(text, *options)[1]
        found = (parse(files[name]).functions[0] for name in files if name.endswith(".m"))
        return {(f.title, f.outputs, f.is_empty) for f in found}

    assert heads() == {("descend(grad, x0, tol)", ("count", "x"), True)}
    lay_out(tmp_path / "lab", {"descend.m": "function [k, p] = descend(g, p0, e)\nSECRET;\nend"})
    assert heads("--octave") == {
        ("descend(g, p0, e)", ("k", "p"), True),
        ("search(f, a, b, tol)", ("x",), True),
    }


def test_another_language_gets_its_files_without_the_teachers_folders(kit, tmp_path):
    lay_out(tmp_path / "lab", {"SECRET/Main.java": "class Main {}", "own/Solver.java": "// TODO"})
    result, files = kit(
        f'starter = ["own/Solver.java"]\n[[task]]\nname = "{CG}"\nprovided = ["SECRET/Main.java"]\n'
        f"build = '\"/home/SECRET folder/bin/true\" 2>/dev/null'\n"
        f'run = "{tmp_path.as_posix()}/lab/SECRET/start -cp ~/SECRET/a.jar:. Main"'
    )
    (task,) = tomllib.loads(files["assignment.toml"])["task"]
    assert (task["build"], task["run"]) == ('"true" 2>/dev/null', "start -cp a.jar:. Main")
    assert (files["Main.java"], files["Solver.java"]) == ("class Main {}", "// TODO")
    assert load_assignment("kit/assignment.toml")[0].task[0].provided.keys() == {"Main.java"}
    assert "names a folder of yours" in result.output


@pytest.mark.parametrize(
    ("starter", "title", "cause"),
    [
        (f"rng = default_rng({SEED})", "", "mine.py would mention the seed"),
        ("# as in student-b's", "", "mine.py would mention the student 'Student-B'"),
        ("", " for Student-B", "assignment.toml would mention the student"),
        (RIGHT.replace("conjugate_gradients", "my_cg"), "", "it is a solution"),
    ],
    ids=["seed", "name", "title", "solution"],
)
def test_a_secret_in_the_teachers_own_text_is_refused(kit, tmp_path, starter, title, cause):
    lay_out(tmp_path / "lab", {"mine.py": starter})
    result, files = kit('starter = ["mine.py"]' + TEACHERS.replace("Lab 2", f"Lab 2{title}"))
    assert (result.exit_code, files) == (2, {})
    assert cause in result.output


@pytest.mark.parametrize("out", ["lab", "."])
def test_the_teachers_folder_is_not_made_the_kit(kit, out):
    result, files = kit(TEACHERS, out=out)
    assert result.exit_code == 2
    assert not any(name.endswith("README.md") for name in files)


def test_a_kit_is_rewritten_and_nothing_else_is(kit, tmp_path):
    kit(TEACHERS, "--with-adapters")
    lay_out(tmp_path, {"kit/model.py": "mine", "other/README.md": "mine"})
    result, files = kit(CG)
    assert set(files) == {"assignment.toml", "README.md", "starter.py", "model.py"}
    assert "Lab 2" not in files["assignment.toml"]
    assert "also holds model.py" in result.output
    result, files = kit(CG, out="other")
    assert (result.exit_code, files) == (2, {"README.md": "mine"})
